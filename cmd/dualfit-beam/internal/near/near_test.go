package near

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func inOrder(a, b Neighbor) int { return cmp.Or(cmp.Compare(a.Square, b.Square), a.Site-b.Site) }

// The points lie on a coarse grid, so that there are many ties.
func TestSearchesEqualMeasuringEverySite(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 60 {
		dims := 1 + random.IntN(6)
		draw := func() (point []float64) {
			for range dims {
				point = append(point, float64(random.IntN(9))/10)
			}
			return point
		}
		sites := make([][]float64, 1+random.IntN(400))
		masses := make([]int64, len(sites))
		for i := range sites {
			sites[i], masses[i] = draw(), random.Int64N(4)
		}
		tree := New(sites)
		for range 30 {
			point := draw()
			var all []Neighbor
			for i, site := range sites {
				all = append(all, Neighbor{i, Square(point, site)})
			}
			slices.SortFunc(all, inOrder)
			if got := tree.Nearest(point); got != all[0] {
				t.Fatalf("Nearest: got %v, want %v", got, all[0])
			}

			limit := all[random.IntN(len(all))].Square
			want := slices.DeleteFunc(slices.Clone(all), func(n Neighbor) bool { return n.Square > limit })
			if got := slices.SortedFunc(slices.Values(tree.Within(nil, point, limit)), inOrder); !slices.Equal(got, want) {
				t.Fatalf("Within: got %v, want %v", got, want)
			}

			demand, count := Demand{masses, 1 + random.Int64N(60), 1 + random.IntN(50)}, 0
			for mass := int64(0); mass < demand.Need && count < min(demand.Most, len(all)); count++ {
				mass += masses[all[count].Site]
			}
			if got := tree.Cover(nil, point, demand); !slices.Equal(got, all[:count]) {
				t.Fatalf("Cover: got %v, want %v", got, all[:count])
			}
		}
	}
}
