package frame

import (
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
)

// Bits take the place of a frame's Numbers where most columns may be all 0 or 1. A slot keeps a bit for each
// row until it meets another number, and from then on it has a list of its own.
type Bits struct {
	packed []byte // row by row, as in dataset.Points
	width  int    // the bytes in a row
	rows   int
	lists  [][]float64 // by slot, or nil
	listed []int       // the slots that have one
}

// NewBits returns no rows of so many slots.
func NewBits(slots int) *Bits { return &Bits{width: (slots + 7) / 8, lists: make([][]float64, slots)} }

func (b *Bits) at(row, slot int) float64 {
	if list := b.lists[slot]; list != nil {
		return list[row]
	}
	return float64(b.packed[row*b.width+slot>>3] >> (slot & 7) & 1)
}

// Add appends a row, and returns the memory that this takes.
func (b *Bits) Add(numbers []float64) (bytes int) {
	b.packed = append(b.packed, make([]byte, b.width)...)
	row := b.packed[b.rows*b.width:]
	for slot, x := range numbers {
		bit := byte(int(x)) & 1
		row[slot>>3] |= bit << (slot & 7)
		if x != float64(bit) && b.lists[slot] == nil {
			b.startList(slot)
			bytes += 16 * b.rows
		}
	}
	for _, slot := range b.listed {
		b.lists[slot] = append(b.lists[slot], numbers[slot])
	}
	b.rows++
	return bytes + 2*b.width + 16*len(b.listed) // all of it is copied once more
}

func (b *Bits) startList(slot int) {
	list := make([]float64, b.rows, b.rows+1)
	for row := range list {
		list[row] = b.at(row, slot)
	}
	b.lists[slot] = list
	b.listed = append(b.listed, slot)
}

// keep keeps the rows for which a function is true.
func (b *Bits) keep(isKept func(row int) bool) {
	kept := 0
	for row := range b.rows {
		if !isKept(row) {
			continue
		}
		copy(b.packed[kept*b.width:], b.packed[row*b.width:][:b.width])
		for _, slot := range b.listed {
			b.lists[slot][kept] = b.lists[slot][row]
		}
		kept++
	}
	b.rows = kept
}

// HoldsBits reports whether a column is packed, and so known to be all 0 or 1.
func (t *Frame) HoldsBits(column int) bool {
	return t.Bits != nil && t.Columns[column].Slot >= 0 && t.Bits.lists[t.Columns[column].Slot] == nil
}

// pointsOfBits is Points for a frame that has Bits.
func (t *Frame) pointsOfBits(columns []int) *dataset.Points {
	p := &dataset.Points{Dims: len(columns)}
	switch {
	case slices.ContainsFunc(columns, func(column int) bool { return !t.HoldsBits(column) }):
		p.Flat = make([]float64, t.Height*p.Dims)
		for row := range t.Height {
			for at, column := range columns {
				p.Flat[row*p.Dims+at] = t.At(row, column)
			}
		}
	case len(columns) == t.Slots && slices.IsSorted(columns):
		p.Bits = t.Bits.packed[:t.Height*t.Bits.width]
	default:
		p.Bits = make([]byte, t.Height*p.RowBytes())
		for row := range t.Height {
			from, to := t.Bits.packed[row*t.Bits.width:], p.Bits[row*p.RowBytes():]
			for at, column := range columns {
				slot := t.Columns[column].Slot
				to[at>>3] |= from[slot>>3] >> (slot & 7) & 1 << (at & 7)
			}
		}
	}
	return p
}
