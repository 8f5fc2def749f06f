// Package myers holds the kernel of the edit distance, in Go and in assembly. It is the bit-vector
// method of Myers (1999), in the form of Hyyrö (2003).
//
// The table of distances between prefixes has a row for each character of one string, and a column
// for each character of the text. Neighbouring cells differ by −1, 0 or 1, so two bits hold a cell.
// A lane is a long run of rows that holds several strings, one below the other. Each string takes a
// bit for each character, after a guard: a bit that acts as its table's first row, and stops carries.
//
// It is an implementation detail of package dualfit and may change.
package myers

import "github.com/dualfit/dualfit/kernels"

const (
	// Lanes is the number of lanes that a kernel works on at once.
	Lanes = 16
	// Rows is the number of a lane's rows that a Word holds.
	Rows = 64
)

// A Word holds a bit for each of some consecutive rows of each lane, the first in the lowest bit.
type Word [Lanes]uint64

// A Strip is one Word's rows of the current column. Rises and Falls mark the cells that are 1 above
// and 1 below the cell over them: Myers's Pv and Mv. A guard is always set in Falls, and never in Rises.
type Strip struct{ Rises, Falls, Guards Word }

// Start returns a strip of the column before the text, where every cell is 1 above the one over it.
func Start(guards Word) Strip {
	strip := Strip{Falls: guards, Guards: guards}
	for lane := range Lanes {
		strip.Rises[lane] = ^guards[lane]
	}
	return strip
}

// A Kernel does what [Portable] does. It needs at least one character and one strip.
type Kernel func(text, places []uint32, matches []Word, strips []Strip)

// For returns the kernel that goes with a set.
func For(set *kernels.Set) Kernel {
	if kernel, found := assembly[set.Name]; found {
		return kernel
	}
	return Portable
}

// ones has the first row of each lane.
var ones = Word{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}

// Portable advances the strips by a column for each character of the text. Each cell above the first
// strip counts as 1 more than the one on its left. The rows that hold a
// character are marked in matches, with a Word for each strip, from places[character] on.
func Portable(text, places []uint32, matches []Word, strips []Strip) {
	for _, character := range text {
		rose, fell := ones, Word{} // across the last row of the strip above
		for at := range strips {
			strip, equal := &strips[at], &matches[int(places[character])+at]
			for lane := range Lanes {
				rises, falls, guards := strip.Rises[lane], strip.Falls[lane], strip.Guards[lane]
				free := equal[lane] | falls | fell[lane]
				asDiagonal := ((free&rises + rises) ^ rises) | free // the cells that equal their upper left one
				risesAcross, fallsAcross := falls|^(asDiagonal|rises), asDiagonal&rises
				risesAbove := risesAcross<<1 | rose[lane]
				fallsAbove := (fallsAcross<<1 | fell[lane]) &^ guards
				rose[lane] = risesAcross >> (Rows - 1)
				fell[lane] = fallsAcross >> (Rows - 1)
				strip.Rises[lane] = fallsAbove | ^(asDiagonal | risesAbove)
				strip.Falls[lane] = risesAbove&asDiagonal | guards
			}
		}
	}
}
