package input

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

func withWorkbook(s *source, spec Spec, use func(*rows) error) error {
	whole, err := s.whole()
	if err != nil {
		return err
	}
	s.room.packed, s.tookSkip = true, true
	var book *excelize.File
	r := &rows{source: s, typed: true}
	err = s.contain("xlsx", func() error {
		if err := checkWorkbook(s, whole); err != nil {
			return err
		}
		if book, err = excelize.OpenReader(whole, excelize.Options{UnzipSizeLimit: mostWorkbookBytes, UnzipXMLSizeLimit: mostWorkbookBytes}); err != nil {
			return err
		}
		name, err := chooseSheet(s, book, spec.Sheet)
		if err == nil {
			r.read, err = sheetReader(s, book, name, spec.Skip)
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

// chooseSheet takes the one asked for, by name or by position from 1, or else the first visible one with numbers.
func chooseSheet(s *source, book *excelize.File, asked string) (string, error) {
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
		return "", s.fault(0, 0, fmt.Sprintf("found no sheet %.40q among %s", asked, list(names)))
	case len(names) == 1:
		return names[0], nil
	}
	at = max(0, slices.IndexFunc(names, func(name string) bool { return showsNumbers(s, book, name) }))
	s.remark(fmt.Sprintf("sheet %.40s, of %s (--sheet chooses another)", names[at], list(names)))
	return names[at], nil
}

func showsNumbers(s *source, book *excelize.File, name string) bool {
	const mostRows = 50
	read, err := sheetReader(&source{name: s.name}, book, name, 0)
	if visible, _ := book.GetSheetVisible(name); err != nil || !visible {
		return false
	}
	var next row
	for n := 0; n < mostRows && read(&next); n++ {
		if next.hasNumber() {
			return true
		}
	}
	return false
}

// shownAsText matches a date, a time or a code with leading zeros, which a workbook stores as plain numbers.
var shownAsText = regexp.MustCompile(`^(\d+[-/.]\d+[-/.]\d+|\d+[-/ ]\pL{3,}[-/ ]\d|\d+-\pL{3}$|\pL{3,}[- ]\d|\d+:\d\d|0\d+$)`)

// sheetReader gives numbers as they are stored, with all their digits, and not as they are shown.
func sheetReader(s *source, book *excelize.File, name string, skip int) (func(*row) bool, error) {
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
	read := func(to *row) (more bool, err error) {
		if !stored.Next() {
			return false, stored.Error()
		}
		number++
		cells, err := stored.Columns(excelize.Options{RawCellValue: true})
		var looks []string
		if (differs || number <= skip+rowsToShow) && err == nil && shown.Next() {
			looks, err = shown.Columns()
		}
		*to = row{cells: to.cells[:0], line: number}
		size := 0
		for at, cell := range cells {
			if size += len(cell); size > mostLineBytes {
				return false, s.fault(number, 0, fmt.Sprintf("found a row of more than %d MiB, the limit", mostLineBytes>>20))
			}
			if at < len(looks) && looks[at] != cell && shownAsText.MatchString(looks[at]) {
				cell, differs = looks[at], true
			}
			if cell == "" {
				s.take(8) // one cell far to the right brings thousands of empty ones
			}
			if number > skip {
				to.cells = append(to.cells, trim([]byte(cell)))
			}
		}
		to.hash = len(to.cells) > 0 && isPlainComment(to.cells[0]) && !to.hasNumber() && to.filled() == 1
		to.plainComment = to.hash
		return true, err
	}
	return s.contained("xlsx", read), nil
}
