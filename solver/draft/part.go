package draft

import (
	"slices"

	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// scatteredWork is the least that a value takes, in nanoseconds, once its neighbours are not read with it.
const scatteredWork = 10

// partOf returns the input of some clients and some candidates. Rows are copied where they can be, so that their kernels serve.
func partOf(in *layout.Input, clients, candidates []int32) *layout.Input {
	if picker, ok := in.Source.(layout.Picker); ok {
		return picker.Pick(clients, candidates)
	}
	areSame := slices.Equal(clients, candidates)
	if whole := points.Of(in); whole != nil {
		p := *whole
		p.Clients = whole.Clients.Pick(clients)
		p.Candidates = p.Clients
		if !areSame || whole.Clients != whole.Candidates {
			p.Candidates = whole.Candidates.Pick(candidates)
		}
		return p.Input(in.Squared)
	}
	part := &layout.Input{
		Clients: len(clients), Candidates: len(candidates),
		Value:   func(j, i int) float64 { return in.Value(int(clients[j]), int(candidates[i])) },
		Squared: in.Squared, Whole: in.Whole, ByClient: in.ByClient, Symmetric: in.Symmetric && areSame, Error: in.Error,
		Work: layout.Work{Pair: max(in.Work.Pair, scatteredWork), Block: max(in.Work.Block, scatteredWork)},
	}
	if in.Source != nil {
		part.Source = partSource{in.Source, clients, candidates}
	}
	return part
}

// A partSource is the Source of partOf.
type partSource struct {
	layout.Source
	clients, candidates []int32
}

func (s partSource) Block(set *kernels.Set, clients, candidates []int32, values []float64) {
	s.Source.Block(set, pick.At(s.clients, clients), pick.At(s.candidates, candidates), values)
}
