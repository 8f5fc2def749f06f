package input

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// keys number the distinct values of a column in the order in which they first appear.
type keys struct {
	names []string
	index map[string]int32
	ofRow []int32
}

func (k *keys) add(name string) int32 {
	code, found := k.index[name]
	if !found {
		code = int32(len(k.names))
		k.names, k.index[name] = append(k.names, name), code
	}
	return code
}

func (k *keys) has(name string) bool {
	_, found := k.index[name]
	return found
}

func (t *table) keysOf(column, height int) *keys {
	k := &keys{index: map[string]int32{}, ofRow: make([]int32, height)}
	for row := range k.ofRow {
		k.ofRow[row] = k.add(t.written(row, column))
	}
	return k
}

// within reports whether every name of k is one of other's.
func (k *keys) within(other *keys) bool {
	return !slices.ContainsFunc(k.names, func(name string) bool { return !other.has(name) })
}

// renumber takes the numbers of other, which gains the names that it lacks.
func (k *keys) renumber(other *keys) {
	codes := make([]int32, len(k.names))
	for at, name := range k.names {
		codes[at] = other.add(name)
	}
	for row, code := range k.ofRow {
		k.ofRow[row] = codes[code]
	}
	k.names, k.index = other.names, other.index
}

// lookAlikes returns two names that differ only in case or punctuation, or "" twice.
func (k *keys) lookAlikes() (a, b string) {
	seen := map[string]string{}
	for _, name := range k.names {
		plain := strings.ReplaceAll(plainTitle(norm.NFKC.String(name)), " ", "")
		if other, found := seen[plain]; found && !isNumber([]byte(name)) {
			return other, name
		}
		seen[plain] = name
	}
	return "", ""
}
