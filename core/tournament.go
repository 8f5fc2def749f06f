package core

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
	t.winners = resize(t.winners, (len(values)+blockSize-1)/blockSize)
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
	best := int32(0)
	for block, winner := range t.winners {
		if winner == none {
			winner = int32(block * blockSize)
			for at := winner + 1; int(at) < min((block+1)*blockSize, len(t.values)); at++ {
				if t.values[at] < t.values[winner] {
					winner = at
				}
			}
			t.winners[block] = winner
		}
		if t.values[winner] < t.values[best] {
			best = winner
		}
	}
	t.best = best
	return best
}
