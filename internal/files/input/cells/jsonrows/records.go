package jsonrows

import (
	"fmt"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/jsontext"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// mostDepth is how far objects within a record are opened. Deeper ones are text.
const mostDepth = 8

// A Schema holds every field that some records have, in the order in which they first appear.
// A field of an inner object is named like "place.lat", and a list of numbers takes a column for each.
type Schema struct {
	doc    *jsontext.Document
	fields []*field
	byName map[string]*field
	width  int
	// ragged lets lists differ in length, as series do.
	ragged bool
}

type field struct {
	name       string
	column     int // the first of its columns
	length     int // of its lists, or 0 if it has none
	lastRecord int // the last that had it, from 1
}

func (f *field) width() int { return max(1, f.length) }

func openRecords(doc *jsontext.Document, records []jsontext.Value, spec dataset.Spec, use func(*cells.Reader) error) error {
	schema, err := SchemaOf(doc, records, spec)
	if err != nil {
		return err
	}
	r := &cells.Reader{Titles: schema.Titles()}
	fill := func(at int, to [][]byte) [][]byte { return schema.Fill(r, at+1, records[at], to) }
	return Serve(doc, r, "record", records, fill, use)
}

// SchemaOf looks at all records, since any of them may bring a new field.
func SchemaOf(doc *jsontext.Document, records []jsontext.Value, spec dataset.Spec) (*Schema, error) {
	s := &Schema{doc: doc, byName: map[string]*field{}, ragged: spec.Metric == dataset.DTW}
	for at, record := range records {
		var err error
		eachField(record, nil, 1, func(name []byte, value jsontext.Value) bool {
			err = s.note(at+1, name, value)
			return err == nil
		})
		if err != nil {
			return nil, err
		}
	}
	column := 0
	for _, f := range s.fields {
		f.column = column
		column += f.width()
	}
	// Records with keys of their own can make a table far larger than their file.
	if size := int64(s.width) * int64(len(records)); size > source.MostUnpackedBytes/8 {
		return nil, doc.Fault(0, 0, fmt.Sprintf("its %s have %s in all, which is past the limit of %s",
			message.Count(len(records), "record"), message.Count(s.width, "column"), message.Count(source.MostUnpackedBytes/8, "cell")))
	}
	return s, nil
}

func (s *Schema) note(record int, name []byte, value jsontext.Value) error {
	f := s.byName[string(name)]
	if f == nil {
		f = &field{name: string(name)}
		s.byName[f.name] = f
		s.fields = append(s.fields, f)
		s.width++
		s.doc.Claim(int64(len(name) + source.NameBytes))
	}
	if f.lastRecord == record {
		return s.doc.FaultIn(value, fmt.Sprintf("found the key %.40q twice in one record", name))
	}
	f.lastRecord = record
	if f.length == 0 || s.ragged {
		before := f.width()
		f.length = max(f.length, numbersIn(value))
		s.width += f.width() - before
		s.doc.Claim(int64(f.width()-before) * int64(len(name)))
	}
	if s.width > source.MostColumns {
		return s.doc.FaultIn(value, "found more than "+message.Count(source.MostColumns, "column")+", the limit")
	}
	return s.doc.Err
}

// eachField visits the values of a record and of the objects within it, for as long as visit returns true.
func eachField(record jsontext.Value, prefix []byte, depth int, visit func(name []byte, value jsontext.Value) bool) bool {
	const longestPrefix = 1000 // it is repeated in the name of each field below it
	for key, value := range record.Members {
		name := append(prefix, parse.Trim(key)...)
		if value.Kind() == jsontext.Object && depth < mostDepth && len(name) < longestPrefix {
			if !eachField(value, append(name, '.'), depth+1, visit) {
				return false
			}
		} else if !visit(name, value) {
			return false
		}
	}
	return true
}

// numbersIn returns the length of a list of numbers, of which some may be null, and 0 for any other value.
func numbersIn(value jsontext.Value) (length int) {
	for element := range value.Elements {
		if element.Kind() > jsontext.Number {
			return 0
		}
		length++
	}
	return length
}

// Titles returns the name of each column.
func (s *Schema) Titles() []string {
	titles := make([]string, 0, s.width)
	for _, f := range s.fields {
		name := parse.Name([]byte(f.name))
		if f.length == 0 {
			titles = append(titles, name)
		}
		for at := range f.length {
			titles = append(titles, fmt.Sprintf("%s[%d]", name, at))
		}
	}
	return titles
}

// Fill writes a record's cells over those of a row. What the record lacks, or has as null, is empty.
func (s *Schema) Fill(r *cells.Reader, line int, record jsontext.Value, row [][]byte) [][]byte {
	row = slices.Grow(row[:0], s.width)[:s.width]
	clear(row)
	eachField(record, nil, 1, func(name []byte, value jsontext.Value) bool {
		f := s.byName[string(name)]
		switch {
		case value.Kind() == jsontext.Null:
		case f.length == 0:
			row[f.column] = parse.Trim(value.Text())
		default:
			s.fillList(r, line, f, value, row[f.column:][:f.length])
		}
		return true
	})
	return row
}

func (s *Schema) fillList(r *cells.Reader, line int, f *field, list jsontext.Value, to [][]byte) {
	length := 0
	for element := range list.Elements {
		if length < len(to) {
			to[length] = listCell(element)
		}
		length++
	}
	if list.Kind() == jsontext.Array && (length == 0 || length == len(to) || s.ragged && length < len(to)) {
		return
	}
	// This is a fault only if the column is used.
	found := fmt.Sprintf("a list of %d, not %d", length, len(to))
	if list.Kind() != jsontext.Array {
		found = list.Describe() + ", not a list"
	}
	r.NoteUnread(line, f.column, "found "+found+"; say --metric dtw for series of unequal lengths")
	for at := range to {
		to[at] = []byte(found)
	}
}
