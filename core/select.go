package core

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// Highest returns the places of the count highest scores, ascending. Of equal scores
// the lowest places win.
func Highest(scores []float64, count int) []int32 {
	return new(Selector).Highest(scores, count)
}

// Descending sorts places by their scores, highest first, and equal ones by place.
func Descending(places []int32, scores []float64) []int32 {
	slices.SortFunc(places, func(a, b int32) int {
		if scores[a] == scores[b] {
			return int(a - b)
		}
		return 2*oneIf(scores[a] < scores[b]) - 1
	})
	return places
}

// A Selector finds highest scores, and keeps its scratch space for the next time.
type Selector struct {
	// Team, if it is set, lends its temporary memory.
	Team *team.Team

	keys   []uint64
	places []int32
}

// Highest is the package's Highest.
func (s *Selector) Highest(scores []float64, count int) []int32 { return s.highest(scores, count, nil) }

// highest appends to places what Highest returns.
func (s *Selector) highest(scores []float64, count int, places []int32) []int32 {
	count = min(count, len(scores))
	if count <= 0 {
		return places
	}
	contenders := s.atLeast(scores, s.guessFloor(scores, count))
	if len(contenders) < count {
		contenders = s.atLeast(scores, math.Inf(-1))
	}
	keys := s.keysFor(len(contenders))
	for at, i := range contenders {
		keys[at] = orderedBits(scores[i])
	}
	least, ties := threshold(keys, count)
	kept := 0
	for _, i := range contenders {
		key := orderedBits(scores[i])
		contenders[kept] = i
		kept += oneIf(key > least)
		if key == least && ties > 0 {
			kept++
			ties--
		}
	}
	return append(places, contenders[:kept]...)
}

// guessFloor returns a score that a few more than count scores are likely to reach, going by a sample.
func (s *Selector) guessFloor(scores []float64, count int) float64 {
	const leastScores, mostSamples = 64, 96
	stride := max(4, len(scores)/mostSamples) | 1
	samples := len(scores) / stride
	expected := float64(count) / float64(stride)
	rank := int(expected+2*math.Sqrt(expected)) + 2
	if len(scores) < leastScores || rank >= samples {
		return math.Inf(-1)
	}
	keys := s.keysFor(samples)
	for at := range keys {
		keys[at] = orderedBits(scores[at*stride])
	}
	floor, _ := threshold(keys, rank)
	return fromOrderedBits(floor)
}

// atLeast returns the places of the scores that are not below floor, in scratch space.
func (s *Selector) atLeast(scores []float64, floor float64) []int32 {
	s.places = layout.Resize(s.Team, s.places, len(scores))
	places, kept := s.places, 0
	for i, score := range scores {
		places[kept] = int32(i)
		kept += 1 - oneIf(score < floor)
	}
	return places[:kept]
}

// keysFor returns scratch space for count keys, with as much spare capacity.
func (s *Selector) keysFor(count int) []uint64 {
	s.keys = layout.Resize(s.Team, s.keys, 2*count)
	return s.keys[:count]
}

// threshold returns the count-th highest key, and how many keys like it are among the count
// highest. It is quickselect, without branches, and it overwrites the keys and their spare capacity.
func threshold(keys []uint64, count int) (key uint64, ties int) {
	scratch := keys[len(keys) : 2*len(keys)]
	for draw := uint32(1); ; {
		var three [3]uint64
		for at := range three {
			draw = draw*1664525 + 1013904223
			three[at] = keys[uint64(draw)*uint64(len(keys))>>32]
		}
		pivot := max(min(three[0], three[1]), min(max(three[0], three[1]), three[2]))
		above, below := 0, 0
		for _, key := range keys {
			scratch[above], keys[below] = key, key
			above, below = above+oneIf(key > pivot), below+oneIf(key < pivot)
		}
		switch equal := len(keys) - above - below; {
		case count <= above:
			keys, scratch = scratch[:above], keys
		case count <= above+equal:
			return pivot, count - above
		default:
			keys, count = keys[:below], count-above-equal
		}
	}
}

// orderedBits maps floats to integers in the same order.
func orderedBits(x float64) uint64 {
	bits := math.Float64bits(x)
	return bits ^ (uint64(int64(bits)>>63) | 1<<63)
}

// fromOrderedBits undoes orderedBits.
func fromOrderedBits(key uint64) float64 {
	return math.Float64frombits(key ^ (uint64(int64(^key)>>63) | 1<<63))
}

// oneIf returns 1 or 0. It compiles to no branch, so hot loops count with it.
func oneIf(yes bool) int {
	if yes {
		return 1
	}
	return 0
}
