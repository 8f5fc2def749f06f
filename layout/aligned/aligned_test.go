package aligned_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/trial"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/aligned"
)

// The checker must accept each solve too, which tests its own count.
func TestValuesCountThePlacesThatDiffer(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		length  int
		first   rune
		letters int32
	}{{0, 'a', 1}, {1, 'a', 1}, {63, 'a', 2}, {64, 'a', 4}, {65, 'a', 5}, {130, 'a', 60}, {200, 'a', 600}, {9, 0x1f600, 3}} {
		texts := make([]string, 21)
		for at := range texts {
			text := make([]rune, c.length)
			for place := range text {
				text[place] = c.first + random.Int32N(c.letters)*int32(random.IntN(2))
			}
			texts[at] = string(text)
		}
		for _, candidates := range [][]string{nil, texts[18:]} {
			in := aligned.Input(texts, candidates, c.length)
			var want []float64
			for i, candidate := range texts[len(texts)-in.Candidates:] {
				for j, client := range texts {
					count, other := 0.0, []rune(candidate)
					for place, character := range []rune(client) {
						if character != other[place] {
							count++
						}
					}
					if want = append(want, count); in.Value(j, i) != count {
						t.Fatalf("%v: Value gives %v, want %v", c, in.Value(j, i), count)
					}
				}
			}
			for _, set := range dualfit.KernelSets() {
				got := make([]float64, len(want))
				if in.Block(set, layout.Sequence(in.Clients), layout.Sequence(in.Candidates), got); !slices.Equal(got, want) {
					t.Fatalf("%v: %s gives %v, want %v", c, set.Name, got, want)
				}
			}
			trial.SolveAndVerify(t, trial.Must(dualfit.FromAlignedStrings(texts, candidates)), dualfit.Options{K: 2})
		}
	}
	if _, err := dualfit.FromAlignedStrings([]string{"éa", "ab"}, []string{"abc"}); err == nil {
		t.Error("strings of different lengths were accepted")
	}
}
