package warp_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/guard"
	"github.com/dualfit/dualfit/kernels/warp"
)

func TestKernelsEqualPortable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(count int) []warp.Step {
		steps := make([]warp.Step, count)
		for at := range count * warp.Lanes {
			steps[at/warp.Lanes][at%warp.Lanes] = []float64{0, 1, math.Inf(1), 1e-170, random.Float64(), 9 * random.Float64()}[random.IntN(6)]
		}
		return steps
	}
	for _, set := range dualfit.KernelSets()[1:] {
		for count := 1; count < 40; count++ {
			x := []float64{float64(count%2) * random.NormFloat64(), random.NormFloat64(), 1}[:1+count%3]
			columns, want := draw(count*len(x)), draw(count+1)
			got := guard.Copy(t, want, 0)
			warp.Portable(x, columns, want)
			warp.For(set)(guard.Copy(t, x, 0), guard.Copy(t, columns, 0), got)
			if !slices.Equal(got, want) {
				t.Fatalf("%s differs at %d columns", set.Name, count)
			}
		}
	}
}

// A set whose name For does not know would pass the test above, and only be slow.
func TestEverySetHasItsOwnKernel(t *testing.T) {
	for _, set := range dualfit.KernelSets()[1:] {
		if reflect.ValueOf(warp.For(set)).Pointer() == reflect.ValueOf(warp.Portable).Pointer() {
			t.Errorf("%s gets the portable kernel", set.Name)
		}
	}
}
