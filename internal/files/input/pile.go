package input

import (
	"runtime"
	"slices"
	"unsafe"
)

// A pile collects values in blocks, so that growing neither copies them nor leaves garbage.
type pile[T float64 | int32] struct {
	full [][]T
	last []T
	done int // the values in full
}

func (p *pile[T]) add(value T) {
	if len(p.last) == cap(p.last) {
		p.grow()
	}
	p.last = append(p.last, value)
}

func (p *pile[T]) grow() {
	if len(p.last) > 0 {
		p.full, p.done = append(p.full, p.last), p.done+len(p.last)
	}
	p.last = make([]T, 0, min(max(p.done/8, 16), 1<<17))
}

// join empties the pile into one slice.
func (p *pile[T]) join() []T {
	all := p.last
	if p.full != nil {
		all = slices.Concat(append(p.full, p.last)...)
	}
	large := p.done > (4<<20)/int(unsafe.Sizeof(T(0)))
	if *p = (pile[T]{}); large {
		runtime.GC() // so that the next large slice takes the blocks' place
	}
	return all
}
