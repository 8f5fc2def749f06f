package core

import "github.com/dualfit/dualfit/layout"

// A tournament finds the lowest of many values, of which few change at a time. It
// keeps the winner of each block, and plays a block again only when it is asked.
type tournament struct {
	values  []float64
	winners []int32 // none where a value has changed
	best    int32
}

const blockSize = 64

func (t *tournament) reset(values []float64) {
	t.values, t.best = values, none
	t.winners = layout.Resize(nil, t.winners, (len(values)+blockSize-1)/blockSize)
	for block := range t.winners {
		t.winners[block] = none
	}
}

// touch notes that a value has changed.
func (t *tournament) touch(at int32) { t.winners[uint32(at)/blockSize], t.best = none, none }

// lowest returns the place of the first lowest value.
func (t *tournament) lowest() int32 {
	if t.best != none {
		return t.best
	}
	best, lowest := int32(0), t.values[0]
	for block, winner := range t.winners {
		if winner == none {
			first := block * blockSize
			winner = int32(first + firstLowest(t.values[first:min(first+blockSize, len(t.values))]))
			t.winners[block] = winner
		}
		if value := t.values[winner]; value < lowest {
			best, lowest = winner, value
		}
	}
	t.best = best
	return best
}

func firstLowest(values []float64) (place int) {
	lowest := values[0]
	for at, value := range values {
		if value < lowest {
			place, lowest = at, value
		}
	}
	return place
}
