package input

// A dictionary holds a column of text, in which a value that repeats takes four bytes.
type dictionary struct {
	values []string
	known  map[string]int32
	pile   pile[int32]
	codes  []int32 // by row, once finished
}

// mostKnown spares a column of distinct names a huge map. Later values may stand twice in values.
const mostKnown = 1 << 17

func newDictionary() *dictionary { return &dictionary{known: map[string]int32{}} }

// add returns the memory that the cell takes.
func (d *dictionary) add(cell []byte) (size int) {
	code, found := d.known[string(cell)]
	if !found {
		code, size = int32(len(d.values)), len(cell)+nameBytes
		if d.values = append(d.values, nameOf(cell)); code < mostKnown {
			d.known[string(cell)] = code
		}
	}
	d.pile.add(code)
	return size + 8
}

func (d *dictionary) finish() {
	if d != nil {
		d.codes, d.known = d.pile.join(), nil
	}
}

func (d *dictionary) at(row int) string { return d.values[d.codes[row]] }
