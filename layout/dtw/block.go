package dtw

import (
	"cmp"
	"slices"

	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/warp"
	"github.com/dualfit/dualfit/layout"
)

// Block is part of layout.Source. A pair has one value in both directions, so the longer list fills the lanes.
func (s *Series) Block(set *kernels.Set, clients, candidates []int32, values []float64) {
	p, reused := s.panels.Get().(*panel)
	if !reused {
		p = &panel{window: s.Window, channels: s.Channels}
	}
	defer s.panels.Put(p)
	p.kernel = warp.For(set)
	if len(clients) >= len(candidates) {
		p.measureAll(s.Clients, clients, s.Candidates, candidates, func(client, candidate int, value float64) {
			values[candidate*len(clients)+client] = value
		})
		return
	}
	p.measureAll(s.Candidates, candidates, s.Clients, clients, func(candidate, client int, value float64) {
		values[candidate*len(clients)+client] = value
	})
}

// measureAll measures from some series to some others, and puts each value by their positions in
// the two lists. Series of similar lengths share the lanes, so that few idle.
func (p *panel) measureAll(all [][]float64, some []int32, allOthers [][]float64, others []int32, put func(at, otherAt int, value float64)) {
	for positions := range slices.Chunk(byLength(pick.At(all, some)), warp.Lanes) {
		p.load(all, pick.At(some, positions))
		for otherAt, other := range others {
			values := p.measure(allOthers[other])
			for lane, at := range positions {
				put(int(at), otherAt, values[lane])
			}
		}
	}
}

// byLength returns the indices of the series, the shortest first.
func byLength(series [][]float64) []int32 {
	order := layout.Sequence(len(series))
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(len(series[a]), len(series[b])) })
	return order
}
