package products_test

import (
	"cmp"
	"maps"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/internal/testing/layouttest"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout/points/products"
)

func TestRanksAreFloorsAndLeaveNoNearerCandidateOut(t *testing.T) {
	for at, shape := range slices.Sorted(maps.Keys(layouttest.WideShapes)) {
		candidates := []int{kernels.KeyRows + 3, 5, 70}[at%3]
		p := sample{shape: shape, clients: 40, candidates: candidates, dims: 19, single: at%2 == 0}.points(t)
		machine := newMachine(t, at, 2)
		packed, err := products.Pack(machine, p)
		must(t, err)
		must(t, packed.EachRanked(machine, nil, func(_ int, client int32, ranks []products.Rank) {
			rising := slices.IsSortedFunc(ranks, func(a, b products.Rank) int { return cmp.Compare(a.Floor, b.Floor) })
			if !rising || len(ranks) != min(kernels.Ranks, candidates) {
				t.Errorf("%s: client %d has the ranks %v", shape, client, ranks)
			}
			for candidate := range int32(candidates) {
				square, least := p.Value(int(client), int(candidate)), 0.0
				place := slices.IndexFunc(ranks, func(r products.Rank) bool { return r.Candidate == candidate })
				if place < 0 {
					place = len(ranks) - 1
				} else {
					least = 0.99 * square
				}
				if floor := ranks[place].Floor; floor > square || floor < least {
					t.Errorf("%s: client %d and candidate %d are %v apart, but the ranks are %v", shape, client, candidate, square, ranks)
				}
			}
		}))
	}
}
