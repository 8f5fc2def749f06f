package table

import (
	"bytes"
	"fmt"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// number reads a cell with the file's decimal mark.
func (r *rows) number(cell []byte) (float64, bool) {
	if r.mark == 0 {
		return r.numberBeforeMark(cell)
	}
	if value, ok := parse.Plain(cell, r.mark); ok {
		return value, true
	}
	if r.Typed && r.textMark != '.' && !r.FirstEdition && bytes.IndexByte(cell, ',') >= 0 {
		return r.numberStoredAsText(cell)
	}
	value, ok := parse.Number(cell, r.mark)
	otherMark := '.' + ',' - r.mark
	if ok && bytes.IndexByte(cell, otherMark) >= 0 {
		r.grouped = true
	}
	return value, ok
}

// numberStoredAsText reads a cell with a comma, in a format whose true numbers have none.
func (r *rows) numberStoredAsText(cell []byte) (float64, bool) {
	if r.textMark == 0 {
		r.textMark = guess.MarkOfCell(cell, 0, true)
	}
	if r.textMark == 0 {
		return 0, false
	}
	value, ok := parse.Number(cell, r.textMark)
	if ok && r.textMark == ',' && r.Revise() {
		r.Remark("decimal commas in numbers stored as text")
	}
	return value, ok
}

// numberBeforeMark reads a cell while the decimal mark is unknown, and lets the cell settle it.
func (r *rows) numberBeforeMark(cell []byte) (float64, bool) {
	if value, ok := parse.Plain(cell, '.'); ok && bytes.IndexByte(cell, '.') < 0 {
		return value, true
	}
	if !bytes.ContainsAny(cell, ".,") {
		return parse.Number(cell, '.')
	}
	r.mark = guess.MarkOfCell(cell, r.Delimiter, r.undecided != nil)
	if r.mark == 0 {
		return 0, false
	}
	return r.number(cell)
}

// badNumber says what is wrong with a cell that should be a number.
func (r *rows) badNumber(line, column int, cell, expected string) error {
	_, asPoint := parse.Number([]byte(cell), '.')
	_, asComma := parse.Number([]byte(cell), ',')
	marked := bytes.ContainsAny([]byte(cell), ".,")
	switch {
	case asPoint && asComma && marked && r.undecided != nil:
		return r.undecided
	case asPoint && asComma && marked && (r.mark == 0 || r.Typed):
		return r.Fault(line, column, guess.AskAboutMark([]byte(cell)))
	case asPoint && !asComma && (r.mark == ',' || r.textMark == ','):
		expected = "a decimal comma as in other cells"
	case asComma && !asPoint && r.mark == '.':
		expected = "a decimal point as in other cells"
	}
	return r.Fault(line, column, message.Found(cell, expected))
}

func (r *rows) remarkOnMarks() {
	if r.mark == ',' {
		r.Remark("decimal commas")
	}
	if r.grouped {
		r.Remark(map[byte]string{'.': "1,000", ',': "1.000"}[r.mark] + " read as a thousand")
	}
}

func (t *table) badCell(row, column int, expected string) error {
	if row == 0 && !t.HasHeader && t.Columns[column].FirstText.IsAt(0) {
		expected += fmt.Sprintf("; if this line is a header, say --header yes, and if a title, --skip %d", t.Line(0))
	}
	return t.badNumber(t.Line(row), t.fileColumn(column)+1, t.Text(row, column), expected)
}

// check reports the first cell of some columns that is out of range.
func (t *table) check(columns []int, allowed dataset.Range) error {
	for row := range t.Height {
		for _, column := range columns {
			if !allowed.Holds(t.At(row, column)) {
				return t.badCell(row, column, allowed.Expected)
			}
		}
	}
	return nil
}

// clearNegativeNoise sets to 0 the cells of a matrix that rounding has left just below it.
func (t *table) clearNegativeNoise(columns []int) {
	if t.Spec.Similarity != nil {
		return
	}
	distance := t.Distances(columns)
	for row := range t.Height {
		for at, column := range columns {
			if t.At(row, column) < 0 && distance(row, at) == 0 && t.Revise() {
				t.Numbers[row*t.Slots+t.Columns[column].Slot] = 0
				t.Remark("rounding noise below 0 counts as 0")
			}
		}
	}
}

// values returns a copy of one column.
func (t *table) values(column int, allowed dataset.Range) ([]float64, error) {
	all := make([]float64, t.Height)
	for row := range all {
		all[row] = t.At(row, column)
	}
	return all, t.check([]int{column}, allowed)
}
