package core

import (
	"cmp"
	"math"
	"slices"
)

// Highest returns the places of the count highest scores, ascending. Of equal scores
// the lowest places win.
func Highest(scores []float64, count int) []int32 {
	var s selector
	return s.highest(scores, count, nil)
}

// Descending sorts places by their scores, highest first, and equal ones by place.
func Descending(places []int32, scores []float64) []int32 {
	slices.SortFunc(places, func(a, b int32) int { return cmp.Or(cmp.Compare(scores[b], scores[a]), cmp.Compare(a, b)) })
	return places
}

// A selector finds highest scores without allocating.
type selector struct {
	keys []uint64
}

// highest appends to places what Highest returns.
func (s *selector) highest(scores []float64, count int, places []int32) []int32 {
	count = min(count, len(scores))
	if count <= 0 {
		return places
	}
	least, ties := s.threshold(scores, count)
	at := len(places)
	places = slices.Grow(places, count+1)[:at+count+1]
	for i, score := range scores {
		key := orderedBits(score)
		places[at] = int32(i)
		at += oneIf(key > least)
		if key == least && ties > 0 {
			at++
			ties--
		}
	}
	return places[:at]
}

// threshold returns the key of the count-th highest score, and how many scores with
// that key are among the count highest. It is quickselect, without branches.
func (s *selector) threshold(scores []float64, count int) (key uint64, ties int) {
	n := len(scores)
	s.keys = slices.Grow(s.keys[:0], 2*n)[:2*n]
	keys, scratch := s.keys[:n], s.keys[n:]
	for i, score := range scores {
		keys[i] = orderedBits(score)
	}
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

// oneIf returns 1 or 0. It compiles to no branch, so hot loops count with it.
func oneIf(yes bool) int {
	if yes {
		return 1
	}
	return 0
}
