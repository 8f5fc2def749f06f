// Package report writes results for people and for spreadsheets. Names come
// from the user's files, so everything here keeps them plain text.
package report

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"
	"github.com/rivo/uniseg"
)

// Harmless spells out, as in Go source, the characters that would steer a
// terminal, reorder a line or break an XML file.
func Harmless(text string) string {
	var safe strings.Builder
	for _, r := range text {
		const nonJoiner, joiner = '\u200c', '\u200d' // Persian and Indic names need these
		if unicode.IsGraphic(r) || r == nonJoiner || r == joiner {
			safe.WriteRune(r)
		} else {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return safe.String()
}

// Short is Harmless, cut to at most the given number of characters.
func Short(text string, most int) string {
	if runes := []rune(Harmless(text)); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return Harmless(text)
}

// Count gives "1 client" or "2,000 clients".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

// Number gives seven significant digits, or all those before the point.
func Number(x float64) string {
	if x == 0 {
		return "0"
	}
	if size := math.Abs(x); !(size >= 1e-4 && size < 1e15) {
		return strconv.FormatFloat(x, 'g', 7, 64)
	}
	decimals := max(0, 6-int(math.Floor(math.Log10(math.Abs(x)))))
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'f', decimals, 64), 64)
	return humanize.Commaf(rounded)
}

// Percent gives a gap to two digits, rounded up so that "at most" stays true.
func Percent(gap float64) string {
	percent := 100 * gap
	switch {
	case !(percent < 1e9):
		return "unknown"
	case percent < 1e-7:
		return "0%"
	}
	decimals := max(0, 1-int(math.Floor(math.Log10(percent))))
	scale := math.Pow10(decimals)
	return humanize.Commaf(math.Ceil(percent*scale*(1-1e-15))/scale) + "%"
}

// A table is rows of cells under a header. The nameColumn, which may be −1, is aligned left and the others right.
type table struct {
	rows       [][]string
	nameColumn int
}

// String aligns by width on screen, which text/tabwriter gets wrong for Chinese or accents.
func (t table) String() string {
	widths := make([]int, len(t.rows[0]))
	for _, row := range t.rows {
		for column, cell := range row {
			widths[column] = max(widths[column], uniseg.StringWidth(cell))
		}
	}
	var text strings.Builder
	for _, row := range t.rows {
		cells := make([]string, len(row))
		for column, cell := range row {
			padding := strings.Repeat(" ", widths[column]-uniseg.StringWidth(cell))
			cells[column] = padding + cell
			if column == t.nameColumn {
				cells[column] = cell + padding
			}
		}
		text.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
	return text.String()
}
