package guess

import (
	"bytes"
	"regexp"
	"slices"
	"sync"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/packed"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// PackedColumn says whether most values of a column are lists or points, and how many numbers each has.
// That is the most common length, or the greatest among series.
func PackedColumn(body []cells.Row, column int, series bool) (kind packed.Kind, width int) {
	votes := map[int]int{}
	found, others := 0, 0
	var numbers []float64
	for _, row := range body {
		var its packed.Kind
		numbers, its = packed.Parse(numbers[:0], row.Cell(column))
		switch length := len(numbers); {
		case its != packed.None && length > 1:
			kind = its
			found++
			votes[length]++
			if series && length > width || !series && votes[length] > votes[width] {
				width = length
			}
		case its == packed.None && !parse.IsMissing(row.Cell(column)):
			others++
		}
	}
	if found <= others {
		return packed.None, 0
	}
	return kind, width
}

// HasPlainPlace reports whether some columns of plain numbers are titled as a place, so that lists and WKT are not needed.
func HasPlainPlace(t *frame.Frame, columns []int) bool {
	return PlaceColumns(t, columns) != nil || titledPair(t, columns, northTitle, eastTitle) != nil
}

// TitledAsPlace reports whether two titles are a latitude's and a longitude's, in either order.
func TitledAsPlace(titles []string) bool {
	return len(titles) == 2 && (latitudeWord(titles[0]) && longitudeWord(titles[1]) || latitudeWord(titles[1]) && longitudeWord(titles[0]))
}

// LatitudeComesFirst reports whether two coordinates are titled as north and then east.
func LatitudeComesFirst(titles []string) bool {
	return len(titles) == 2 && (latitudeWord(titles[0]) || northWord(titles[0]) || northTitle(titles[0])) &&
		(longitudeWord(titles[1]) || eastWord(titles[1]) || eastTitle(titles[1]))
}

// WithPackedAsNumbers returns a sample whose lists and points are each a 0, if it has no other numbers by which to find its header.
func (s Sample) WithPackedAsNumbers() Sample {
	if slices.ContainsFunc(s.Rows, func(row cells.Row) bool { return row.HasNumber() }) {
		return s
	}
	s.Rows = slices.Clone(s.Rows)
	for at := range s.Rows {
		row := &s.Rows[at]
		row.Cells = slices.Clone(row.Cells)
		for column, cell := range row.Cells {
			if numbers, kind := packed.Parse(nil, cell); kind != packed.None && len(numbers) != 1 {
				row.Cells[column] = []byte("0")
			}
		}
	}
	return s
}

// packedInText matches a list or a WKT point at the start of a cell, with its quotes.
// NumPy wraps a long list over lines, and it may go on past the first ones.
var packedInText = sync.OnceValue(func() *regexp.Regexp {
	const number = `([-+\d.eE]+|nan|NaN|null)`
	return regexp.MustCompile(`(^|[\n\t,;| ])"?((?i:(srid=\d+;)?point ?[zm]* ?)|array\(|c)?[\[({] *` + number + `([, \n]+` + number + `)+ *([\])}]\)?"?|,?\n$)`)
})

// DelimiterAroundPacked is [Delimiter] for lines whose lists and points hold commas and spaces of their own.
func DelimiterAroundPacked(first []lines.Line, form dataset.Form) byte {
	if !slices.ContainsFunc(first, func(line lines.Line) bool { return bytes.ContainsAny(line.Text, "[({") }) {
		return Delimiter(first, form)
	}
	var text []byte
	for _, line := range first {
		text = append(append(text, line.Text...), '\n')
	}
	var masked []lines.Line
	found, alone := 0, 0 // the lines that have such a cell, and those that have nothing else
	for line := range bytes.Lines(packedInText().ReplaceAll(text, []byte("${1}\x00"))) {
		if bytes.IndexByte(line, 0) >= 0 {
			found++
		}
		if string(parse.Trim(line)) == "\x00" {
			alone++
		}
		line = bytes.ReplaceAll(bytes.TrimSuffix(line, []byte("\n")), []byte{0}, []byte("0"))
		masked = append(masked, lines.Line{Text: line, Number: len(masked) + 1})
	}
	switch {
	case 2*found < len(masked):
		return Delimiter(first, form)
	case alone == found:
		return '\t'
	}
	return Delimiter(masked, form)
}
