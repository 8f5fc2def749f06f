package core_test

import (
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
)

func TestHighestEqualsAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var selector core.Selector
	for range 300 {
		scores, distinct := make([]float64, 1+random.IntN(400)), 1+random.IntN(200)
		for at := range scores {
			scores[at] = float64(random.IntN(distinct) - 20)
		}
		count := 1 + random.IntN(1+random.IntN(len(scores)))
		places := layout.Sequence(len(scores))
		sort.SliceStable(places, func(a, b int) bool { return scores[places[a]] > scores[places[b]] })
		if got := selector.Highest(scores, count); !slices.Equal(got, slices.Sorted(slices.Values(places[:count]))) {
			t.Fatalf("the %d highest of %v are not %v", count, scores, got)
		}
	}
}
