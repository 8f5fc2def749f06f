package kept

import (
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Open is part of layout.Costs.
func (v *view) Open(candidates []int32, ranks layout.Ranks) error {
	return v.rank(v.all[:v.in.Clients], candidates, ranks, ranks.Third)
}

// Serve is part of layout.Costs.
func (v *view) Serve(clients, candidates []int32, nearest []float32) error {
	ranks := layout.NewRanks(v.in.Clients)
	err := v.rank(slices.Sorted(slices.Values(clients)), candidates, ranks, ranks.First)
	for _, j := range clients {
		nearest[j] = ranks.First[j]
	}
	return err
}

// rank merges the candidates' costs into the ranks of some clients, which ascend. last is the highest
// of the ranks that must come out right.
func (v *view) rank(clients, candidates []int32, ranks layout.Ranks, last []float32) error {
	if v.readingPays(len(clients), len(candidates)) {
		clients = v.rankByKept(clients, candidates, ranks, last)
	}
	size := min(kernels.Run, layout.RoundUpTo(team.Parts(len(clients), 4*v.Team.Size()), v.side))
	return v.Team.Try(team.Parts(len(clients), max(1, size)), func(worker, task int) error {
		from, to := team.Part(len(clients), size, task)
		some := clients[from:to]
		own := ranksOf(ranks, some)
		err := v.measure(worker, some, candidates, func(_, from int, cells []uint32) {
			v.Kernels.Nearest(cells, plain, own.First[from:], own.Second[from:], own.Third[from:])
		})
		for at, j := range some {
			copyRanks(ranks, int(j), own, at)
		}
		return err
	})
}

// rankByKept ranks the clients whose last rank lies within their radius, and returns the others.
func (v *view) rankByKept(clients, candidates []int32, ranks layout.Ranks, last []float32) (others []int32) {
	groups := v.byBand(candidates)
	before := ranksOf(ranks, v.all[:v.in.Clients])
	whole := make([]bool, v.clientBands())
	v.Team.Run(len(whole), func(_, band int) {
		whole[band] = true
		for at := range groups {
			kept := v.eachKept(&groups[at], band, func(_, client int32, cost float32) { ranks.Add(int(client), cost) })
			whole[band] = whole[band] && kept
		}
	})
	for _, j := range clients {
		if !whole[int(j)/v.side] || last[j] > v.radius[j] {
			copyRanks(ranks, int(j), before, int(j))
			others = append(others, j)
		}
	}
	return others
}

func ranksOf(ranks layout.Ranks, clients []int32) layout.Ranks {
	return layout.Ranks{First: pick.At(ranks.First, clients), Second: pick.At(ranks.Second, clients), Third: pick.At(ranks.Third, clients)}
}

func copyRanks(into layout.Ranks, place int, from layout.Ranks, at int) {
	into.First[place], into.Second[place], into.Third[place] = from.First[at], from.Second[at], from.Third[at]
}

// Homes is part of layout.Costs.
func (v *view) Homes() ([]int32, []float32, error) {
	if v.clientsAreHomes() {
		return layout.Sequence(v.in.Clients), make([]float32, v.in.Clients), nil
	}
	homes := layout.Filled[int32](v.in.Clients, -1)
	lowest := layout.Filled(v.in.Clients, layout.Infinity)
	return homes, lowest, v.Team.Try(v.clientBands(), func(worker, band int) error {
		clients := v.clientsOf(band)
		return v.measure(worker, clients, v.all[:v.in.Candidates], func(candidate, from int, cells []uint32) {
			nearer, costs := v.below(worker, cells, lowest[clients[from]:], layout.Infinity, int(clients[from]))
			for at, j := range nearer {
				homes[j] = int32(candidate)
				lowest[j] = costs[at]
			}
		})
	})
}

// clientsAreHomes reports whether each client is its own candidate at no cost.
func (v *view) clientsAreHomes() bool {
	if v.in.Clients != v.in.Candidates {
		return false
	}
	for j := range v.in.Clients {
		if v.Team.Stopped() || v.At(j, j) != 0 {
			return false
		}
	}
	return true
}
