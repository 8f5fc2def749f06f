package guess

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// measure takes the width that most rows with numbers have.
func (h *Layout) measure(s Sample) {
	data := slices.DeleteFunc(slices.Clone(s.Rows), func(row cells.Row) bool { return !row.HasNumber() })
	if len(data) == 0 {
		data = s.Rows
	}
	votes := map[int]int{}
	for _, row := range data {
		n := len(row.Cells)
		votes[n]++
		if votes[n] > votes[h.Width] || votes[n] == votes[h.Width] && n > h.Width {
			h.Width = n
		}
	}
	for _, row := range data {
		if len(row.Cells) == h.Width {
			h.LeastWidth = max(h.LeastWidth, row.Filled())
		}
	}
	if s.Typed || s.IsRagged() {
		for _, row := range s.Rows {
			h.Width = max(h.Width, len(row.Cells))
		}
		h.LeastWidth = 0
	}
	h.classify(data)
}

// Fits reports whether a row is as wide as the table.
func (h *Layout) Fits(row *cells.Row) bool {
	return len(row.Cells) >= h.LeastWidth && row.Filled() <= h.Width
}

// classify takes a column for numbers if at least half of its values are.
func (h *Layout) classify(data []cells.Row) {
	numbers := make([]int, h.Width)
	texts := make([]int, h.Width)
	for _, row := range data {
		for at, cell := range row.Cells {
			if at >= h.Width || len(row.Cells) < h.LeastWidth {
				break
			} else if parse.IsNumber(cell) {
				numbers[at]++
			} else if !parse.IsMissing(cell) {
				texts[at]++
			}
		}
	}
	h.Numeric = make([]bool, h.Width)
	for at := range h.Numeric {
		h.Numeric[at] = numbers[at] > 0 && numbers[at] >= texts[at]
	}
}

// tally counts what a row holds in the columns of numbers. An empty corner does not count.
func (h *Layout) tally(row *cells.Row, corner int) (numbers, texts, all int) {
	for at, numeric := range h.Numeric {
		cell := row.Cell(at)
		if !numeric || at == corner && len(cell) == 0 {
			continue
		}
		all++
		if parse.IsNumber(cell) {
			numbers++
		} else if !parse.IsMissing(cell) {
			texts++
		}
	}
	return numbers, texts, all
}

// isData reports whether a row has two numbers where the table has them, or one if the table has no more.
func (h *Layout) isData(row *cells.Row, corner int) bool {
	numbers, _, all := h.tally(row, corner)
	return h.Fits(row) && numbers > 0 && numbers >= min(2, all)
}

// isHeader reports whether a row has mostly text, and no number, above the columns of numbers.
func (h *Layout) isHeader(row *cells.Row, corner int) bool {
	numbers, texts, all := h.tally(row, corner)
	return h.Fits(row) && numbers == 0 && (2*texts > all || all == 0)
}

// findHeader sorts the rows above the data into titles, a header and units.
func (h *Layout) findHeader(s Sample, spec dataset.Spec) error {
	sampled, corner := s.Rows, s.Margin
	data := slices.IndexFunc(sampled, func(row cells.Row) bool { return h.isData(&row, corner) })
	if data < 0 {
		data = 1
	}
	header := data - 1
	for header >= 0 && !h.isHeader(&sampled[header], corner) {
		header--
	}
	if header > 0 && sampled[header].Blanks == 0 && h.isHeader(&sampled[header-1], corner) && isComplete(&sampled[header-1], corner) {
		header-- // the row below is units, or else a bad row that must be reported
	}
	if header < 0 {
		return h.findOddHeader(s, spec, data)
	}
	h.takeHeader(s, header, sampled[header].Cells)
	if h.FirstDataRow < data && h.isUnits(&sampled[h.FirstDataRow]) {
		h.Remarks = append(h.Remarks, fmt.Sprintf("skipped line %d, of units", sampled[h.FirstDataRow].Line))
		h.FirstDataRow++
	}
	return nil
}

// findOddHeader looks for a header that is short of its corner, made of numbers, or in a comment.
func (h *Layout) findOddHeader(s Sample, spec dataset.Spec, data int) error {
	sampled := s.Rows
	h.FirstDataRow = slices.IndexFunc(sampled[:data], func(row cells.Row) bool {
		numbers, texts, _ := h.tally(&row, s.Margin)
		return h.Fits(&row) && (numbers > 0 || texts == 0 && row.Filled() > s.Margin+1)
	})
	if h.FirstDataRow < 0 {
		h.FirstDataRow = data
	}
	body := sampled[h.FirstDataRow:]
	above := h.FirstDataRow - 1
	switch {
	case len(body) == 0:
		h.FirstDataRow = 0
	case above >= 0 && len(sampled[above].Cells) == h.LeastWidth-1 && lacksCorner(&sampled[above], body):
		h.takeHeader(s, above, slices.Insert(slices.Clone(sampled[above].Cells), 0, nil)) // as R's write.table has it
		h.Header = dataset.HeaderOneShort
	case spec.Header == "yes" || len(body) > 1 && !s.IsRagged() && isHeaderOfNumbers(&body[0], body[1:], s.Margin, spec):
		h.takeHeader(s, h.FirstDataRow, body[0].Cells)
		h.Remarks = append(h.Remarks, fmt.Sprintf("line %d read as the header", body[0].Line))
	case above >= 0 && s.Delimiter != ' ' && body[0].Blanks == 0 && sampled[above].Filled() > 1 && !h.Fits(&sampled[above]) && !sampled[above].HasNumber():
		return s.fault(sampled[above].Line, 0, fmt.Sprintf("found %s, expected %d as in the rows below; if this is no header, say --skip %d",
			message.Count(sampled[above].Filled(), "title"), h.LeastWidth, sampled[above].Line))
	default:
		h.takeTitles(sampled[:h.FirstDataRow])
		if h.isCommentedHeader(s, spec) {
			h.Titles = parse.Names(s.LastComment)
			h.Header = dataset.HeaderInComment
		}
	}
	return nil
}

func (h *Layout) takeHeader(s Sample, at int, cells [][]byte) {
	h.Titles = parse.Names(cells[:min(len(cells), h.Width)])
	h.Header = dataset.HeaderInRow
	h.HeaderLine = s.Rows[at].Line
	h.FirstDataRow = at + 1
	h.takeTitles(s.Rows[:at])
}

// takeTitles skips rows. One of numbers alone is kept, to be checked against the table's size.
func (h *Layout) takeTitles(above []cells.Row) {
	var titles []cells.Row
	for at, row := range above {
		switch {
		case h.SizeLine == nil && row.HasNumber() && !slices.ContainsFunc(row.Cells, parse.IsText):
			h.SizeLine = &above[at]
		case h.Titles == nil && h.isDamagedRow(row):
			h.FirstDataRow = at // to be reported as a bad row
			return
		default:
			titles = append(titles, row)
		}
	}
	h.Remarks = append(h.Remarks, describeTitles(titles))
}

// isDamagedRow reports whether a row of the wrong width is data all the same: half numbers
// that stand where other rows' do, as many numbers as they have, or numbers with another delimiter.
func (h *Layout) isDamagedRow(row cells.Row) bool {
	words := bytes.FieldsFunc(row.Label(), func(r rune) bool { return strings.ContainsRune(" \t,;|", r) })
	numbers, _, all := h.tally(&row, -1)
	anywhere := len(slices.DeleteFunc(slices.Clone(row.Cells), func(cell []byte) bool { return !parse.IsNumber(cell) }))
	return numbers > 0 && 2*numbers >= row.Filled() || anywhere >= max(2, all) || len(words) > 1 && !slices.ContainsFunc(words, parse.IsText)
}

// lacksCorner reports whether a row that is one cell short is a header with no title for the rows' names.
func lacksCorner(short *cells.Row, body []cells.Row) bool {
	if short.HasNumber() && !startAlike(short.Cells, cells.Column(body, 0)) && !(len(short.Cells) > 2 && isCounted(short.Cells)) {
		return false
	}
	return namesRows(short.Cells, body)
}

// isComplete reports whether every column after the corner has a title of its own.
func isComplete(row *cells.Row, corner int) bool {
	seen := map[string]bool{}
	for _, cell := range row.Cells[min(corner+1, row.Filled()):row.Filled()] {
		if len(cell) == 0 || seen[string(cell)] {
			return false
		}
		seen[string(cell)] = true
	}
	return true
}

// isUnits knows a row of units by its brackets, or by its having no name where other rows do.
func (h *Layout) isUnits(row *cells.Row) bool {
	bracketed := true
	nameless := slices.Contains(h.Numeric, false)
	for at, cell := range row.Cells {
		if len(cell) > 0 && string(cell) != "-" {
			bracketed = bracketed && bytes.ContainsAny(cell[:1], "([")
			nameless = nameless && at < h.Width && h.Numeric[at]
		}
	}
	return !row.HasNumber() && (nameless || bracketed && slices.ContainsFunc(row.Cells, parse.IsText))
}

// isCommentedHeader takes "# x y", as NumPy writes it, but not any comment with the right number of words.
func (h *Layout) isCommentedHeader(s Sample, spec dataset.Spec) bool {
	if s.Comments == 0 || len(s.LastComment) != h.LeastWidth || slices.ContainsFunc(s.LastComment, parse.IsNumber) {
		return false
	}
	return s.Delimiter != ' ' || slices.ContainsFunc(parse.Names(s.LastComment), func(title string) bool {
		return coordinateTitle(title) || title == spec.ID || title == spec.Weights || title != "" && title == spec.Demand || slices.Contains(spec.Columns, title)
	})
}
