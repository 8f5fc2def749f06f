package metric

import (
	"math/bits"
	"unicode/utf8"
)

// Edit is Levenshtein's distance between two strings of Unicode code points.
func Edit(a, b string) float64 {
	// The table of distances between prefixes has a row per character of a and a column
	// per character of b. steps holds the differences along the last row done so far.
	var short [64]int8
	steps := short[:0]
	for range b {
		steps = append(steps, 1)
	}
	distance := 0
	for a != "" {
		var band editBand
		a = band.fill(a)
		band.cross(b, steps)
		distance += band.rows
	}
	for _, step := range steps {
		distance += int(step)
	}
	return float64(distance)
}

// An editBand is up to 64 rows of the table, one to a bit, as in Myers (1999).
type editBand struct {
	rows       int
	characters [64]rune
	// alike holds, for each value of the lowest seven bits, the rows whose characters end in those.
	alike    [utf8.RuneSelf]uint64
	nonASCII uint64 // the rows whose characters are not ASCII
}

// fill takes the first characters of text, and returns the others.
func (e *editBand) fill(text string) (rest string) {
	for at, r := range text {
		if e.rows == 64 {
			return text[at:]
		}
		e.characters[e.rows] = r
		e.alike[r%utf8.RuneSelf] |= 1 << e.rows
		if r >= utf8.RuneSelf {
			e.nonASCII |= 1 << e.rows
		}
		e.rows++
	}
	return ""
}

// rowsOf returns the rows at which a character stands that is not ASCII.
func (e *editBand) rowsOf(r rune) (rows uint64) {
	for left := e.alike[r%utf8.RuneSelf]; left != 0; left &= left - 1 {
		if row := bits.TrailingZeros64(left); e.characters[row] == r {
			rows |= 1 << row
		}
	}
	return rows
}

// cross turns the steps along the row above the band into those along its last row.
func (e *editBand) cross(b string, steps []int8) {
	// The rows at which the table rises or falls on the way down a column: Myers's Pv and Mv.
	rises, falls := ^uint64(0), uint64(0)
	last := uint(e.rows-1) % 64
	column := 0
	for _, r := range b {
		var equal uint64
		if r < utf8.RuneSelf {
			equal = e.alike[r] &^ e.nonASCII
		} else {
			equal = e.rowsOf(r)
		}
		rose := uint64(steps[column]+1) >> 1      // 1 if the step above the band is +1
		fell := uint64(uint8(steps[column])) >> 7 // 1 if it is −1
		down := equal | falls
		equal |= fell
		across := ((equal & rises) + rises) ^ rises | equal
		risesAcross, fallsAcross := falls|^(across|rises), rises&across
		steps[column] = int8(risesAcross>>last&1) - int8(fallsAcross>>last&1)
		risesAcross, fallsAcross = risesAcross<<1|rose, fallsAcross<<1|fell
		rises, falls = fallsAcross|^(down|risesAcross), risesAcross&down
		column++
	}
}
