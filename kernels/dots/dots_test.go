package dots_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/guard"
	"github.com/dualfit/dualfit/kernels/dots"
)

func TestEverySetGivesTheSameBits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(length int, least float64) []float64 {
		numbers := guard.Copy(t, make([]float64, length), 0)
		for at := range numbers {
			numbers[at] = least + random.Float64()
		}
		return numbers
	}
	for _, set := range dualfit.KernelSets() {
		for length := range 27 {
			for doubtful := -1; doubtful < length; doubtful++ {
				const factor, square, share = -0.3, 2.1, 1.0 / 64
				values, column, squares := draw(length, 0), draw(length, 0), draw(length, 2)
				if doubtful >= 0 {
					values[doubtful] = (square+squares[doubtful])*0.499 - factor*column[doubtful]
				}
				want := make([]float64, length)
				for at := range want {
					want[at] = dots.Gap(values[at]+float64(factor*column[at]), 2, squares[at], square)
				}
				dots.For(set).AddScaled(values, column, factor)
				anyDoubtful := dots.For(set).Gaps(values, 2, squares, square, share)
				if !slices.Equal(values, want) || anyDoubtful != (doubtful >= 0) {
					t.Fatalf("%s, doubtful at %d: got %v and %v, want %v", set.Name, doubtful, values, anyDoubtful, want)
				}
			}
		}
	}
}
