package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/pile"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// readBody returns the label of the last row.
func (t *table) readBody(h *guess.Layout) (lastLabel string, err error) {
	var numbers pile.Pile[float64]
	t.reserve(&numbers)
	var label []byte
	var notes []cells.Row // below the table, unless data follows
	var clean []float64   // one row for the fast path, if the table holds nothing but numbers
	if t.NextNumbers != nil && !slices.ContainsFunc(t.Columns, func(c frame.Column) bool { return c.Slot < 0 || cmp.Or(c.Names, c.KeyText) != nil }) {
		clean = make([]float64, t.Slots)
	}
	t.NeedsNoText = make([]bool, t.fileWidth)
	for at, c := range t.Columns[:t.fileWidth] {
		t.NeedsNoText[at] = c.Slot >= 0 && cmp.Or(c.Names, c.KeyText) == nil && len(t.packed) == 0 && !t.sample.HoldsSeries
	}
	blanks := 0
	for row := range t.from(h.FirstDataRow) {
		if (row.Blanks > 0 || notes != nil) && guess.IsNote(t.Frame, row) && !t.holdsPacked(row) {
			notes = append(notes, row.Clone())
			if len(notes) < 100 {
				continue
			}
		}
		if notes != nil {
			return "", t.Fault(notes[0].Line, 0, message.Found(string(notes[0].Label()), "a row of the table"))
		}
		if t.sample.HoldsSeries {
			if err := t.keepTail(row); err != nil {
				return "", err
			}
		} else if !h.Fits(row) && !(len(row.Cells) < h.LeastWidth && guess.IsTotalLabel(string(row.Label()))) {
			return "", t.badWidth(row, h)
		}
		if t.Height > 0 {
			blanks += row.Blanks
		}
		if err := t.unpack(row); err != nil {
			return "", err
		}
		t.addRow(row, &numbers)
		label = append(label[:0], row.Label()...)
		if clean != nil && row.Line >= t.sample.Rows[len(t.sample.Rows)-1].Line && t.addCleanRows(clean, &numbers) {
			label = label[:0]
		}
	}
	if blanks > 0 {
		t.Remark("skipped " + message.Count(blanks, "empty row"))
	}
	if notes != nil {
		t.Remark(fmt.Sprintf("skipped %s below the table (%.30q)", message.Count(len(notes), "line"), notes[0].Label()))
	}
	if t.Err != nil {
		return "", t.Err
	}
	t.Numbers = numbers.Join()
	for _, c := range t.Columns {
		cmp.Or(c.Names, c.KeyText).Finish()
	}
	return string(label), nil
}

// reserve takes the memory for the numbers at once, where their count has a bound that fits the memory allowed.
// Numbers that may be bits are packed instead.
func (t *table) reserve(numbers *pile.Pile[float64]) {
	const fewSlots = 8 // packing so few saves little
	if t.Spec.KeepsBits() && t.Slots > fewSlots {
		t.Bits = frame.NewBits(t.Slots)
	} else if t.MostNumbers != nil {
		if most := t.MostNumbers(t.Slots); 8*most <= min(t.Memory.Limit(8*most), source.MostPackedBytes) {
			numbers.Reserve(most)
		}
	}
}

func (t *table) badWidth(row *cells.Row, h *guess.Layout) error {
	reason := fmt.Sprintf("found %s, expected %d as in the other rows", message.Count(len(row.Cells), "cell"), max(h.LeastWidth, min(h.Width, len(row.Cells))))
	switch {
	case t.Height == 0 && !t.HasHeader:
		reason += fmt.Sprintf("; if this is a title, say --skip %d", row.Line)
	case t.Delimiter == ',' && t.mark != '.' && len(row.Cells) <= 2 && row.HasNumber():
		reason += "; if commas mark decimals, say --decimal comma"
	}
	if t.Spec.Metric == dataset.Euclidean && t.Spec.MayBe("points") && !t.Spec.HoldsAmounts && row.HasNumber() {
		reason += "; for series of unequal lengths, say --metric dtw"
	}
	return t.Fault(row.Line, 0, reason)
}

// addCleanRows takes rows for as long as they are plain numbers, and reports whether there were any.
func (t *table) addCleanRows(values []float64, numbers *pile.Pile[float64]) bool {
	before := t.Height
	for line, ok := t.NextNumbers(values, t.mark); ok; line, ok = t.NextNumbers(values, t.mark) {
		t.Claim(int64(t.addNumbers(values, numbers) + t.NoteLine(line)))
		t.Height++
	}
	return t.Height > before
}

func (t *table) addRow(row *cells.Row, numbers *pile.Pile[float64]) {
	size := t.NoteLine(row.Line)
	t.rowNumbers = t.rowNumbers[:0]
	if row.StartsWithHash {
		t.hashedRows++
	}
	for at := range t.fileWidth {
		c, cell := &t.Columns[at], row.Cell(at)
		if c.Slot >= 0 {
			value, ok := row.StoredNumber(at)
			if !ok {
				value, ok = t.number(cell)
			}
			if !ok {
				value = math.NaN()
				c.NoteOdd(t.Height, cell)
			}
			t.rowNumbers = append(t.rowNumbers, value)
		} else if len(cell) > 0 {
			c.Filled = true
		}
		if text := cmp.Or(c.Names, c.KeyText); text != nil {
			size += text.Add(cell)
		}
	}
	t.addParts()
	t.Height++
	t.Claim(int64(size + t.addNumbers(t.rowNumbers, numbers)))
}

// addNumbers keeps a row's numbers, and returns the memory that this takes.
func (t *table) addNumbers(row []float64, numbers *pile.Pile[float64]) int {
	if t.Bits != nil {
		return t.Bits.Add(row)
	}
	for _, value := range row {
		numbers.Add(value)
	}
	return 8 * len(row)
}
