package frame

import (
	"slices"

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

// Keys number the distinct values of a column in the order in which they first appear.
type Keys struct {
	Names []string
	Index map[string]int32
	OfRow []int32
}

// Add returns a name's number, which is the next one if the name is new.
func (k *Keys) Add(name string) int32 {
	code, found := k.Index[name]
	if !found {
		code = int32(len(k.Names))
		k.Names = append(k.Names, name)
		k.Index[name] = code
	}
	return code
}

// Has reports whether a name is among the keys.
func (k *Keys) Has(name string) bool {
	_, found := k.Index[name]
	return found
}

// KeysOf numbers the values in a column's first rows.
func (t *Frame) KeysOf(column, height int) *Keys {
	k := &Keys{Index: map[string]int32{}, OfRow: make([]int32, height)}
	for row := range k.OfRow {
		k.OfRow[row] = k.Add(t.Text(row, column))
	}
	return k
}

// Within reports whether every name of k is one of other's.
func (k *Keys) Within(other *Keys) bool {
	return !slices.ContainsFunc(k.Names, func(name string) bool { return !other.Has(name) })
}

// Renumber takes the numbers of other, which gains the names that it lacks.
func (k *Keys) Renumber(other *Keys) {
	codes := make([]int32, len(k.Names))
	for at, name := range k.Names {
		codes[at] = other.Add(name)
	}
	for row, code := range k.OfRow {
		k.OfRow[row] = codes[code]
	}
	k.Names = other.Names
	k.Index = other.Index
}
