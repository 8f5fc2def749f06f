package parse

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestNumbersEqualThoseOfStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		text := strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(40)-20), "fe"[random.IntN(2)], random.IntN(24)-1, 64)
		if random.IntN(4) == 0 { // halfway between two float64 numbers, or next to it
			text = fmt.Sprintf("%d.%s", 1<<52+random.Int64N(1<<52), []string{"5", "499", "501"}[random.IntN(3)])
		}
		want, _ := strconv.ParseFloat(text, 64)
		got, ok := Plain([]byte(text), '.')
		if other, _ := Plain([]byte(strings.Replace(text, ".", ",", 1)), ','); !ok || got != want || other != want {
			t.Fatalf("%s: got %v and %v", text, got, other)
		}
	}
}

func FuzzNumber(f *testing.F) {
	f.Add("-1,234.5e3")
	f.Add("0.1")
	f.Fuzz(func(t *testing.T, text string) {
		value, ok := Plain([]byte(text), '.')
		var want float64
		if _, err := fmt.Sscan(text, &want); ok && (math.IsNaN(value) || err == nil && value != want) {
			t.Fatalf("%q: got %v, want %v", text, value, want)
		}
		swapped := strings.NewReplacer(".", ",", ",", ".").Replace(text)
		a, okA := Number([]byte(text), '.')
		if b, okB := Number([]byte(swapped), ','); okA != okB || okA && a != b {
			t.Fatalf("%q is %v, but %q with decimal commas is %v", text, a, swapped, b)
		}
	})
}
