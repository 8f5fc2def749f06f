package frame

import "slices"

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
