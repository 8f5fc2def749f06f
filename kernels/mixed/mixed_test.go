package mixed_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/guard"
	"github.com/dualfit/dualfit/kernels/mixed"
)

func TestKernelsEqualSinglePairs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(count int, choices ...float64) (numbers []float64) {
		for range count {
			numbers = append(numbers, append(choices, random.Float64())[random.IntN(len(choices)+1)])
		}
		return numbers
	}
	cells := []float64{math.NaN(), math.NaN(), 0, math.Copysign(0, -1), 1, -3, 5e-324, 1e290}
	for at, set := range dualfit.KernelSets() {
		if at > 0 && reflect.ValueOf(mixed.For(set)).Pointer() == reflect.ValueOf(mixed.Portable).Pointer() {
			t.Errorf("%s gets the portable kernel", set.Name)
		}
		for trial := range 200 {
			count := 1 + trial%20
			row, ranges := draw(count, cells...), draw(count, 0, 0, 0, 3, 1e290, 1e-300*float64(trial%2))
			columns := make([]mixed.Column, count)
			var want mixed.Column
			for lane := range want {
				other := draw(count, cells...)
				for column, x := range other {
					columns[column][lane] = x
				}
				want[lane] = mixed.Pair(other, row, ranges)
			}
			var got mixed.Column
			mixed.For(set)(guard.Copy(t, row, 0), guard.Copy(t, ranges, 0), guard.Copy(t, columns, 0), &got)
			if got != want {
				t.Fatalf("%s gives %v for %d columns, want %v", set.Name, got, count, want)
			}
		}
	}
}
