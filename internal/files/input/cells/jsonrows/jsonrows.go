// Package jsonrows reads a table from JSON: records or rows, in an array or one a line.
package jsonrows

import (
	"errors"
	"fmt"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/jsontext"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// Open opens the rows of a document for the time of one call.
func Open(doc *jsontext.Document, spec dataset.Spec, use func(*cells.Reader) error) error {
	items, titles, err := findItems(doc, spec)
	if err != nil {
		return err
	}
	if len(items) == 0 {
		return doc.Fault(0, 0, "found an empty array, expected records or rows")
	}
	for _, item := range items {
		if shapeOf(item) != shapeOf(items[0]) {
			return doc.Unexpected(item, shapeOf(items[0])+" like the first")
		}
	}
	if items[0].Kind() == jsontext.Object {
		return openRecords(doc, items, spec, use)
	}
	return openRows(doc, items, titles, spec, use)
}

func shapeOf(item jsontext.Value) string {
	switch item.Kind() {
	case jsontext.Object:
		return "a record"
	case jsontext.Array:
		return "a row"
	}
	return "a single value"
}

// findItems returns the records or rows, and the array of their titles if the document has one beside them.
func findItems(doc *jsontext.Document, spec dataset.Spec) (items []jsontext.Value, titles jsontext.Value, err error) {
	top := doc.Values[0]
	if len(doc.Values) > 1 {
		return doc.Values, titles, nil
	}
	if top.Kind() == jsontext.Array {
		// A lone list of numbers is a column, unless it is one more row for a wider table.
		if first := spec.FirstFileGuesses; !holdsItems(top) && first != nil && (first.Width > 1 || spec.Input == "matrix") {
			return doc.Values, titles, nil
		}
		items, err = doc.Collect(top)
		return items, titles, err
	}
	var arrays []string
	members, scalars := 0, 0
	for key, value := range top.Members {
		members++
		if holdsItems(value) && (spec.Array == "" || spec.Array == string(key)) {
			arrays = append(arrays, string(key))
		} else if value.Kind() < jsontext.Array {
			scalars++
		}
	}
	switch {
	case len(arrays) == 1:
		doc.Remark(fmt.Sprintf("the rows are those of %.40q", arrays[0]))
		items, err = doc.Collect(top.Get(arrays[0]))
		return items, top.Get("columns"), err
	case len(arrays) > 1:
		return nil, titles, doc.Fault(0, 0, fmt.Sprintf("found the arrays %s; say which with --array", message.List(arrays)))
	case spec.SecondFile && (scalars > 0 || members == 1), scalars == members:
		return doc.Values, titles, nil
	}
	return nil, titles, doc.FaultIn(top, `found one JSON object, expected an array of records or rows, or one of them a line; in pandas, say to_json(orient="records")`)
}

func holdsItems(array jsontext.Value) bool { return array.First().Kind() >= jsontext.Array }

func openRows(doc *jsontext.Document, rows []jsontext.Value, titles jsontext.Value, spec dataset.Spec, use func(*cells.Reader) error) error {
	startsWithTitles := len(rows) > 1 && isAllStrings(rows[0]) && !isAllStrings(rows[1])
	if titles.Kind() != jsontext.Array && (spec.Header == "yes" || spec.Header != "no" && startsWithTitles) {
		titles = rows[0]
		rows = rows[1:]
	}
	var names []string
	if titles.Kind() == jsontext.Array {
		names = parse.Names(appendCells(nil, titles))
	}
	fill := func(at int, to [][]byte) [][]byte { return appendCells(to, rows[at]) }
	return Serve(doc, &cells.Reader{Titles: names}, "row", rows, fill, use)
}

func isAllStrings(row jsontext.Value) bool {
	for element := range row.Elements {
		if element.Kind() != jsontext.String {
			return false
		}
	}
	return row.Kind() == jsontext.Array
}

// appendCells adds the elements of a row. It stops just past the limit on columns, which no row may pass.
func appendCells(to [][]byte, row jsontext.Value) [][]byte {
	if row.Kind() != jsontext.Array {
		return append(to, listCell(row))
	}
	for element := range row.Elements {
		to = append(to, listCell(element))
		if len(to) > source.MostColumns {
			break
		}
	}
	return to
}

// listCell spells an element of a list, where true and false are numbers.
func listCell(element jsontext.Value) []byte {
	switch {
	case element.Kind() != jsontext.Boolean:
		return parse.Trim(element.Text())
	case string(element.Text()) == "true":
		return []byte("1")
	}
	return []byte("0")
}

// Serve completes a reader with one row for each item, whose cells fill appends, and passes it to use.
// Many items may share a line, so the rows' lines count items, and a fault is then moved to its item's place.
func Serve(doc *jsontext.Document, r *cells.Reader, noun string, items []jsontext.Value, fill func(at int, to [][]byte) [][]byte, use func(*cells.Reader) error) error {
	r.Source = doc.Source
	r.Typed = true
	r.OnlyData = true
	served := 0
	r.NextRow = func(to *cells.Row) bool {
		if served == len(items) {
			return false
		}
		*to = cells.Row{Cells: fill(served, to.Cells[:0]), Line: served + 1}
		if to.Filled() == 0 { // an item without values is a row all the same
			to.Cells = slices.Replace(to.Cells, 0, min(1, len(to.Cells)), []byte("null"))
		}
		served++
		return true
	}
	err := use(r)
	fault, ok := errors.AsType[*message.Error](err)
	if !ok || fault.Line < 1 || fault.Line > len(items) {
		return err
	}
	place := fmt.Sprint(noun, " ", fault.Line)
	switch {
	case fault.Column > 0 && fault.Column <= len(r.Titles):
		place += fmt.Sprintf(", %.40q", r.Titles[fault.Column-1])
	case fault.Column > 0:
		place += fmt.Sprint(", value ", fault.Column)
	}
	return doc.FaultIn(items[fault.Line-1], place+": "+fault.Reason)
}
