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
	value, ok := parse.Number(cell, r.mark)
	otherMark := '.' + ',' - r.mark
	if ok && bytes.IndexByte(cell, otherMark) >= 0 {
		r.grouped = true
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
	case asPoint && asComma && marked && r.mark == 0:
		return r.Fault(line, column, guess.AskAboutMark([]byte(cell)))
	case asPoint && !asComma && r.mark == ',':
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
	return t.badNumber(t.Line(row), column+1, t.Text(row, column), expected)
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

// values returns a copy of one column.
func (t *table) values(column int, allowed dataset.Range) ([]float64, error) {
	all := make([]float64, t.Height)
	for row := range all {
		all[row] = t.At(row, column)
	}
	return all, t.check([]int{column}, allowed)
}
