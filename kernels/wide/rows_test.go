package wide_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/guard"
	"github.com/dualfit/dualfit/kernels"
)

// rowResults runs every routine on coordinates, each on what the last one wrote.
func rowResults(t *testing.T, set *kernels.Set, dims int) (numbers []float64, words []uint32) {
	random := rand.New(rand.NewPCG(uint64(dims), 6))
	singles := guard.Copy(t, make([]float32, dims), 0)
	point, origin := guard.Copy(t, make([]float64, dims), 0), guard.Copy(t, make([]float64, dims), 0)
	want := make([]float64, dims)
	for d := range dims {
		singles[d], origin[d] = float32(random.NormFloat64()), random.NormFloat64()
		want[d] = 0.75 * (0.3*float64(singles[d]) - origin[d])
	}
	set.Widen(singles, 0.3, point)
	set.AddDifference(origin, point, origin, 0.25)
	largest, squares := set.Center(point, origin, point)
	words = guard.Copy(t, make([]uint32, (dims/2-1)*kernels.Group+1), 0)
	scale := math.MaxInt16 / largest
	wholeSquares, errors := set.Round(point, scale, words)

	var plain [4]float64
	for d, x := range want {
		whole := float64(int16(words[d/2*kernels.Group] >> (d % 2 * 16)))
		if math.Abs(point[d]-x) > 1e-14 || math.Abs(whole-x*scale) > 0.5001 {
			t.Fatalf("%s, %d dimensions: coordinate %d is %v and rounds to %v, want %v", set.Name, dims, d, point[d], whole, x)
		}
		plain = [4]float64{max(plain[0], math.Abs(x)), plain[1] + x*x, plain[2] + whole*whole, plain[3] + (whole-x*scale)*(whole-x*scale)}
	}
	numbers = []float64{largest, squares, wholeSquares, errors}
	for at, got := range numbers {
		if math.Abs(got-plain[at]) > 1e-7*plain[at] {
			t.Fatalf("%s, %d dimensions: got %v, want %v", set.Name, dims, numbers, plain)
		}
	}
	return append(numbers, point...), words
}

func TestRowRoutinesEqualPortable(t *testing.T) {
	sets := dualfit.KernelSets()
	for dims := 2; dims < 70; dims += 2 {
		wantNumbers, wantWords := rowResults(t, sets[0], dims)
		for _, set := range sets[1:] {
			if numbers, words := rowResults(t, set, dims); !slices.Equal(numbers, wantNumbers) || !slices.Equal(words, wantWords) {
				t.Fatalf("%s differs in %d dimensions", set.Name, dims)
			}
		}
	}
}

func TestLowestKeepsTheLowestKeys(t *testing.T) {
	for _, set := range dualfit.KernelSets() {
		random := rand.New(rand.NewPCG(7, 7))
		keys := &guard.Copy(t, make([]kernels.Keys, 1), 0)[0]
		var all [kernels.Group][]uint32
		for rank := range keys {
			for column := range all {
				keys[rank][column] = math.MaxUint32
				all[column] = append(all[column], math.MaxUint32)
			}
		}
		first := uint32(kernels.KeyRows - 53)
		for _, count := range []int{1, 3, kernels.Group, 17} {
			block := drawBlock(t, random)
			factors := guard.Copy(t, drawBlock(t, random)[:count], 0)
			set.Lowest(block, factors, first, keys)
			for at, cost := range block[:count*kernels.Group] {
				key := math.Float32bits(cost*factors[at/kernels.Group])/kernels.KeyRows*kernels.KeyRows + first + uint32(at/kernels.Group)
				all[at%kernels.Group] = append(all[at%kernels.Group], key)
			}
			first += uint32(count)
			for column := range all {
				for rank, want := range slices.Sorted(slices.Values(all[column]))[:kernels.Ranks] {
					if got := keys[rank][column]; got != want {
						t.Fatalf("%s: key %d of column %d is %#x, want %#x", set.Name, rank, column, got, want)
					}
				}
			}
		}
	}
}
