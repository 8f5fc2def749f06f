// Package xlsx reads the rows of one sheet of a workbook.
package xlsx

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// chooseSheet takes the one asked for, by name or by position from 1, or else the first visible one with numbers.
func (rules Rules) chooseSheet(s *source.Source, book *excelize.File, asked string) (string, error) {
	names := book.GetSheetList()
	at := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, asked) })
	if position, err := strconv.Atoi(asked); at < 0 && err == nil && position >= 1 && position <= len(names) {
		at = position - 1
	}
	switch {
	case at >= 0:
		return names[at], nil
	case len(names) == 0:
		return "", errors.New("it has no sheet")
	case asked != "":
		return "", s.Fault(0, 0, fmt.Sprintf("found no sheet %.40q among %s", asked, message.List(names)))
	case len(names) == 1:
		return names[0], nil
	}
	at = max(0, slices.IndexFunc(names, func(name string) bool { return rules.showsNumbers(s, book, name) }))
	s.Remark(fmt.Sprintf("sheet %.40s, of %s (--sheet chooses another)", names[at], message.List(names)))
	return names[at], nil
}

func (rules Rules) showsNumbers(s *source.Source, book *excelize.File, name string) bool {
	const mostRows = 50
	read, err := rules.sheetReader(&source.Source{Name: s.Name}, book, name, 0)
	if visible, _ := book.GetSheetVisible(name); err != nil || !visible {
		return false
	}
	var next cells.Row
	for n := 0; n < mostRows && read(&next); n++ {
		if rules.HoldsData(&next) {
			return true
		}
	}
	return false
}

// sheetReader gives numbers as they are stored, with all their digits, and not as they are shown.
func (rules Rules) sheetReader(s *source.Source, book *excelize.File, name string, skip int) (func(*cells.Row) bool, error) {
	stored, err := book.Rows(name)
	if err != nil {
		return nil, err
	}
	shown, err := book.Rows(name)
	if err != nil {
		return nil, err
	}
	const rowsToShow = 200 // if none of these is shown as text, the second pass ends
	number, differs := 0, false
	read := func(to *cells.Row) (more bool, err error) {
		if !stored.Next() {
			return false, stored.Error()
		}
		number++
		rowCells, err := stored.Columns(excelize.Options{RawCellValue: true})
		var looks []string
		if (differs || number <= skip+rowsToShow) && err == nil && shown.Next() {
			looks, err = shown.Columns()
		}
		*to = cells.Row{Cells: to.Cells[:0], Line: number}
		size := 0
		for at, cell := range rowCells {
			size += len(cell)
			if size > source.MostLineBytes {
				return false, s.Fault(number, 0, fmt.Sprintf("found a row of more than %d MiB, the limit", source.MostLineBytes>>20))
			}
			if at < len(looks) && looks[at] != cell && rules.ShownAsText(looks[at]) {
				cell = looks[at]
				differs = true
			}
			if cell == "" {
				s.Claim(8) // one cell far to the right brings thousands of empty ones
			}
			if number > skip {
				to.Cells = append(to.Cells, parse.Trim([]byte(cell)))
			}
		}
		to.StartsWithHash = len(to.Cells) > 0 && parse.IsPlainComment(to.Cells[0]) && !to.HasNumber() && to.Filled() == 1
		to.IsPlainComment = to.StartsWithHash
		return true, err
	}
	return cells.Contained(s, "xlsx", read), nil
}

// Rules are the guesses that reading a workbook needs. The caller brings them.
type Rules struct {
	// HoldsData reports whether a row shows that its sheet is the one to read.
	HoldsData func(*cells.Row) bool
	// ShownAsText reports whether a number that is shown in this way is no quantity.
	ShownAsText func(shown string) bool
}

// Recognize reports whether a file is a zip archive. Opening it refuses one that is no workbook.
func Recognize(s *source.Source) bool { return s.StartsWith(source.ZipMagic) }

// Open opens the rows of one sheet for the time of one call.
func (rules Rules) Open(s *source.Source, form dataset.Form, use func(*cells.Reader) error) error {
	whole, err := s.RandomAccess()
	if err != nil {
		return err
	}
	s.Memory.Packed = true
	s.UsedSkip = true
	var book *excelize.File
	r := &cells.Reader{Source: s, Typed: true}
	err = s.Contain("xlsx", func() error {
		if err := checkWorkbook(s, whole); err != nil {
			return err
		}
		if book, err = excelize.OpenReader(whole, excelize.Options{UnzipSizeLimit: mostWorkbookBytes, UnzipXMLSizeLimit: mostWorkbookBytes}); err != nil {
			return err
		}
		name, err := rules.chooseSheet(s, book, form.Sheet)
		if err == nil {
			r.NextRow, err = rules.sheetReader(s, book, name, form.Skip)
		}
		return err
	})
	if book != nil {
		defer book.Close()
	}
	if err != nil {
		return err
	}
	return use(r)
}
