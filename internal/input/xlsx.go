package input

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/xuri/excelize/v2"
)

// mostWorkbookBytes is the unpacked XML of some ten million cells.
const mostWorkbookBytes = 512 << 20

func withWorkbook(s *source, spec Spec, use func(*rows) error) error {
	whole, err := s.whole()
	if err != nil {
		return err
	}
	s.room.packed = true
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

// checkWorkbook refuses other archives, and one too large, before anything is unpacked.
func checkWorkbook(s *source, whole *io.SectionReader) error {
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasPrefix(f.Name, "xl") && strings.HasSuffix(f.Name, ".xml") }) {
		return s.fault(0, 0, "found a zip archive, expected an .xlsx workbook or a .npz file; unpack it, or save it as one of these")
	}
	size := 0.0
	for _, member := range archive.File {
		size += float64(member.UncompressedSize64)
	}
	if size > mostWorkbookBytes {
		return s.fault(0, 0, fmt.Sprintf("it unpacks to more than %s, the limit for a workbook; save it as CSV", humanize.IBytes(mostWorkbookBytes)))
	}
	return nil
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
		for at, cell := range cells {
			if at < len(looks) && looks[at] != cell && shownAsText.MatchString(looks[at]) {
				cell, differs = looks[at], true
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

// contained makes a reader of rows record its faults and panics.
func (s *source) contained(format string, read func(*row) (bool, error)) func(*row) bool {
	return func(to *row) (more bool) {
		err := s.contain(format, func() (err error) {
			more, err = read(to)
			return err
		})
		if s.err == nil {
			s.err = err
		}
		return more && err == nil
	}
}
