package draft

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// A Sample is a task on a part of another's clients and candidates. Its answer is that one's start.
type Sample struct {
	Task                model.Task
	clients, candidates []int32
}

// NewSample draws a sample of a task whose pass is not cheap. It holds the fixed and the starting centres.
func NewSample(t *model.Task) *Sample {
	random := rand.New(rand.NewPCG(t.Seed, 3))
	weights := drawClients(t, random)
	offered := core.NewPool(t.Input.Candidates)
	offered.Add(t.Fixed...)
	offered.Add(t.Start...)
	s := &Sample{}
	for j, weight := range weights {
		if weight > 0 {
			s.clients = append(s.clients, int32(j))
		}
	}
	areOwn := clientsAreCandidates(t.Input)
	if areOwn {
		offered.Add(s.clients...)
	}
	offered.Fill(sampleSize(t, t.Input.Candidates), random)
	s.candidates = slices.Sorted(slices.Values(offered.Members))
	if areOwn {
		s.clients = s.candidates
	}

	s.Task = model.Task{
		Machine: t.Machine, Input: partOf(t.Input, s.clients, s.candidates), Cache: new(model.Cache), Rule: t.Rule, Greedy: t.Greedy,
		K: t.K, Weights: pick.At(weights, s.clients), Fixed: s.placesOf(t.Fixed), Start: s.placesOf(t.Start),
		Effort: model.Draft, Seed: t.Seed + 1, Memory: t.Memory,
	}
	if slices.Min(s.Task.Weights) == slices.Max(s.Task.Weights) {
		s.Task.Weights = nil
	}
	return s
}

// Restore returns the centres of the sample's answer, or its error, in the whole task's numbers.
func (s *Sample) Restore(answer model.Answer, err error) ([]int32, error) {
	if bad, ok := errors.AsType[*layout.BadValue](err); ok {
		return nil, &layout.BadValue{Client: int(s.clients[bad.Client]), Candidate: int(s.candidates[bad.Candidate]), Value: bad.Value}
	}
	return pick.At(s.candidates, answer.Centers), err
}

func (s *Sample) placesOf(candidates []int32) (places []int32) {
	for _, i := range candidates {
		place, _ := slices.BinarySearch(s.candidates, i)
		places = append(places, int32(place))
	}
	return places
}

// drawClients returns a weight for each client, which is 0 unless it was drawn. Half of the draws go
// by weight, so that no heavy client is missed, and half evenly, so that the light ones are seen too.
func drawClients(t *model.Task, random *rand.Rand) []float64 {
	heaviest := 1.0
	if t.Weights != nil {
		heaviest = max(slices.Max(t.Weights), 0x1p-1022)
	}
	var total, counted float64
	for j := range t.Input.Clients {
		if weight := t.Weight(j); weight > 0 {
			total += weight / heaviest
			counted++
		}
	}
	size := float64(sampleSize(t, t.Input.Clients))
	chances := make([]float64, t.Input.Clients)
	for j := range chances {
		if weight := t.Weight(j); weight > 0 {
			chances[j] = min(1, size/2*(weight/heaviest/total+1/counted))
		}
	}
	weights := make([]float64, len(chances))
	for _, j := range drawEvenly(chances, random) {
		weights[j] = t.Weight(int(j)) / heaviest / chances[j]
	}
	return weights
}

// drawEvenly draws each place with about its chance, which is at most 1. It makes one draw from
// each stretch of places whose chances add up to 1, so ordered data is covered without gaps.
func drawEvenly(chances []float64, random *rand.Rand) (drawn []int32) {
	var total, stretch float64
	next := random.Float64()
	for at, chance := range chances {
		total += chance
		if total > next || chance == 1 {
			drawn = append(drawn, int32(at))
		}
		for total > next {
			stretch++
			next = stretch + random.Float64()
		}
	}
	return drawn
}

// clientsAreCandidates guesses whether each client is the candidate of its own number. A wrong guess only makes the answer worse.
func clientsAreCandidates(in *layout.Input) bool {
	const samples = 32
	if in.Symmetric || in.Clients != in.Candidates {
		return in.Symmetric
	}
	for j := 0; j < in.Clients; j += in.Clients/samples | 1 {
		if in.Value(j, j) != 0 {
			return false
		}
	}
	return true
}
