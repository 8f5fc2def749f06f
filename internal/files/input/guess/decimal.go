package guess

import (
	"bytes"
	"fmt"

	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// DecimalMark decides between decimal points and commas, from the cells that allow only one.
// Where no cell has either, the mark is 0 and the first one to come decides.
// If only cells like 1,234 show it, undecided is the question to ask.
func DecimalMark(s Sample, flag string) (mark byte, undecided *message.Error, hint string) {
	switch {
	case s.Typed, flag == "point":
		return '.', nil, ""
	case flag == "comma":
		return ',', nil, ""
	}
	var points, commas, eitherPoint int
	var eitherComma *message.Error // such as 1,234
	for _, row := range s.Rows {
		for at, cell := range row.Cells {
			if !bytes.ContainsAny(cell, ".,") {
				continue
			}
			_, asPoint := parse.Number(cell, '.')
			_, asComma := parse.Number(cell, ',')
			switch {
			case asPoint && !asComma:
				points++
			case asComma && !asPoint:
				commas++
			case asPoint && bytes.IndexByte(cell, '.') >= 0:
				eitherPoint++
			case asPoint && eitherComma == nil:
				eitherComma = &message.Error{File: s.FileName, Line: row.Line, Column: at + 1, Reason: AskAboutMark(cell)}
			}
		}
	}
	switch {
	case commas > points, points == 0 && eitherComma != nil && eitherPoint == 0 && s.Delimiter == ';':
		return ',', nil, ""
	case points == 0 && eitherComma != nil:
		return 0, eitherComma, ""
	case points == 0 && eitherPoint > 0 && s.Delimiter == ';':
		return '.', nil, "if a point as in 1.234 marks thousands, say --decimal comma"
	case points+eitherPoint > 0:
		return '.', nil, ""
	}
	return 0, nil, ""
}

// MarkOfCell returns the decimal mark that a cell with a point or a comma shows, or 0 if it settles nothing.
// It is for files whose sample showed none. inDoubt says that the sample had a cell like 1,234.
func MarkOfCell(cell []byte, delimiter byte, inDoubt bool) byte {
	_, asPoint := parse.Number(cell, '.')
	_, asComma := parse.Number(cell, ',')
	hasComma := bytes.IndexByte(cell, ',') >= 0
	switch {
	case !asPoint && !asComma:
		return 0
	case !asPoint, asComma && hasComma && delimiter == ';' && !inDoubt:
		return ','
	case asComma && (hasComma || inDoubt):
		return 0
	}
	return '.'
}

// AskAboutMark words the question about a cell such as 1,234.
func AskAboutMark(cell []byte) string {
	return fmt.Sprintf("found %.40q, whose comma may mark decimals or thousands; say --decimal comma or --decimal point", cell)
}

// MarkInText decides what a comma is in the text cells of a workbook or a Parquet file, whose true numbers have none.
// The mark is 0 if no cell shows it.
func MarkInText(s Sample, flag string) (mark byte) {
	switch flag {
	case "point":
		return '.'
	case "comma":
		return ','
	}
	for _, row := range s.Rows {
		for _, cell := range row.Cells {
			if mark == 0 && bytes.IndexByte(cell, ',') >= 0 {
				mark = MarkOfCell(cell, 0, true)
			}
		}
	}
	return mark
}
