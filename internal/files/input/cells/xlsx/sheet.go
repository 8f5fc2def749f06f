package xlsx

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A sheet gives numbers as they are stored, with all their digits, and not as they are shown. Dates and codes become text.
type sheet struct {
	*cells.Reader
	rules         Rules
	stored, shown *excelize.Rows
	xml           io.Closer
	scanner       *scanner
	skip          int
	number        int  // of the last row read
	showsText     bool // some number so far is shown as text
}

func (b book) openSheet(s *source.Source, name string, skip int) (*sheet, error) {
	stored, err := b.Rows(name)
	if err != nil {
		return nil, err
	}
	shown, err := b.Rows(name)
	if err != nil {
		return nil, err
	}
	text, err := b.parts.open(b.parts.sheets[name])
	if err != nil {
		return nil, err
	}
	t := &sheet{
		Reader: &cells.Reader{Source: s, Typed: true}, rules: b.rules, stored: stored, shown: shown,
		xml: text, scanner: &scanner{parts: b.parts, decoder: newDecoder(text)}, skip: skip,
	}
	t.NextRow = cells.Contained(s, "xlsx", t.read)
	return t, nil
}

func (t *sheet) read(to *cells.Row) (more bool, err error) {
	if !t.stored.Next() {
		return false, cmp.Or(t.stored.Error(), t.scanner.finish(t.number))
	}
	t.number++
	values, err := t.values()
	if err != nil {
		return false, err
	}
	*to = cells.Row{Cells: to.Cells[:0], Line: t.number}
	size := 0
	for _, cell := range values {
		size += len(cell)
		if size > source.MostLineBytes {
			return false, t.Fault(t.number, 0, fmt.Sprintf("found a row of more than %d MiB, the limit", source.MostLineBytes>>20))
		}
		if cell == "" {
			t.Claim(8) // one cell far to the right brings thousands of empty ones
		}
		if t.number > t.skip {
			to.Cells = append(to.Cells, parse.Trim([]byte(cell)))
		}
	}
	to.StartsWithHash = len(to.Cells) > 0 && parse.IsPlainComment(to.Cells[0]) && !to.HasNumber() && to.Filled() == 1
	to.IsPlainComment = to.StartsWithHash
	return true, nil
}

// values returns the next row's cells.
func (t *sheet) values() ([]string, error) {
	stored, err := t.stored.Columns(excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, err
	}
	notes, err := t.scanner.notesOn(t.number)
	if err != nil {
		return nil, err
	}
	values, err := t.withShownText(stored)
	if err != nil {
		return nil, err
	}
	for _, note := range notes {
		if note.column >= len(stored) || t.number <= t.skip {
			continue
		}
		number := stored[note.column]
		looksLikeText := values[note.column] != number
		switch {
		case note.unsaved:
			t.NoteUnread(t.number, note.column, "found a formula whose value is not saved; open and save the workbook in a spreadsheet program")
		case note.format == date && !looksLikeText && t.Revise():
			values[note.column] = spellDate(number, t.scanner.from1904)
		case note.format == quantity && looksLikeText && t.Revise():
			values[note.column] = number
		}
	}
	return values, nil
}

// withShownText returns the row with the numbers that look like dates or codes as they are shown.
func (t *sheet) withShownText(stored []string) ([]string, error) {
	const rowsToShow = 200 // if none of these is shown as text, this second pass ends
	values := slices.Clone(stored)
	if !t.showsText && t.number > t.skip+rowsToShow || !t.shown.Next() {
		return values, nil
	}
	looks, err := t.shown.Columns()
	for at := range min(len(looks), len(values)) {
		if looks[at] != values[at] && t.rules.ShownAsText(looks[at]) {
			values[at] = looks[at]
			t.showsText = true
		}
	}
	return values, err
}
