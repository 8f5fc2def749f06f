package xlsx

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A scanner walks a sheet's XML beside excelize, which takes damage for the end of the sheet
// and tells nothing of a cell's style.
type scanner struct {
	*parts
	decoder *xml.Decoder
	row     int        // the last that was scanned
	notes   []cellNote // on that row
	ended   bool
	hasRoot bool
	space   string // the namespace of the root
}

// A cellNote is what the XML says of a cell beyond its value.
type cellNote struct {
	column  int // from 0
	format  numberFormat
	unsaved bool // it is a formula without a value
}

// notesOn scans up to a row, and returns the notes on its numbers and formulas. Rows are asked for in order.
func (s *scanner) notesOn(row int) ([]cellNote, error) {
	for s.row < row && !s.ended {
		if err := s.scanRow(); err != nil {
			return nil, err
		}
	}
	if s.row != row {
		return nil, nil
	}
	return s.notes, nil
}

// finish scans what is left after the last row that excelize gave.
func (s *scanner) finish(lastRow int) error {
	if _, err := s.notesOn(excelize.TotalRows + 1); err != nil {
		return err
	}
	if s.row > lastRow || !s.hasRoot {
		return fmt.Errorf("its sheet cannot be read past row %d", lastRow)
	}
	return nil
}

func (s *scanner) scanRow() error {
	column := 0
	for {
		token, err := s.decoder.Token()
		if err == io.EOF {
			s.ended = true
			return nil
		}
		if err != nil {
			return fmt.Errorf("its sheet breaks off near row %d: %w", s.row, err)
		}
		switch element := token.(type) {
		case xml.EndElement:
			if element.Name.Local == "row" && element.Name.Space == s.space {
				return nil
			}
		case xml.StartElement:
			if !s.hasRoot {
				s.hasRoot = true
				s.space = element.Name.Space
			}
			switch {
			case element.Name.Space != s.space:
			case element.Name.Local == "row":
				err = s.startRow(element)
			case element.Name.Local == "c":
				column, err = s.scanCell(element, column)
			}
			if err != nil {
				return fmt.Errorf("row %d: %w", s.row, err)
			}
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (s *scanner) startRow(element xml.StartElement) error {
	s.notes = s.notes[:0]
	text := attribute(element, "r")
	if text == "" {
		s.row++
		return nil
	}
	number, err := strconv.Atoi(text)
	if err != nil || number <= s.row {
		return fmt.Errorf("it is followed by row %.20q", text)
	}
	s.row = number
	return nil
}

// scanCell returns the cell's column from 1, given that of the cell before.
func (s *scanner) scanCell(element xml.StartElement, before int) (column int, err error) {
	column = before + 1
	if name := attribute(element, "r"); name != "" {
		if column, _, err = excelize.CellNameToCoordinates(name); err != nil || column <= before {
			return 0, fmt.Errorf("the cell %.20q is out of place", name)
		}
	}
	value, isFormula, err := s.scanValue()
	if err != nil {
		return 0, err
	}
	style, err := strconv.Atoi(cmp.Or(attribute(element, "s"), "0"))
	if err != nil {
		return 0, err
	}
	switch kind := attribute(element, "t"); {
	case kind == "s" && value != "":
		if index, err := strconv.Atoi(value); err != nil || index < 0 || index >= s.strings {
			return 0, fmt.Errorf("the text of column %d is missing", column)
		}
	case kind != "" && kind != "n":
	case value == "" && isFormula:
		s.notes = append(s.notes, cellNote{column: column - 1, unsaved: true})
	case value != "" && style >= 0 && style < len(s.formats):
		s.notes = append(s.notes, cellNote{column: column - 1, format: s.formats[style]})
	}
	return column, nil
}

// scanValue reads to the end of a cell.
func (s *scanner) scanValue() (value string, isFormula bool, err error) {
	inValue := false
	for depth := 1; depth > 0; {
		token, err := s.decoder.Token()
		if err != nil {
			return "", false, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			inValue = token.Name.Local == "v"
			isFormula = isFormula || token.Name.Local == "f"
		case xml.EndElement:
			depth--
			inValue = false
		case xml.CharData:
			if inValue {
				value = strings.TrimSpace(string(token))
			}
		}
	}
	return value, isFormula, nil
}
