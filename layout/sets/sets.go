// Package sets computes Jaccard and Hamming distances. It takes each point for a set of items, so
// that both follow from the sets' sizes and the number of items that they share.
//
// Common items are bits, which package tally counts for hundreds of clients at once. Rare items
// have lists of the clients that hold them.
//
// It is an implementation detail of package dualfit and may change.
package sets

import (
	"math"
	"slices"
	"sync"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/tally"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/inverted"
	"github.com/dualfit/dualfit/layout/runs"
)

// MostItems is the most items in a set. Two such sizes add up within an int32.
const MostItems = 1<<30 - 1

// A Distance says what to make of the items that are in only one of two sets.
type Distance int

// The distances.
const (
	Jaccard Distance = iota // their share of the union
	Hamming                 // their number
	// halves is half of their number. It is for items that come two to a coordinate that differs.
	halves
)

// scale is that of [tally.DifferenceOf].
func (d Distance) scale() float64 {
	if d == halves {
		return 0.5
	}
	return 1
}

// sets is a [runs.Index].
type sets struct {
	// These are one and the same where the clients are the candidates.
	clients, candidates *family
	distance            Distance

	// The indices are built when first needed, and so by all workers.
	panels  []panel
	listsOf func(client int) *inverted.Lists
}

// A panel holds the common items of [tally.Lanes] consecutive clients.
type panel struct {
	once sync.Once
	// slices has one for each item, and then an empty one that fills up a step.
	slices []tally.Slice
}

// OfBits returns the distances between points of bits.
func OfBits(clients, candidates *metric.Bits, distance Distance) *layout.Input {
	clientSets, candidateSets := both(clients, candidates, func(bits *metric.Bits) *family {
		f := &family{common: bits, sizes: make([]int32, bits.Len())}
		for point := range f.sizes {
			f.sizes[point] = int32(metric.SharedBits(bits.Row(point), bits.Row(point)))
		}
		return f
	})
	return newInput(clientSets, candidateSets, distance)
}

// both derives something from the clients and from the candidates, once if they are the same.
func both[From, To any](clients, candidates *From, derive func(*From) *To) (ofClients, ofCandidates *To) {
	ofClients = derive(clients)
	if candidates == clients {
		return ofClients, ofClients
	}
	return ofClients, derive(candidates)
}

func newInput(clients, candidates *family, distance Distance) *layout.Input {
	s := &sets{clients: clients, candidates: candidates, distance: distance}
	s.panels = make([]panel, team.Parts(len(clients.sizes), tally.Lanes))
	if clients.rare != nil {
		s.listsOf = inverted.InPanels(clients.rare, func(lists *inverted.Lists) *inverted.Lists { return lists })
	}
	in := s.source().Input(len(clients.sizes), len(candidates.sizes))
	in.Error.Terms = 1
	return in
}

// source counts the work from the candidates' mean numbers of items.
func (s *sets) source() *runs.Source {
	all, rare, count := 0.0, 0.0, float64(len(s.candidates.sizes))
	for _, size := range s.candidates.sizes {
		all += float64(size)
	}
	if s.candidates.rare != nil {
		rare = float64(len(s.candidates.rare.Columns))
	}
	words := float64(s.clients.common.Width)
	common := min((all-rare)/count, 64*words)
	rare /= count
	return &runs.Source{
		Index:     s,
		Work:      layout.Work{Pair: 6 + float64(0.6*words) + float64(5*rare), Block: 0.4 + float64(0.003*common) + float64(0.005*rare)},
		StartWork: 80 + float64(3*words) + float64(0.7*common) + float64(20*rare),
		Symmetric: s.clients == s.candidates,
	}
}

// Rows is that of [layout.Picker].
func (s *sets) Rows() (clients, candidates layout.Rows) { return s.clients, s.candidates }

// Pick is that of [layout.Picker].
func (s *sets) Pick(clients, candidates []int32) *layout.Input {
	someClients, someCandidates := runs.PickBoth(s.clients, s.candidates, clients, candidates, (*family).pick)
	return newInput(someClients, someCandidates, s.distance)
}

// IsWhole is that of [layout.Source].
func (s *sets) IsWhole(rule layout.Rule) bool {
	if s.distance == Jaccard {
		return rule.Rounds()
	}
	return rule.Cost(tally.DifferenceOf(0, slices.Max(s.clients.sizes), slices.Max(s.candidates.sizes), s.distance.scale())) <= math.MaxInt32
}

// Value measures one pair.
func (s *sets) Value(client, candidate int) float64 {
	shared := metric.SharedBits(s.clients.common.Row(client), s.candidates.common.Row(candidate))
	if s.clients.rare != nil {
		shared += metric.SharedColumns(s.clients.rare.ColumnsOf(client), s.candidates.rare.ColumnsOf(candidate))
	}
	if s.distance == Jaccard {
		return tally.JaccardOf(int32(shared), s.clients.sizes[client], s.candidates.sizes[candidate])
	}
	return tally.DifferenceOf(int32(shared), s.clients.sizes[client], s.candidates.sizes[candidate], s.distance.scale())
}

// wordsAtOnce is how many of a candidate's words are turned into a list of items at a time.
const wordsAtOnce = 64

// A scratch is what one run needs.
type scratch struct {
	counts [runs.Longest]int32 // by client, less the multiple of runs.Longest before the run
	items  [64*wordsAtOnce + tally.Step]int32
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// Run is that of [runs.Index].
func (s *sets) Run(set *kernels.Set, first, candidate int, values []float64) {
	routines, space := tally.For(set), scratches.Get().(*scratch)
	defer scratches.Put(space)
	counts := space.counts[first%runs.Longest:][:len(values)]
	clear(counts)
	s.countCommon(routines, first, first+len(values), candidate, space)
	if s.clients.rare != nil {
		s.countRare(first, candidate, counts)
	}
	if s.distance == Jaccard {
		routines.Jaccard(counts, s.clients.sizes[first:], s.candidates.sizes[candidate], values)
	} else {
		routines.Difference(counts, s.clients.sizes[first:], s.candidates.sizes[candidate], s.distance.scale(), values)
	}
}

// countCommon adds to the counts of the clients in [from, to), and to those of the others in their panels.
func (s *sets) countCommon(routines *tally.Routines, from, to, candidate int, space *scratch) {
	row := s.candidates.common.Row(candidate)
	for word := 0; word < len(row); word += wordsAtOnce {
		items := routines.List(row[word:min(word+wordsAtOnce, len(row))], int32(64*word), space.items[:])
		for len(items)%tally.Step != 0 {
			items = append(items, int32(64*len(row)))
		}
		for start := from - from%tally.Lanes; start < to; start += tally.Lanes {
			routines.Count(s.slicesFrom(start), items, (*[tally.Lanes]int32)(space.counts[start%runs.Longest:]))
		}
	}
}

// slicesFrom returns the slices of the panel that starts at a client.
func (s *sets) slicesFrom(start int) []tally.Slice {
	p := &s.panels[start/tally.Lanes]
	p.once.Do(func() {
		p.slices = tally.Slices(s.clients.common.Words[start*s.clients.common.Width:], s.clients.common.Width)
	})
	return p.slices
}

// countRare adds to the counts of the clients that start at first.
func (s *sets) countRare(first, candidate int, counts []int32) {
	lists := s.listsOf(first)
	for _, item := range s.candidates.rare.ColumnsOf(candidate) {
		clients, _ := lists.From(item, first)
		for _, client := range clients {
			place := uint(int(client) - first)
			if place >= uint(len(counts)) {
				break
			}
			counts[place]++
		}
	}
}
