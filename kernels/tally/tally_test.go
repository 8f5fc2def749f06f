package tally_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/guard"
	"github.com/dualfit/dualfit/kernels/tally"
)

func underEachSet(t *testing.T, test func(t *testing.T, routines *tally.Routines, random *rand.Rand)) {
	for _, set := range dualfit.KernelSets() {
		t.Run(set.Name, func(t *testing.T) { test(t, tally.For(set), rand.New(rand.NewPCG(1, 2))) })
	}
}

func TestListNamesTheBitsThatAreSet(t *testing.T) {
	underEachSet(t, func(t *testing.T, routines *tally.Routines, random *rand.Rand) {
		for length := range 6 {
			for _, share := range []float64{0, 0.03, 0.5, 1} {
				words := make([]uint64, length)
				var want []int32
				for place := range 64 * length {
					if random.Float64() < share {
						words[place/64] |= 1 << (place % 64)
						want = append(want, int32(1000+place))
					}
				}
				got := routines.List(guard.Copy(t, words, 0), 1000, guard.Copy(t, make([]int32, 64*length), 0))
				if !slices.Equal(got, want) {
					t.Fatalf("%x: got %v, want %v", words, got, want)
				}
			}
		}
	})
}

func TestCountAddsWhatEachLaneHolds(t *testing.T) {
	underEachSet(t, func(t *testing.T, routines *tally.Routines, random *rand.Rand) {
		const items = 128
		var holds [items][tally.Lanes]int32
		rows := make([]uint64, 2*(tally.Lanes-3))
		for lane := range len(rows) / 2 {
			share := float64(random.IntN(9)) / 8 // from none of the items to all
			for item := range items {
				if random.Float64() < share {
					holds[item][lane] = 1
					rows[2*lane+item/64] |= 1 << (item % 64)
				}
			}
		}
		all := guard.Copy(t, tally.Slices(rows, 2), 0)
		for _, steps := range []int{0, 1, 2, 3, 16, 31, 32, 70} {
			want := slices.Repeat([]int32{70_000}, tally.Lanes)
			got := guard.Copy(t, want, 0)
			asked := guard.Copy(t, make([]int32, steps*tally.Step), 0)
			for at := range asked {
				asked[at] = random.Int32N(items)
				for lane, held := range holds[asked[at]] {
					want[lane] += held
				}
			}
			routines.Count(all, asked, (*[tally.Lanes]int32)(got))
			if !slices.Equal(got, want) {
				t.Fatalf("%d steps: got %v, want %v", steps, got, want)
			}
		}
	})
}

func TestDistancesFollowFromCounts(t *testing.T) {
	underEachSet(t, func(t *testing.T, routines *tally.Routines, random *rand.Rand) {
		for length := range 35 {
			for _, size := range []int32{0, 3, 1 << 29} {
				counts, sizes := guard.Copy(t, make([]int32, length), 0), guard.Copy(t, make([]int32, length), 0)
				for at := range length {
					sizes[at] = random.Int32N(size + 2)
					counts[at] = random.Int32N(1 + min(size, sizes[at]))
				}
				shares, halves := guard.Copy(t, make([]float64, length), 0), guard.Copy(t, make([]float64, length), 0)
				routines.Jaccard(counts, sizes, size, shares)
				routines.Difference(counts, sizes, size, 0.5, halves)
				for at, shared := range counts {
					inOne, share := float64(size-shared+sizes[at]-shared), 0.0
					if inOne > 0 {
						share = inOne / (inOne + float64(shared))
					}
					if shares[at] != share || halves[at] != inOne/2 {
						t.Fatalf("sizes %d and %d share %d: got %v and %v", size, sizes[at], shared, shares[at], halves[at])
					}
				}
			}
		}
	})
}

func BenchmarkCount(b *testing.B) {
	all := make([]tally.Slice, 2048)
	for _, set := range dualfit.KernelSets() {
		for _, count := range []int{48, 1024} {
			items := make([]int32, count)
			for at := range items {
				items[at] = int32(at * len(all) / count)
			}
			b.Run(fmt.Sprintf("%s/%d", set.Name, count), func(b *testing.B) {
				var counts [tally.Lanes]int32
				for b.Loop() {
					tally.For(set).Count(all, items, &counts)
				}
			})
		}
	}
}
