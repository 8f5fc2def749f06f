package planes_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/guard"
	"github.com/dualfit/dualfit/kernels/planes"
)

func TestKernelsEqualPortable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, set := range dualfit.KernelSets()[1:] {
		if reflect.ValueOf(planes.For(set)).Pointer() == reflect.ValueOf(planes.Portable).Pointer() {
			t.Errorf("%s gets the portable kernel", set.Name)
		}
		for trial := range 30 {
			depth := 1 + trial%5
			text := make([]uint64, depth*(1+trial*trial*2))
			words := make([]planes.Word, len(text))
			for at := range text {
				text[at] = random.Uint64()
				for lane := range planes.Lanes {
					words[at][lane] = text[at] ^ random.Uint64()>>(4*lane)
				}
			}
			var got, want [planes.Lanes]float64
			planes.Portable(text, words, depth, &want)
			if planes.For(set)(guard.Copy(t, text, 0), guard.Copy(t, words, 0), depth, &got); got != want {
				t.Fatalf("%s gives %v for %d words, want %v", set.Name, got, len(text), want)
			}
		}
	}
}
