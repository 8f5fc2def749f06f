package input

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
)

func readTable(r *rows, spec Spec) (*table, error) {
	h, err := findHead(r, spec)
	if err != nil {
		return nil, err
	}
	t := &table{rows: r, spec: spec, header: h.titles != nil}
	if err := t.planColumns(h); err != nil {
		return nil, err
	}
	lastLabel, err := t.readBody(h)
	if err != nil {
		return nil, err
	}
	if t.height == 0 {
		return nil, t.fault(0, 0, "found a header and no rows, expected rows of numbers")
	}
	t.dropTotals(lastLabel)
	r.remarkOnForm()
	return t, t.checkSizes(h.sizes)
}

// readBody returns the label of the last row.
func (t *table) readBody(h *head) (lastLabel string, err error) {
	var numbers pile[float64]
	t.reserve(&numbers)
	var label []byte
	var notes []row     // below the table, unless data follows
	var clean []float64 // room for a row, if the table holds nothing but numbers
	if t.readNumbers != nil && !slices.ContainsFunc(t.columns, func(c column) bool { return c.slot < 0 || cmp.Or(c.names, c.keys) != nil }) {
		clean = make([]float64, t.slots)
	}
	blanks := 0
	for row := range t.from(h.body) {
		if (row.blanks > 0 || notes != nil) && t.isNote(row) {
			if notes = append(notes, row.clone()); len(notes) < 100 {
				continue
			}
		}
		if notes != nil {
			return "", t.fault(notes[0].line, 0, foundText(string(notes[0].label()), "a row of the table"))
		}
		if !h.fits(row) && !(len(row.cells) < h.least && totalLabel(string(row.label()))) {
			return "", t.badWidth(row, h)
		}
		if t.height > 0 {
			blanks += row.blanks
		}
		t.addRow(row, &numbers)
		label = append(label[:0], row.label()...)
		if clean != nil && row.line >= t.sample[len(t.sample)-1].line && t.addCleanRows(clean, &numbers) {
			label = label[:0]
		}
	}
	if blanks > 0 {
		t.remark("skipped " + count(blanks, "empty row"))
	}
	if notes != nil {
		t.remark(fmt.Sprintf("skipped %s below the table (%.30q)", count(len(notes), "line"), notes[0].label()))
	}
	if t.err != nil {
		return "", t.err
	}
	t.cells = numbers.join()
	for _, c := range t.columns {
		cmp.Or(c.names, c.keys).finish()
	}
	return string(label), nil
}

// reserve takes the memory for the numbers at once, where their count has a bound that fits the room.
func (t *table) reserve(numbers *pile[float64]) {
	if t.mostNumbers != nil {
		if most := t.mostNumbers(t.slots); 8*most <= min(t.room.limit(8*most), packedRoom) {
			numbers.last = make([]float64, 0, most)
		}
	}
}

// isNote reports whether a row is text that stands apart from the table, such as its source.
func (t *table) isNote(row *row) bool {
	oneText := row.filled() <= t.margin+1 || t.delimiter == ' '
	return t.height > 0 && len(t.columns) > 1 && oneText && isText(row.label()) && !row.hasNumber()
}

func (t *table) badWidth(row *row, h *head) error {
	reason := fmt.Sprintf("found %s, expected %d as in the other rows", count(len(row.cells), "cell"), max(h.least, min(h.width, len(row.cells))))
	switch {
	case t.height == 0 && !t.header:
		reason += fmt.Sprintf("; if this is a title, say --skip %d", row.line)
	case t.delimiter == ',' && t.mark != '.' && len(row.cells) <= 2 && row.hasNumber():
		reason += "; if commas mark decimals, say --decimal comma"
	}
	return t.fault(row.line, 0, reason)
}

// addCleanRows takes rows for as long as they are plain numbers, and reports whether there were any.
func (t *table) addCleanRows(values []float64, numbers *pile[float64]) bool {
	before := t.height
	for line, ok := t.readNumbers(values); ok; line, ok = t.readNumbers(values) {
		for _, value := range values {
			numbers.add(value)
		}
		t.take(int64(8*len(values) + t.noteLine(line)))
		t.height++
	}
	return t.height > before
}

// noteLine records the line of the row to come, and returns the memory that this takes.
func (t *table) noteLine(line int) int {
	if last := len(t.jumps) - 1; last >= 0 && line-t.jumps[last].line == t.height-t.jumps[last].row {
		return 0
	}
	t.jumps = append(t.jumps, jump{t.height, line})
	return 32
}

func (t *table) addRow(row *row, numbers *pile[float64]) {
	size := 8*t.slots + t.noteLine(row.line)
	if row.hash {
		t.hashedRows++
	}
	for at := range t.columns {
		c, cell := &t.columns[at], row.cell(at)
		if c.slot >= 0 {
			value, ok := t.number(cell)
			if !ok {
				value = math.NaN()
				c.noteOdd(t.height, cell)
			}
			numbers.add(value)
		} else if len(cell) > 0 {
			c.filled = true
		}
		if text := cmp.Or(c.names, c.keys); text != nil {
			size += text.add(cell)
		}
	}
	t.height++
	t.take(int64(size))
}

func (c *column) noteOdd(row int, cell []byte) {
	if c.nan == nil && bytes.EqualFold(bytes.TrimLeft(cell, "-"), []byte("nan")) {
		c.nan = &oddCell{row, string(cell)}
	}
	if !isMissing(cell) {
		if c.text == nil {
			c.text = &oddCell{row, fmt.Sprintf("%.60s", cell)}
		}
	} else if c.missingCount++; len(c.missing) < 2 {
		c.missing = append(c.missing, oddCell{row, string(cell)})
	}
}
