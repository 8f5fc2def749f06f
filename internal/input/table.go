package input

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A table is delimited text, with its numbers parsed.
type table struct {
	*source
	width  int
	first  []string       // the first row as written
	header bool           // whether that row names the columns
	cells  []float64      // every row, NaN where a cell is text
	text   map[int]string // such cells, by their place in cells
	keys   []string       // the first column as written
	lines  []int          // each row's line
}

// rows returns a function that gives each row with its line, and then io.EOF.
func rows(s *source) func() ([]string, int, error) {
	start, _ := s.Peek(peekBytes)
	firstLine, _, _ := strings.Cut(strings.TrimLeft(string(start), "\r\n"), "\n")
	for _, delimiter := range "\t;," {
		if strings.ContainsRune(firstLine, delimiter) {
			reader := csv.NewReader(s)
			reader.Comma, reader.ReuseRecord, reader.FieldsPerRecord = delimiter, true, -1
			return func() ([]string, int, error) {
				row, err := reader.Read()
				if bad, ok := errors.AsType[*csv.ParseError](err); ok {
					return nil, bad.Line, bad.Err
				} else if err != nil {
					return nil, 0, err
				}
				line, _ := reader.FieldPos(0)
				return row, line, nil
			}
		}
	}
	w := words{source: s}
	return func() ([]string, int, error) {
		for text, ok := w.nextLine(); ok; text, ok = w.nextLine() {
			if strings.Contains(strings.TrimSpace(text), "\r") {
				return nil, w.line, errors.New("found a carriage return within a line, expected lines that end in LF or CRLF")
			}
			if row := strings.Fields(text); len(row) > 0 {
				return row, w.line, nil
			}
		}
		if w.err != nil {
			return nil, w.line, w.err
		}
		return nil, w.line, io.EOF
	}
}

func parseTable(s *source) (*table, error) {
	t, next := &table{source: s, text: map[int]string{}}, rows(s)
	for {
		row, line, err := next()
		switch {
		case err == io.EOF && t.first == nil:
			return nil, s.fault(0, 0, "found nothing, expected rows of numbers")
		case err == io.EOF:
			return t, nil
		case err != nil:
			return nil, s.fault(line, 0, err.Error())
		case !slices.ContainsFunc(row, func(cell string) bool { return strings.TrimSpace(cell) != "" }):
			continue
		case t.first == nil && strings.HasPrefix(row[0], "sep="):
			return nil, s.fault(line, 0, "found a spreadsheet's sep= line, expected the table to start here; remove it")
		case t.first == nil:
			t.first, t.width = slices.Clone(row), len(row)
		case len(row) != t.width:
			return nil, s.fault(line, 0, fmt.Sprintf("found %d cells, expected %d as on line %d", len(row), t.width, t.lines[0]))
		}
		t.lines, t.keys = append(t.lines, line), append(t.keys, strings.Clone(strings.TrimSpace(row[0])))
		for _, cell := range row {
			cell = strings.TrimSpace(cell)
			value, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				if strings.ContainsRune(cell, '\r') {
					return nil, s.fault(line, 0, "found a carriage return within a cell, expected lines that end in LF or CRLF")
				}
				value, t.text[len(t.cells)] = math.NaN(), strings.Clone(cell)
			}
			t.cells = append(t.cells, value)
		}
	}
}

func (t *table) isText(row, column int) bool {
	_, is := t.text[row*t.width+column]
	return is && math.IsNaN(t.cells[row*t.width+column])
}

// isNumeric reports whether a column is meant to hold numbers. A decimal comma counts,
// so that it is refused by name and not passed over as text.
func (t *table) isNumeric(column int) bool {
	from, numbers := min(1, len(t.lines)-1), 0
	for row := from; row < len(t.lines); row++ {
		if !t.isText(row, column) {
			numbers++
		} else if _, err := strconv.ParseFloat(strings.Replace(t.written(row, column), ",", ".", 1), 64); err == nil {
			numbers++
		}
	}
	return 2*numbers >= len(t.lines)-from
}

// findHeader takes the first row for names if no column of numbers starts with one, or
// if the corner is empty before columns counted from 0 or a square of cells, as pandas writes them.
func (t *table) findHeader() {
	t.header = len(t.lines) > 1
	for column := range t.width {
		t.header = t.header && (t.isText(0, column) || !t.isNumeric(column))
	}
	if len(t.lines) > 1 && t.keys[0] == "" && t.width > 1 {
		counted := true
		for column := 1; column < t.width; column++ {
			counted = counted && (t.isText(0, column) || t.cells[column] == float64(column-1))
		}
		t.header = t.header || counted || len(t.lines) == t.width
	}
}

// body returns the range of rows below the header.
func (t *table) body() (from, to int) {
	if t.header {
		return 1, len(t.lines)
	}
	return 0, len(t.lines)
}

func (t *table) written(row, column int) string {
	switch {
	case column == 0:
		return t.keys[row]
	case row == 0:
		return strings.TrimSpace(t.first[column])
	case t.isText(row, column):
		return t.text[row*t.width+column]
	}
	return strconv.FormatFloat(t.cells[row*t.width+column], 'f', -1, 64)
}

// name returns a column's name, or else its position from 1.
func (t *table) name(column int) string {
	if name := t.written(0, column); t.header && name != "" {
		return name
	}
	return strconv.Itoa(column + 1)
}

// find returns the column with a name or at a position from 1, or -1.
func (t *table) find(name string) int {
	for column := range t.width {
		if t.name(column) == name {
			return column
		}
	}
	if position, err := strconv.Atoi(name); err == nil && position >= 1 && position <= t.width {
		return position - 1
	}
	return -1
}

// numbers returns some columns of the body, row by row. Each number must lie from low to high.
func (t *table) numbers(columns []int, what string, low, high float64) ([]float64, error) {
	from, to := t.body()
	all := make([]float64, 0, (to-from)*len(columns))
	for row := from; row < to; row++ {
		for _, column := range columns {
			value := t.cells[row*t.width+column]
			if !(value >= low && value <= high) {
				return nil, t.fault(t.lines[row], column+1, fmt.Sprintf("found %.40q, expected %s", t.written(row, column), what))
			}
			all = append(all, value)
		}
	}
	return all, nil
}
