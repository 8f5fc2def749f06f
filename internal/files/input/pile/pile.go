// Package pile collects a number of values that is not known beforehand, with little memory to spare.
package pile

import (
	"runtime"
	"slices"
	"unsafe"
)

// A Pile collects values in blocks, so that growing neither copies them nor leaves garbage.
type Pile[T float64 | int32] struct {
	full [][]T
	last []T
	done int // the values in full
}

// Reserve makes the first block of an empty pile large enough for that many values, so that Join need not copy them.
func (p *Pile[T]) Reserve(count int64) { p.last = make([]T, 0, count) }

// Add appends a value.
func (p *Pile[T]) Add(value T) {
	if len(p.last) == cap(p.last) {
		p.grow()
	}
	p.last = append(p.last, value)
}

func (p *Pile[T]) grow() {
	if len(p.last) > 0 {
		p.full = append(p.full, p.last)
		p.done += len(p.last)
	}
	p.last = make([]T, 0, min(max(p.done/8, 16), 1<<17))
}

// Join empties the pile into one slice.
func (p *Pile[T]) Join() []T {
	all := p.last
	if p.full != nil {
		all = slices.Concat(append(p.full, p.last)...)
	}
	large := p.done > (4<<20)/int(unsafe.Sizeof(T(0)))
	*p = (Pile[T]{})
	if large {
		runtime.GC() // so that the next large slice takes the blocks' place
	}
	return all
}
