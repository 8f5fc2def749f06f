package flow

// An entry is something in a heap: a centre at its distance, or a client's way from one link to another.
type entry struct {
	key      float64
	id       int32
	from, to uint8
}

// A heap keeps its lowest key first. container/heap would box each entry.
type heap []entry

func (h *heap) push(e entry) {
	all := append(*h, e)
	at := len(all) - 1
	for at > 0 && e.key < all[(at-1)/2].key {
		all[at] = all[(at-1)/2]
		at = (at - 1) / 2
	}
	all[at] = e
	*h = all
}

func (h *heap) pop() entry {
	all := *h
	top, last := all[0], all[len(all)-1]
	all = all[:len(all)-1]
	*h = all
	if len(all) == 0 {
		return top
	}
	at := 0
	for child := 1; child < len(all); child = 2*at + 1 {
		if child+1 < len(all) && all[child+1].key < all[child].key {
			child++
		}
		if last.key <= all[child].key {
			break
		}
		all[at] = all[child]
		at = child
	}
	all[at] = last
	return top
}
