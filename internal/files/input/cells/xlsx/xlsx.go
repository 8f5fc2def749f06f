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
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// chooseSheet takes the one asked for, by name or by position from 1, or else the first visible one with numbers.
func (b book) chooseSheet(s *source.Source, asked string) (string, error) {
	names := b.GetSheetList()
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
	at = 0
	for other, name := range names {
		found, err := b.showsNumbers(s, name)
		if err != nil {
			return "", err // or a damaged sheet would be passed over for the next
		}
		if found {
			at = other
			break
		}
	}
	s.Remark(fmt.Sprintf("sheet %.40s, of %s (--sheet chooses another)", names[at], message.List(names)))
	return names[at], nil
}

func (b book) showsNumbers(s *source.Source, name string) (bool, error) {
	const mostRows = 50
	if visible, _ := b.GetSheetVisible(name); !visible {
		return false, nil
	}
	trial := &source.Source{Name: s.Name, FirstEdition: s.FirstEdition}
	t, err := b.openSheet(trial, name, 0)
	if err != nil {
		return false, err
	}
	defer t.xml.Close()
	found := false
	var next cells.Row
	for n := 0; n < mostRows && !found && t.NextRow(&next); n++ {
		found = b.rules.HoldsData(&next)
	}
	s.Revised = s.Revised || trial.Revised
	return found, trial.Err
}

// A book is an open workbook.
type book struct {
	*excelize.File
	parts *parts
	rules Rules
}

// Rules are the guesses that reading a workbook needs. The caller brings them.
type Rules struct {
	// HoldsData reports whether a row shows that its sheet is the one to read.
	HoldsData func(*cells.Row) bool
	// ShownAsText reports whether a number that is shown in this way looks like a date or a code.
	// The cell's number format has the last word.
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
	b := book{rules: rules}
	var t *sheet
	err = s.Contain("xlsx", func() error {
		archive, err := checkWorkbook(s, whole)
		if err != nil {
			return err
		}
		if b.parts, err = readParts(archive); err != nil {
			return err
		}
		if b.File, err = excelize.OpenReader(whole, excelize.Options{UnzipSizeLimit: mostWorkbookBytes, UnzipXMLSizeLimit: mostWorkbookBytes}); err != nil {
			return err
		}
		name, err := b.chooseSheet(s, form.Sheet)
		if err != nil {
			return err
		}
		if t, err = b.openSheet(s, name, form.Skip); err == nil && b.SheetCount > 1 {
			t.Sheet = name
		}
		return err
	})
	if b.File != nil {
		defer b.Close()
	}
	if err != nil {
		return err
	}
	defer t.xml.Close()
	return use(t.Reader)
}
