package guess

import (
	"fmt"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// A Layout is what the sample shows of a table's layout.
type Layout struct {
	// A row has width cells, but may leave out those past least, which are empty in the sample.
	Width, LeastWidth int
	Numeric           []bool         // by column
	Titles            []string       // nil without a header
	FirstDataRow      int            // the first row of data, in the sample
	SizeLine          *cells.Row     // a line above the table that should give its size
	Header            dataset.Header // where the titles come from
	HeaderLine        int            // of a header that is a row
	Remarks           []string       // what was skipped or assumed
}

// FindLayout finds the width of a table, its header, and the row at which its data starts.
func FindLayout(s Sample, spec dataset.Spec) (*Layout, error) {
	h := &Layout{Titles: s.Titles}
	h.measure(s)
	if h.Titles == nil {
		h.Header = dataset.NoHeader
	}
	if h.Titles == nil && spec.Header != "no" {
		if err := h.findHeader(s, spec); err != nil {
			return nil, err
		}
	}
	h.fitTitles(s)
	return h, nil
}

// WithFirstRowAsHeader returns the layout in which the first row of data is the header.
func (h Layout) WithFirstRowAsHeader(s Sample) *Layout {
	row := s.Rows[h.FirstDataRow]
	h.Titles = parse.Names(row.Cells[:min(len(row.Cells), h.Width)])
	h.Header = dataset.HeaderInRow
	h.HeaderLine = row.Line
	h.FirstDataRow++
	h.Remarks = append(slices.Clone(h.Remarks), fmt.Sprintf("line %d read as the header (if it is data, say --header no)", row.Line))
	h.fitTitles(s)
	return &h
}

// RecordedLayout returns the layout that was guessed before, or nil if the sample has no such lines.
func RecordedLayout(s Sample, recorded *dataset.Guesses) *Layout {
	h := &Layout{Titles: s.Titles, Header: recorded.Header, HeaderLine: recorded.HeaderLine, FirstDataRow: s.RowAt(recorded.FirstLine)}
	header := s.RowAt(recorded.HeaderLine)
	inRow := h.Header == dataset.HeaderInRow || h.Header == dataset.HeaderOneShort
	if h.FirstDataRow < 0 || inRow && (header < 0 || header >= h.FirstDataRow) {
		return nil
	}
	h.measure(s)
	skipped := slices.Clone(s.Rows[:h.FirstDataRow])
	switch {
	case inRow:
		h.Titles = parse.Names(s.Rows[header].Cells)
		if h.Header == dataset.HeaderOneShort {
			h.Titles = slices.Insert(h.Titles, 0, "")
		}
		h.Titles = h.Titles[:min(len(h.Titles), h.Width)]
		skipped = slices.Delete(skipped, header, header+1)
	case h.Header == dataset.HeaderInComment:
		h.Titles = parse.Names(s.LastComment)
	}
	h.Remarks = []string{describeTitles(skipped)}
	h.fitTitles(s)
	return h
}

// fitTitles gives every column a title, if any has one, and judges the columns by the rows of data alone.
func (h *Layout) fitTitles(s Sample) {
	h.Width = max(h.Width, len(h.Titles))
	if h.Titles != nil {
		h.Titles = append(h.Titles, make([]string, h.Width-len(h.Titles))...)
	}
	h.classify(s.Rows[h.FirstDataRow:])
}

// describeTitles names the rows above a table that are no part of it, or returns "".
func describeTitles(titles []cells.Row) string {
	if len(titles) == 0 {
		return ""
	}
	return fmt.Sprintf("skipped %s above the table (%.30q)", message.Count(len(titles), "line"), titles[0].Label())
}
