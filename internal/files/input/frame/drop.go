package frame

import (
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
)

// Row returns the row of a cell that is no number.
func (o *OddCell) Row() int { return o.row }

// DropRows removes some rows, which are in ascending order. The others keep their lines.
func (t *Frame) DropRows(rows []int) {
	if len(rows) == 0 {
		return
	}
	dropped := dataset.Dropped{Rows: rows}
	before := *t
	t.Height = 0
	t.jumps = nil
	isKept := func(row int) bool {
		_, isDropped := slices.BinarySearch(rows, row)
		return !isDropped
	}
	t.Numbers = t.Numbers[:0]
	for row := range before.Height {
		if !isKept(row) {
			continue
		}
		if t.Bits == nil {
			t.Numbers = append(t.Numbers, before.Numbers[row*t.Slots:][:t.Slots]...)
		}
		t.NoteLine(before.Line(row))
		t.Height++
	}
	if t.Bits != nil {
		t.Bits.keep(isKept)
	}
	for at := range t.Columns {
		t.Columns[at].dropRows(dropped)
	}
}

func (c *Column) dropRows(dropped dataset.Dropped) {
	for _, text := range []*Dictionary{c.Names, c.KeyText} {
		if text != nil {
			text.codes = dataset.Without(dropped, text.codes)
		}
	}
	for _, odd := range []*OddCell{c.FirstText, c.FirstNaN} {
		if odd != nil {
			odd.row = dropped.Index(odd.row)
		}
	}
	for at := range c.missing {
		c.missing[at].row = dropped.Index(c.missing[at].row)
	}
}
