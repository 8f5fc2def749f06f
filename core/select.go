package core

import (
	"math"
	"slices"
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
	keys []uint64
}

// Highest is the package's Highest.
func (s *Selector) Highest(scores []float64, count int) []int32 { return s.highest(scores, count, nil) }

// highest appends to places what Highest returns.
func (s *Selector) highest(scores []float64, count int, places []int32) []int32 {
	count = min(count, len(scores))
	if count <= 0 {
		return places
	}
	least, ties := threshold(s.contenders(scores, count), count)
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

// contenders returns the keys of some scores that include the count highest, with as much
// spare capacity. It cuts the scores into count blocks, and drops those below the best of every block.
func (s *Selector) contenders(scores []float64, count int) []uint64 {
	const leastBlock = 8 // smaller blocks would drop too few
	floor, size := uint64(0), len(scores)/count
	if size >= leastBlock {
		floor = math.MaxUint64
		for block := range count {
			top := uint64(0)
			for _, score := range scores[block*size:][:size] {
				top = max(top, orderedBits(score))
			}
			floor = min(floor, top)
		}
	}
	// Pages of this space that are never written cost nothing.
	s.keys = resize(s.keys, 2*len(scores))
	keys, kept := s.keys, 0
	for _, score := range scores {
		keys[kept] = orderedBits(score)
		kept += oneIf(keys[kept] >= floor)
	}
	return keys[:kept]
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

// oneIf returns 1 or 0. It compiles to no branch, so hot loops count with it.
func oneIf(yes bool) int {
	if yes {
		return 1
	}
	return 0
}
