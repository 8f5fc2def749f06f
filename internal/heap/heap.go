// Package heap is a binary heap for shortest paths. Package container/heap would box each entry.
package heap

// An Entry is a value and its place in the order.
type Entry[T any] struct {
	Key   float64
	Value T
}

// A Heap keeps its lowest key first.
type Heap[T any] []Entry[T]

// Push adds an entry.
func (h *Heap[T]) Push(e Entry[T]) {
	all := append(*h, e)
	at := len(all) - 1
	for at > 0 && e.Key < all[(at-1)/2].Key {
		all[at] = all[(at-1)/2]
		at = (at - 1) / 2
	}
	all[at] = e
	*h = all
}

// Pop removes the first entry, and returns it.
func (h *Heap[T]) Pop() Entry[T] {
	all := *h
	top, last := all[0], all[len(all)-1]
	all = all[:len(all)-1]
	*h = all
	if len(all) == 0 {
		return top
	}
	at := 0
	for child := 1; child < len(all); child = 2*at + 1 {
		if child+1 < len(all) && all[child+1].Key < all[child].Key {
			child++
		}
		if last.Key <= all[child].Key {
			break
		}
		all[at] = all[child]
		at = child
	}
	all[at] = last
	return top
}
