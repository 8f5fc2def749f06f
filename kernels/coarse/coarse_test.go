package coarse_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/guard"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/coarse"
)

// drawPanel returns a coarse panel and its points. The first two are the longest, in opposite directions.
func drawPanel(t testing.TB, random *rand.Rand, dims int) (panel []uint32, points [kernels.Group][]int8) {
	panel = guard.Copy(t, make([]uint32, coarse.PanelWords(dims)), 0)
	for lane := range points {
		for range dims {
			x := random.IntN(2*coarse.Largest+1) - coarse.Largest
			if lane < 2 {
				x = coarse.Largest * (1 - 2*lane)
			}
			points[lane] = append(points[lane], int8(x))
		}
		coarse.Put(panel, lane, points[lane])
	}
	return panel, points
}

func TestProductsAreExact(t *testing.T) {
	for _, dims := range []int{1, 3, 4, 5, 32, 101, 2500} {
		random := rand.New(rand.NewPCG(uint64(dims), 1))
		rows, x := drawPanel(t, random, dims)
		columns, y := drawPanel(t, random, dims)
		var want kernels.Block
		for at := range want {
			sum := 0
			for d, number := range x[at/kernels.Group] {
				sum += int(number) * int(y[at%kernels.Group][d])
			}
			want[at] = float32(sum)
		}
		for _, set := range dualfit.KernelSets() {
			for _, count := range []int{1, 9, kernels.Group} {
				block := (*kernels.Block)(guard.Copy(t, make([]float32, len(want)), 0))
				coarse.For(set).Products(rows, columns, count, block)
				for at, got := range block[:count*kernels.Group] {
					if got != want[at] {
						t.Fatalf("%s, %d dimensions, %d rows: cell %d is %v, want %v", set.Name, dims, count, at, got, want[at])
					}
				}
			}
		}
	}
}

// drawWords returns int16 points as a panel, and one after another. No slab's product passes an int32.
func drawWords(t testing.TB, random *rand.Rand, words int) (panel, lined []uint32) {
	largest := int(46340 / math.Sqrt(float64(2*min(words, kernels.SlabWords))))
	panel, lined = make([]uint32, words*kernels.Group), make([]uint32, words*kernels.Group)
	for at := range lined {
		lane := at / words
		low, high := random.IntN(2*largest+1)-largest, random.IntN(2*largest+1)-largest
		if lane < 2 {
			low, high = largest*(1-2*lane), largest*(1-2*lane)
		}
		lined[at] = uint32(uint16(low)) | uint32(high)<<16
		panel[at%words*kernels.Group+lane] = lined[at]
	}
	return panel, guard.Copy(t, lined, 0)
}

func TestPairsHaveTheBitsOfABlock(t *testing.T) {
	for _, words := range []int{coarse.PairWords, 48, kernels.SlabWords, kernels.SlabWords + coarse.PairWords, 3 * kernels.SlabWords} {
		random := rand.New(rand.NewPCG(uint64(words), 2))
		rowPanel, rows := drawWords(t, random, words)
		columnPanel, columns := drawWords(t, random, words)
		var want kernels.Block
		dualfit.KernelSets()[0].Products(rowPanel, columnPanel, kernels.Group, &want)
		for _, set := range dualfit.KernelSets() {
			for _, count := range []int{0, coarse.PairsAtOnce, len(want)} {
				places := guard.Copy(t, make([]uint16, count), 0)
				for at, place := range random.Perm(len(want))[:count] {
					places[at] = uint16(place)
				}
				got := guard.Copy(t, want[:count], 0)
				coarse.For(set).Pairs(rows, columns, places, got)
				for at, place := range places {
					if got[at] != want[place] {
						t.Fatalf("%s, %d words: place %d has %v, want %v", set.Name, words, place, got[at], want[place])
					}
				}
			}
		}
	}
}

func TestSiftListsWhatBoundsMarks(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 4))
		block := (*kernels.Block)(guard.Copy(t, make([]float32, len(kernels.Block{})), 0))
		for at := range block {
			block[at] = float32(random.IntN(7) - 3)
		}
		terms := guard.Copy(t, make([]kernels.Terms, 2), 0)
		for at := range 2 * kernels.Group {
			own, lane := &terms[at%2], at/2
			own.Base[lane] = 2 + float32(random.IntN(3))
			own.Unit[lane] = []float32{0, 1, random.Float32()}[random.IntN(3)]
			own.Radius[lane] = float32(random.IntN(int(seed)+1)) + 100*float32(seed/19) // from no place to all
		}
		if seed%2 == 0 {
			terms[0].Base[seed], terms[1].Base[31] = float32(math.Inf(1)), float32(math.Inf(1))
		}
		var marks kernels.Marks
		dualfit.KernelSets()[0].Bounds(new(*block), kernels.Group, &terms[0], &terms[1], kernels.Plain, &marks)
		var want []uint16
		for place := range uint16(len(block)) {
			if marks[place/kernels.Group]>>(place%kernels.Group)&1 == 1 {
				want = append(want, place)
			}
		}
		for _, set := range dualfit.KernelSets() {
			places := &guard.Copy(t, make([]coarse.Places, 1), 0)[0]
			if got := places[:coarse.For(set).Sift(block, &terms[0], &terms[1], places)]; !slices.Equal(got, want) {
				t.Fatalf("%s, seed %d: got %v, want %v", set.Name, seed, got, want)
			}
		}
	}
}

// BenchmarkRoutines gives the figures behind Routines.Work, and behind a pass's choice of a sketch.
func BenchmarkRoutines(b *testing.B) {
	const dims = 384
	random := rand.New(rand.NewPCG(1, 3))
	small, _ := drawPanel(b, random, dims)
	panel, lined := drawWords(b, random, dims/2)
	places := make([]uint16, len(kernels.Block{}))
	for at := range places {
		places[at] = uint16(random.IntN(len(places)))
	}
	block, terms, sifted := new(kernels.Block), new(kernels.Terms), new(coarse.Places)
	for _, set := range dualfit.KernelSets() {
		routines := coarse.For(set)
		run := func(name string, routine func()) {
			b.Run(fmt.Sprintf("%s/%s", set.Name, name), func(b *testing.B) {
				for b.Loop() {
					routine()
				}
			})
		}
		run("int16", func() { set.Products(panel, panel, kernels.Group, block) })
		run("int8", func() { routines.Products(small, small, kernels.Group, block) })
		run("sift", func() { routines.Sift(block, terms, terms, sifted) })
		run("pairs", func() { routines.Pairs(lined, lined, places, block[:]) })
	}
}
