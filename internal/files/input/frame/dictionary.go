package frame

import (
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/pile"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A Dictionary holds a column of text, in which a value that repeats takes four bytes.
type Dictionary struct {
	Values []string
	known  map[string]int32
	added  pile.Pile[int32]
	codes  []int32 // by row, once finished
}

// mostKnown spares a column of distinct names a huge map. Later values may stand twice in values.
const mostKnown = 1 << 17

// NewDictionary returns an empty one.
func NewDictionary() *Dictionary { return &Dictionary{known: map[string]int32{}} }

// Add returns the memory that the cell takes.
func (d *Dictionary) Add(cell []byte) (size int) {
	code, found := d.known[string(cell)]
	if !found {
		code = int32(len(d.Values))
		size = len(cell) + source.NameBytes
		d.Values = append(d.Values, parse.Name(cell))
		if code < mostKnown {
			d.known[string(cell)] = code
		}
	}
	d.added.Add(code)
	return size + 8
}

// Finish ends the adding, so that rows can be read. The dictionary may be nil.
func (d *Dictionary) Finish() {
	if d != nil {
		d.codes = d.added.Join()
		d.known = nil
	}
}

func (d *Dictionary) at(row int) string { return d.Values[d.codes[row]] }
