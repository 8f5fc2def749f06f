package myers_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/guard"
	"github.com/dualfit/dualfit/kernels/myers"
)

func TestKernelsEqualPortable(t *testing.T) {
	const letters = 3
	random := rand.New(rand.NewPCG(1, 2))
	// sparse returns a word in which each bit is set with a chance of 1 in 2^halvings.
	sparse := func(halvings int) (word myers.Word) {
		for lane := range word {
			word[lane] = ^uint64(0)
			for range halvings {
				word[lane] &= random.Uint64()
			}
		}
		return word
	}
	for _, set := range dualfit.KernelSets()[1:] {
		if reflect.ValueOf(myers.For(set)).Pointer() == reflect.ValueOf(myers.Portable).Pointer() {
			t.Errorf("%s gets the portable kernel", set.Name)
		}
		for count := 1; count < 12; count++ {
			want := make([]myers.Strip, count)
			for at := range want {
				want[at] = myers.Start(sparse(3 + count/2))
			}
			var text, places []uint32
			var matches []myers.Word
			for range letters {
				places = append(places, uint32(len(matches)))
				for range count {
					matches = append(matches, sparse(2))
				}
			}
			for range 1 + 30*(count-1) {
				text = append(text, random.Uint32N(letters))
			}
			got := guard.Copy(t, want, 0)
			myers.Portable(text, places, matches, want)
			myers.For(set)(guard.Copy(t, text, 0), guard.Copy(t, places, 0), guard.Copy(t, matches, 0), got)
			if !slices.Equal(got, want) {
				t.Fatalf("%s differs at %d strips", set.Name, count)
			}
		}
	}
}
