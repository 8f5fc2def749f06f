// Package runs makes a source of costs from an index, which measures a run of consecutive clients
// far faster than it measures each of them. Packages sets and inverted stand on it.
//
// It is an implementation detail of package dualfit and may change.
package runs

import (
	"slices"
	"sync"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Longest is the most clients in a run. Their values fit the nearest cache, and their part of an index the next.
const Longest = 2048

// An Index measures pairs. Workers call it at once.
type Index interface {
	Value(client, candidate int) float64
	// Run writes a candidate's values to the clients that start at first, with the very bits of
	// Value. There is no multiple of Longest among the clients after the first.
	Run(set *kernels.Set, first, candidate int, values []float64)
	IsWhole(rule layout.Rule) bool
	layout.Picker
}

// A Source is a [layout.Source] on an index.
type Source struct {
	Index
	Work layout.Work
	// StartWork is what a run takes beside Work.Block for each of its clients.
	StartWork float64
	// Symmetric is as in [layout.Input].
	Symmetric bool
}

// Input returns the source as an input.
func (s *Source) Input(clients, candidates int) *layout.Input {
	return &layout.Input{Clients: clients, Candidates: candidates, Value: s.Value, Source: s, Symmetric: s.Symmetric, Work: s.Work}
}

// PickBoth picks some clients and some candidates. They stay one and the same if they were, and the same are picked.
func PickBoth[T any](clients, candidates *T, someClients, someCandidates []int32, pick func(*T, []int32) *T) (pickedClients, pickedCandidates *T) {
	pickedClients = pick(clients, someClients)
	if candidates == clients && slices.Equal(someClients, someCandidates) {
		return pickedClients, pickedClients
	}
	return pickedClients, pick(candidates, someCandidates)
}

// Block measures all clients from the first that is asked for to the last, unless pairs one by one take less work.
func (s *Source) Block(set *kernels.Set, clients, candidates []int32, values []float64) {
	if s.Symmetric && len(clients) == 1 {
		clients, candidates = candidates, clients
	}
	if len(clients) == 0 {
		return
	}
	first, span := int(clients[0]), len(clients)
	consecutive := isConsecutive(clients)
	if !consecutive {
		first = int(slices.Min(clients))
		span = int(slices.Max(clients)) + 1 - first
	}
	spanWork := float64(float64(team.Parts(span, Longest))*s.StartWork) + float64(float64(span)*s.Work.Block)
	switch {
	case float64(len(clients))*s.Work.Pair < spanWork:
		layout.PairByPair(s.Value, clients, candidates, values)
	case consecutive:
		s.measureSpan(set, first, span, candidates, values)
	default:
		s.pickFromSpan(set, first, span, clients, candidates, values)
	}
}

func isConsecutive(clients []int32) bool {
	next := clients[0]
	for _, client := range clients {
		if client != next {
			return false
		}
		next++
	}
	return true
}

// measureSpan is Block for consecutive clients.
func (s *Source) measureSpan(set *kernels.Set, first, span int, candidates []int32, values []float64) {
	for done := 0; done < span; {
		length := min(span-done, Longest-(first+done)%Longest)
		for line, candidate := range candidates {
			s.Run(set, first+done, int(candidate), values[line*span+done:][:length])
		}
		done += length
	}
}

var spans = sync.Pool{New: func() any { return new([]float64) }}

// pickFromSpan is Block for clients that lie within a span.
func (s *Source) pickFromSpan(set *kernels.Set, first, span int, clients, candidates []int32, values []float64) {
	scratch := spans.Get().(*[]float64)
	defer spans.Put(scratch)
	*scratch = slices.Grow((*scratch)[:0], span)[:span]
	all := *scratch
	for line := range candidates {
		s.measureSpan(set, first, span, candidates[line:line+1], all)
		for at, client := range clients {
			values[line*len(clients)+at] = all[int(client)-first]
		}
	}
}
