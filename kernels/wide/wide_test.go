package wide_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/guard"
	"github.com/dualfit/dualfit/kernels"
)

// drawPanel returns a panel, and its points as plain numbers. No slab's product passes an int32.
func drawPanel(t testing.TB, random *rand.Rand, words int) (panel []uint32, points [kernels.Group][]int64) {
	panel = make([]uint32, words*kernels.Group)
	largest := int(min(32767, 46340/math.Sqrt(float64(2*min(words, kernels.SlabWords)))))
	for p := range points {
		for d := range 2 * words {
			x := random.IntN(2*largest+1) - largest
			if p < 2 { // the longest points, in opposite directions
				x = largest * (1 - 2*p)
			}
			points[p] = append(points[p], int64(x))
			panel[d/2*kernels.Group+p] |= uint32(uint16(x)) << (d % 2 * 16)
		}
	}
	return guard.Copy(t, panel, 0), points
}

func drawBlock(t testing.TB, random *rand.Rand) *kernels.Block {
	block := (*kernels.Block)(guard.Copy(t, make([]float32, len(kernels.Block{})), 0))
	for at := range block {
		block[at] = 10 * random.Float32()
	}
	return block
}

func TestProductsAreExactWithinEachSlab(t *testing.T) {
	for _, set := range dualfit.KernelSets() {
		for _, words := range []int{1, 2, 7, 50, kernels.SlabWords, kernels.SlabWords + 1, 2*kernels.SlabWords + 9} {
			random := rand.New(rand.NewPCG(uint64(words), 1))
			rows, x := drawPanel(t, random, words)
			columns, y := drawPanel(t, random, words)
			for _, count := range []int{1, 9, kernels.Group} {
				block := drawBlock(t, random)
				set.Products(rows, columns, count, block)
				for at, got := range block[:count*kernels.Group] {
					var want float32
					for from := 0; from < 2*words; from += 2 * kernels.SlabWords {
						var slab int64
						for d := from; d < min(from+2*kernels.SlabWords, 2*words); d++ {
							slab += x[at/kernels.Group][d] * y[at%kernels.Group][d]
						}
						want += float32(slab)
					}
					if got != want {
						t.Fatalf("%s, %d words, %d rows: cell %d is %v, want %v", set.Name, words, count, at, got, want)
					}
				}
			}
		}
	}
}

func TestBoundsEqualPortable(t *testing.T) {
	for seed := range uint64(30) {
		var want kernels.Block
		var wantMarks kernels.Marks
		for at, set := range dualfit.KernelSets() {
			random := rand.New(rand.NewPCG(seed, 2))
			terms := guard.Copy(t, make([]kernels.Terms, 2), 0)
			for p := range 2 * kernels.Group {
				side, lane := &terms[p%2], p/2
				side.Base[lane], side.Unit[lane] = 4*random.Float32(), random.Float32()
				side.Least[lane], side.Radius[lane] = random.Float32(), 3*random.Float32()
			}
			block, marks := drawBlock(t, random), &guard.Copy(t, make([]kernels.Marks, 1), 0)[0]
			set.Bounds(block, kernels.Group-int(seed), &terms[0], &terms[1], kernels.Power(seed%3), marks)
			if at == 0 {
				want, wantMarks = *block, *marks
			}
			if *block != want || *marks != wantMarks {
				t.Fatalf("%s differs for seed %d", set.Name, seed)
			}
		}
		if !slices.Contains(want[:], 0) || slices.Max(wantMarks[:]) == 0 {
			t.Fatalf("seed %d has no uncertain pair, or no mark", seed)
		}
	}
}

func TestBlocksAreTransposedAndStreamed(t *testing.T) {
	const stride = 48
	for _, set := range dualfit.KernelSets() {
		random := rand.New(rand.NewPCG(3, 3))
		from, to := drawBlock(t, random), drawBlock(t, random)
		cells := guard.Copy(t, make([]uint32, (kernels.Group-1)*stride+kernels.Group), 0)
		set.Transpose(from, to)
		set.Stream(to, cells, stride)
		for at, cell := range cells {
			var want float32
			if row, column := at/stride, at%stride; column < kernels.Group {
				want = from[column*kernels.Group+row]
			}
			if math.Float32frombits(cell) != want {
				t.Fatalf("%s: cell %d is wrong", set.Name, at)
			}
		}
	}
}

func TestSquaresEqualPortable(t *testing.T) {
	sets := dualfit.KernelSets()
	for dims := 1; dims < 100; dims++ {
		random := rand.New(rand.NewPCG(uint64(dims), 4))
		a32, b32 := guard.Copy(t, make([]float32, dims), 0), guard.Copy(t, make([]float32, dims), 0)
		a64, b64 := guard.Copy(t, make([]float64, dims), 0), guard.Copy(t, make([]float64, dims), 0)
		plain := 0.0
		for d := range dims {
			a32[d], b32[d] = random.Float32(), random.Float32()
			a64[d], b64[d] = float64(a32[d])*0.3, float64(b32[d])*0.7
			plain += (a64[d] - b64[d]) * (a64[d] - b64[d])
		}
		want := sets[0].Squares64(a64, b64)
		if math.Abs(want-plain) > 1e-13*plain {
			t.Fatalf("%d dimensions: got %v, want about %v", dims, want, plain)
		}
		for _, set := range sets {
			if set.Squares32(a32, b32, 0.3, 0.7) != want || set.Squares64(a64, b64) != want {
				t.Fatalf("%s differs in %d dimensions", set.Name, dims)
			}
		}
	}
}

func BenchmarkProductsInCache(b *testing.B) {
	for _, set := range dualfit.KernelSets() {
		for _, dims := range []int{100, 768} {
			b.Run(fmt.Sprint(set.Name, "/", dims), func(b *testing.B) {
				random := rand.New(rand.NewPCG(5, 5))
				panel, _ := drawPanel(b, random, dims/2)
				other, _ := drawPanel(b, random, dims/2)
				block := drawBlock(b, random)
				for b.Loop() {
					set.Products(panel, other, kernels.Group, block)
				}
				b.ReportMetric(float64(b.N*len(block)*dims)/float64(b.Elapsed().Nanoseconds()), "multiply-adds/ns")
			})
		}
	}
}
