package input

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A head is what the sample shows of a table's layout.
type head struct {
	// A row has width cells, but may leave out those past least, which are empty in the sample.
	width, least int
	numeric      []bool   // by column
	titles       []string // nil without a header
	body         int      // the first row of data, in the sample
	sizes        *row     // a line above the table that should give its size
}

func findHead(r *rows, spec Spec) (*head, error) {
	h := &head{titles: r.titles}
	h.measure(r)
	if h.titles == nil && spec.Header != "no" {
		if err := h.findHeader(r, spec); err != nil {
			return nil, err
		}
	}
	h.width = max(h.width, len(h.titles))
	if h.titles != nil {
		h.titles = append(h.titles, make([]string, h.width-len(h.titles))...)
	}
	h.classify(r.sample[h.body:])
	return h, nil
}

// measure takes the width that most rows with numbers have.
func (h *head) measure(r *rows) {
	data := slices.DeleteFunc(slices.Clone(r.sample), func(row row) bool { return !row.hasNumber() })
	if len(data) == 0 {
		data = r.sample
	}
	votes := map[int]int{}
	for _, row := range data {
		n := len(row.cells)
		if votes[n]++; votes[n] > votes[h.width] || votes[n] == votes[h.width] && n > h.width {
			h.width = n
		}
	}
	for _, row := range data {
		if len(row.cells) == h.width {
			h.least = max(h.least, row.filled())
		}
	}
	if r.typed {
		for _, row := range r.sample {
			h.width = max(h.width, len(row.cells))
		}
		h.least = 0
	}
	h.classify(data)
}

func (h *head) fits(row *row) bool { return len(row.cells) >= h.least && row.filled() <= h.width }

// classify takes a column for numbers if at least half of its values are.
func (h *head) classify(data []row) {
	numbers, texts := make([]int, h.width), make([]int, h.width)
	for _, row := range data {
		for at, cell := range row.cells {
			if at >= h.width || len(row.cells) < h.least {
				break
			} else if isNumber(cell) {
				numbers[at]++
			} else if !isMissing(cell) {
				texts[at]++
			}
		}
	}
	h.numeric = make([]bool, h.width)
	for at := range h.numeric {
		h.numeric[at] = numbers[at] > 0 && numbers[at] >= texts[at]
	}
}

// tally counts what a row holds in the columns of numbers. An empty corner does not count.
func (h *head) tally(row *row, corner int) (numbers, texts, all int) {
	for at, numeric := range h.numeric {
		cell := row.cell(at)
		if !numeric || at == corner && len(cell) == 0 {
			continue
		}
		if all++; isNumber(cell) {
			numbers++
		} else if !isMissing(cell) {
			texts++
		}
	}
	return numbers, texts, all
}

func (h *head) isData(row *row, corner int) bool {
	numbers, _, all := h.tally(row, corner)
	return h.fits(row) && numbers > 0 && numbers >= min(2, all)
}

func (h *head) isHeader(row *row, corner int) bool {
	numbers, texts, all := h.tally(row, corner)
	return h.fits(row) && numbers == 0 && (2*texts > all || all == 0)
}

// findHeader sorts the rows above the data into titles, a header and units.
func (h *head) findHeader(r *rows, spec Spec) error {
	sample, corner := r.sample, r.margin
	data := slices.IndexFunc(sample, func(row row) bool { return h.isData(&row, corner) })
	if data < 0 {
		data = 1
	}
	header := data - 1
	for header >= 0 && !h.isHeader(&sample[header], corner) {
		header--
	}
	if header > 0 && sample[header].blanks == 0 && h.isHeader(&sample[header-1], corner) && isComplete(&sample[header-1], corner) {
		header-- // the row below is units, or else a bad row that must be reported
	}
	if header < 0 {
		return h.findOddHeader(r, spec, data)
	}
	h.takeHeader(r, header, sample[header].cells)
	if h.body < data && h.isUnits(&sample[h.body]) {
		r.remark(fmt.Sprintf("skipped line %d, of units", sample[h.body].line))
		h.body++
	}
	return nil
}

// findOddHeader looks for a header that is short of its corner, made of numbers, or in a comment.
func (h *head) findOddHeader(r *rows, spec Spec, data int) error {
	sample := r.sample
	h.body = slices.IndexFunc(sample[:data], func(row row) bool {
		numbers, texts, _ := h.tally(&row, r.margin)
		return h.fits(&row) && (numbers > 0 || texts == 0 && row.filled() > r.margin+1)
	})
	if h.body < 0 {
		h.body = data
	}
	body := sample[h.body:]
	switch above := h.body - 1; {
	case len(body) == 0:
		h.body = 0
	case above >= 0 && len(sample[above].cells) == h.least-1 && lacksCorner(&sample[above], body):
		h.takeHeader(r, above, slices.Insert(sample[above].cells, 0, nil)) // as R's write.table has it
	case spec.Header == "yes" || len(body) > 1 && isHeaderOfNumbers(&body[0], body[1:], r.margin, spec):
		h.takeHeader(r, h.body, body[0].cells)
		r.remark(fmt.Sprintf("line %d read as the header", body[0].line))
	case above >= 0 && r.delimiter != ' ' && body[0].blanks == 0 && sample[above].filled() > 1 && !h.fits(&sample[above]) && !sample[above].hasNumber():
		return r.fault(sample[above].line, 0, fmt.Sprintf("found %s, expected %d as in the rows below; if this is no header, say --skip %d",
			count(sample[above].filled(), "title"), h.least, sample[above].line))
	default:
		h.takeTitles(r, sample[:h.body])
		if h.isCommentedHeader(r, spec) {
			h.titles, r.comments = texts(r.lastComment), r.comments-1
		}
	}
	return nil
}

func (h *head) takeHeader(r *rows, at int, cells [][]byte) {
	h.titles, h.body = texts(cells[:min(len(cells), h.width)]), at+1
	h.takeTitles(r, r.sample[:at])
}

// takeTitles skips rows. One of numbers alone is kept, to be checked against the table's size.
func (h *head) takeTitles(r *rows, above []row) {
	var titles []row
	for at, row := range above {
		switch {
		case h.sizes == nil && row.hasNumber() && !slices.ContainsFunc(row.cells, isText):
			h.sizes = &above[at]
		case h.titles == nil && h.isDamagedRow(row):
			h.body = at // to be reported as a bad row
			return
		default:
			titles = append(titles, row)
		}
	}
	r.remarkOnTitles(titles)
}

// isDamagedRow reports whether a row of the wrong width is data all the same: half numbers
// that stand where other rows' do, as many numbers as they have, or numbers with another delimiter.
func (h *head) isDamagedRow(row row) bool {
	words := bytes.FieldsFunc(row.label(), func(r rune) bool { return strings.ContainsRune(" \t,;|", r) })
	numbers, _, all := h.tally(&row, -1)
	anywhere := len(slices.DeleteFunc(slices.Clone(row.cells), func(cell []byte) bool { return !isNumber(cell) }))
	return numbers > 0 && 2*numbers >= row.filled() || anywhere >= max(2, all) || len(words) > 1 && !slices.ContainsFunc(words, isText)
}

// lacksCorner reports whether a row that is one cell short is a header with no title for the rows' names.
func lacksCorner(short *row, body []row) bool {
	if short.hasNumber() && !startAlike(short.cells, cellsAt(body, 0)) && !(len(short.cells) > 2 && isCounted(short.cells)) {
		return false
	}
	return namesRows(short.cells, body)
}

func isComplete(row *row, corner int) bool {
	seen := map[string]bool{}
	for _, cell := range row.cells[min(corner+1, row.filled()):row.filled()] {
		if len(cell) == 0 || seen[string(cell)] {
			return false
		}
		seen[string(cell)] = true
	}
	return true
}

// isUnits knows a row of units by its brackets, or by its having no name where other rows do.
func (h *head) isUnits(row *row) bool {
	bracketed, nameless := true, slices.Contains(h.numeric, false)
	for at, cell := range row.cells {
		if len(cell) > 0 && string(cell) != "-" {
			bracketed = bracketed && bytes.ContainsAny(cell[:1], "([")
			nameless = nameless && at < h.width && h.numeric[at]
		}
	}
	return !row.hasNumber() && (nameless || bracketed && slices.ContainsFunc(row.cells, isText))
}

// isCommentedHeader takes "# x y", as NumPy writes it, but not any comment with the right number of words.
func (h *head) isCommentedHeader(r *rows, spec Spec) bool {
	if r.comments == 0 || len(r.lastComment) != h.least || slices.ContainsFunc(r.lastComment, isNumber) {
		return false
	}
	return r.delimiter != ' ' || slices.ContainsFunc(texts(r.lastComment), func(title string) bool {
		return coordinateTitle(title) || title == spec.ID || title == spec.Weights || slices.Contains(spec.Columns, title)
	})
}

// nameOf composes accents, which macOS stores apart from their letters, so that equal names compare equal.
func nameOf(cell []byte) string { return norm.NFC.String(string(cell)) }

func texts(cells [][]byte) []string {
	all := make([]string, len(cells))
	for at, cell := range cells {
		all[at] = nameOf(cell)
	}
	return all
}
