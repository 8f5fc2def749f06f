package core

import (
	"os"
	"strconv"
	"strings"
)

var Tunes = func() map[string]float64 {
	m := map[string]float64{}
	for _, f := range strings.Split(os.Getenv("T"), ",") {
		if k, v, ok := strings.Cut(f, "="); ok {
			m[k], _ = strconv.ParseFloat(v, 64)
		}
	}
	return m
}()

// Tune is temporary.
func Tune(name string, value float64) float64 {
	if v, ok := Tunes[name]; ok {
		return v
	}
	return value
}
