package main

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/files/resultfile"
	"github.com/dualfit/dualfit/internal/show/report"
)

var hostileValues = []string{"0", "1", "2", "-1", "3", "1e308", "9223372036854775807", "0.5", "null", "[]", "[0,1,2]", "[[]]", "[[1,2]]", `""`, `"x"`, "true"}

// FuzzVerifyResultFile gives the command's verify a result file with any text, and with one value replaced.
func FuzzVerifyResultFile(f *testing.F) {
	points := filepath.Join(f.TempDir(), "points.csv")
	if err := os.WriteFile(points, []byte("name,x,y,w\na,0,1,1\nb,1,1,2\nc,10,3,1\nd,12,3,4\n"), 0o600); err != nil {
		f.Fatal(err)
	}
	values := regexp.MustCompile(`\[[^\[\]]*\]|-?\b\d[\d.e+-]*\b|true|false`)
	for _, options := range []dualfit.Options{{K: 2, Fixed: []int{0}}, {K: 2, FreeCenters: true}, {OpeningCosts: []float64{3}}, {K: 1, Algorithm: dualfit.Bicriteria}} {
		text := honestResult(f, points, options)
		for place := range len(values.FindAll(text, -1)) + 1 {
			for value := place % 4; value < len(hostileValues); value += 4 {
				f.Add(text, uint8(place), uint8(value))
			}
		}
	}
	f.Fuzz(func(t *testing.T, text []byte, place, value uint8) {
		if found := values.FindAllIndex(text, -1); int(place) < len(found) {
			text = slices.Concat(text[:found[place][0]], []byte(hostileValues[int(value)%len(hostileValues)]), text[found[place][1]:])
		}
		if saved, err := resultfile.Parse(text); err == nil && strings.ContainsAny(saved.Input.Candidates+saved.Input.Weights, `/\`) {
			t.Skip("the result names a file outside the test's folders")
		}
		path := filepath.Join(t.TempDir(), "result.json")
		if err := os.WriteFile(path, text, 0o600); err != nil {
			t.Fatal(err)
		}
		var v verifyCommand
		v.addFlags(&cobra.Command{})
		saved, err := v.check(t.Context(), points, path)
		if err == nil && (saved.LowerBound < 0 || report.Summary(saved.Options(), saved.Claims()) == "") {
			t.Errorf("accepted %s", text)
		}
		if bad, ok := errors.AsType[*dualfit.InputError](err); ok && strings.Contains(bad.Reason, "panic") {
			t.Errorf("%v for %s", err, text)
		}
	})
}

func honestResult(f *testing.F, points string, options dualfit.Options) []byte {
	j, err := readJob(f.Context(), points, input.Spec{Weights: "w", Standardize: true, TakeDigest: true})
	if err != nil {
		f.Fatal(err)
	}
	options.Weights = j.options.Weights
	j.options = options
	result, err := j.solve(f.Context(), options)
	if err != nil {
		f.Fatal(err)
	}
	var text bytes.Buffer
	if err := resultfile.WriteJSON(&text, j.record(result)); err != nil {
		f.Fatal(err)
	}
	return text.Bytes()
}
