// Package aligned computes costs between strings of one length by Hamming's distance, over code points.
//
// It is an implementation detail of package dualfit and may change.
package aligned

import (
	"math"
	"math/bits"
	"slices"
	"sync"
	"unsafe"

	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/planes"
	"github.com/dualfit/dualfit/layout"
)

// rows are strings as the kernel reads them: for each stretch of 64 characters, its planes.
type rows [][]uint64

func (r rows) Len() int            { return len(r) }
func (r rows) Equal(a, b int) bool { return slices.Equal(r[a], r[b]) }

func (r rows) Hash(row int) uint32 {
	var hash uint64
	for _, word := range r[row] {
		hash = (bits.RotateLeft64(hash, 29) ^ word) * 0x9e3779b97f4a7c15
	}
	return uint32(hash >> 32)
}

// A source holds the clients and the candidates.
type source struct {
	clients, candidates rows
	symmetric           bool
	length, depth       int
	panels              *sync.Pool // of *panel
}

// A panel holds some clients, one to a lane, and their values. It is one worker's scratch space.
type panel struct {
	words  []planes.Word
	counts [planes.Lanes]float64
}

// Input returns some strings, each of length characters, as an input. Nil candidates are the clients.
func Input(clients, candidates []string, length int) *layout.Input {
	letters := newAlphabet(slices.Concat(clients, candidates))
	s := source{symmetric: candidates == nil, length: length, depth: letters.depth(), clients: letters.spell(clients, length)}
	s.candidates = s.clients
	if !s.symmetric {
		s.candidates = letters.spell(candidates, length)
	}
	words := stretches(length) * s.depth
	s.panels = &sync.Pool{New: func() any {
		numbers := layout.Aligned[float64](words * planes.Lanes)
		return &panel{words: unsafe.Slice((*planes.Word)(unsafe.Pointer(&numbers[0])), words)}
	}}
	return s.input()
}

func (s *source) input() *layout.Input {
	words := float64(stretches(s.length) * s.depth)
	return &layout.Input{
		Clients: len(s.clients), Candidates: len(s.candidates), Value: s.value, Source: s, Symmetric: s.symmetric,
		Work: layout.Work{Pair: 4 + words, Block: 0.5 + float64(0.07*words)},
	}
}

func (s *source) value(client, candidate int) float64 {
	a, b := s.clients[client], s.candidates[candidate]
	count := 0
	for from := 0; from < len(a); from += s.depth {
		var differs uint64
		for at := from; at < from+s.depth; at++ {
			differs |= a[at] ^ b[at]
		}
		count += bits.OnesCount64(differs)
	}
	return float64(count)
}

// IsWhole is part of layout.Source.
func (s *source) IsWhole(rule layout.Rule) bool { return rule.Cost(float64(s.length)) <= math.MaxInt32 }

// Rows is part of layout.Picker.
func (s *source) Rows() (clients, candidates layout.Rows) { return s.clients, s.candidates }

// Pick is part of layout.Picker.
func (s *source) Pick(clients, candidates []int32) *layout.Input {
	picked := *s
	picked.clients = pick.At(s.clients, clients)
	picked.candidates = pick.At(s.candidates, candidates)
	picked.symmetric = s.symmetric && slices.Equal(clients, candidates)
	return picked.input()
}

// Block is part of layout.Source.
func (s *source) Block(set *kernels.Set, clients, candidates []int32, values []float64) {
	p := s.panels.Get().(*panel)
	defer s.panels.Put(p)
	kernel := planes.For(set)
	for from := 0; from < len(clients); from += planes.Lanes {
		inLanes := clients[from:min(from+planes.Lanes, len(clients))]
		for lane, client := range inLanes {
			for at, word := range s.clients[client] {
				p.words[at][lane] = word
			}
		}
		for line, candidate := range candidates {
			part := values[line*len(clients)+from:][:len(inLanes)]
			if len(part) == planes.Lanes {
				kernel(s.candidates[candidate], p.words, s.depth, (*[planes.Lanes]float64)(part))
			} else {
				kernel(s.candidates[candidate], p.words, s.depth, &p.counts)
				copy(part, p.counts[:])
			}
		}
	}
}
