// Package edit computes costs between strings by Levenshtein's distance, over code points. It
// computes every pair, from one string to a whole panel of others at a time.
//
// It is an implementation detail of package dualfit and may change.
package edit

import (
	"cmp"
	"hash/crc32"
	"math"
	"slices"
	"sync"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/myers"
	"github.com/dualfit/dualfit/layout"
)

// A spelling is a string with each character replaced by its number in the alphabet.
type spelling = []uint32

// A source holds the clients and the candidates.
type source struct {
	clients, candidates []spelling
	// The texts are the strings as they were given.
	clientTexts, candidateTexts texts
	symmetric                   bool
	longest                     int
	panels                      sync.Pool // of *panel
}

// Input returns the strings as an input. Nil candidates are the clients.
func Input(clients, candidates []string) *layout.Input {
	in := &layout.Input{Symmetric: candidates == nil}
	alphabet := alphabet{others: map[rune]uint32{}}
	s := &source{clients: alphabet.spell(clients)}
	if in.Symmetric {
		candidates = clients
		s.candidates = s.clients
	} else {
		s.candidates = alphabet.spell(candidates)
	}
	s.clientTexts = clients
	s.candidateTexts = candidates
	s.symmetric = in.Symmetric
	s.longest = max(longest(s.clients), longest(s.candidates))
	s.panels.New = func() any { return &panel{places: make([]uint32, 1+alphabet.size)} }

	in.Clients = len(clients)
	in.Candidates = len(candidates)
	in.Value = func(client, candidate int) float64 { return metric.Edit(clients[client], candidates[candidate]) }
	in.Source = s
	in.Work = workFor(meanLength(s.clients), meanLength(s.candidates))
	// A block of short strings has several to a lane, and that evens the lanes out.
	if in.Symmetric && float64(s.longest) > max(4*myers.Rows, float64(1.25*meanLength(s.clients))) {
		in.Order = layout.Sequence(len(clients))
		slices.SortStableFunc(in.Order, func(a, b int32) int { return cmp.Compare(len(s.clients[a]), len(s.clients[b])) })
	}
	return in
}

func workFor(rows, columns float64) layout.Work {
	const nanosecondsPerStrip = 6
	strips := (rows + 1) / (myers.Lanes * myers.Rows)
	return layout.Work{
		Pair:  30 + float64(3*columns*math.Ceil(rows/myers.Rows)),
		Block: 2 + float64(nanosecondsPerStrip*columns*strips),
	}
}

func longest(all []spelling) (length int) {
	for _, one := range all {
		length = max(length, len(one))
	}
	return length
}

func meanLength(all []spelling) float64 {
	total := 0
	for _, one := range all {
		total += len(one)
	}
	return float64(total) / float64(max(1, len(all)))
}

// IsWhole is part of layout.Source. No distance is above the longest string's length.
func (s *source) IsWhole(rule layout.Rule) bool {
	return rule.Cost(float64(s.longest)) <= math.MaxInt32
}

// Rows is part of layout.Picker.
func (s *source) Rows() (clients, candidates layout.Rows) { return s.clientTexts, s.candidateTexts }

// Pick is part of layout.Picker.
func (s *source) Pick(clients, candidates []int32) *layout.Input {
	if s.symmetric && slices.Equal(clients, candidates) {
		return Input(pick.At(s.clientTexts, clients), nil)
	}
	return Input(pick.At(s.clientTexts, clients), pick.At(s.candidateTexts, candidates))
}

// texts are layout.Rows.
type texts []string

func (t texts) Len() int            { return len(t) }
func (t texts) Hash(row int) uint32 { return crc32.ChecksumIEEE([]byte(t[row])) }
func (t texts) Equal(a, b int) bool { return t[a] == t[b] }

// Block is part of layout.Source. The clients fill the lanes, unless they are too few for that.
func (s *source) Block(set *kernels.Set, clients, candidates []int32, values []float64) {
	p := s.panels.Get().(*panel)
	defer s.panels.Put(p)
	p.kernel = myers.For(set)
	p.sums = myers.SumsFor(set)
	inLanes, others := side{s.clients, clients, 1}, side{s.candidates, candidates, len(clients)}
	if len(clients) < min(myers.Lanes, len(candidates)) {
		inLanes, others = others, inLanes
	}
	for from := 0; from < len(inLanes.chosen); from += len(p.members) {
		p.load(inLanes.all, inLanes.chosen[from:], inLanes.stride)
		for at, text := range others.chosen {
			p.measure(others.all[text], values[from*inLanes.stride+at*others.stride:])
		}
	}
}

// A side is the clients or the candidates of a block, and the step from one's value to the next one's.
type side struct {
	all    []spelling
	chosen []int32
	stride int
}
