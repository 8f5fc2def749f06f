// Package routing reads the matrices that routing engines write as JSON: the tables of OSRM and openrouteservice,
// and the input of VROOM. A row is a source, which is a client, and null means that there is no route.
package routing

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/jsontext"
	"github.com/dualfit/dualfit/internal/files/input/matrix"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/pile"
)

// A table is one of a file's matrices. VROOM's have their profile before their name, as in "car.durations".
type table struct {
	name string
	rows jsontext.Value
}

// tableKeys are the names of matrices. "times" is GraphHopper's, and "matrix" that of VROOM's early versions.
var tableKeys = []string{"durations", "distances", "costs", "times", "matrix"}

func tablesIn(object jsontext.Value, prefix string) (tables []table) {
	for key, value := range object.Members {
		if slices.Contains(tableKeys, string(key)) && value.First().Kind() == jsontext.Array {
			tables = append(tables, table{prefix + string(key), value})
		}
	}
	return tables
}

func findTables(top jsontext.Value) []table {
	tables := tablesIn(top, "")
	for profile, value := range top.Get("matrices").Members {
		tables = append(tables, tablesIn(value, fmt.Sprintf("%.80s.", profile))...)
	}
	return tables
}

// complaint returns the error that an engine gave in place of a matrix, or nil.
func complaint(top jsontext.Value) []byte {
	if top.Get("code").Kind() == jsontext.String && top.Get("message").Kind() == jsontext.String {
		return top.Get("message").Text()
	}
	return top.Get("error").Get("message").Text()
}

// Recognize reports whether a document is one object with a matrix of a known name, or an engine's error.
func Recognize(doc *jsontext.Document) bool {
	top := doc.Values[0]
	return findTables(top) != nil || len(doc.Values) == 1 && complaint(top) != nil
}

// Read reads the file's only matrix, or the one that --array names.
func Read(d *dataset.Dataset, doc *jsontext.Document) error {
	if len(doc.Values) > 1 {
		return doc.Unexpected(doc.Values[1], "the end of the file; a file may hold one routing table")
	}
	chosen, err := choose(doc, d.Spec.Array)
	if err != nil {
		return err
	}
	if d.Spec.Input != "auto" && d.Spec.Input != "matrix" || d.Spec.CandidatesFile {
		return doc.Fault(0, 0, fmt.Sprintf("found a matrix of %s, expected %s", chosen.name, d.Spec.Input))
	}
	cells, clients, err := readCells(doc, chosen.rows, d.Spec.CellRange())
	if err != nil {
		return err
	}
	d.Spec.Array = chosen.name // new rows must not bring distances in the place of durations
	d.Description = chosen.name + " from JSON, " + matrix.Describe(clients, len(cells)/clients)
	return matrix.TakeFull(d, doc.Source, cells, clients)
}

func choose(doc *jsontext.Document, wanted string) (table, error) {
	tables := findTables(doc.Values[0])
	if tables == nil {
		return table{}, doc.Fault(0, 0, fmt.Sprintf("found the error %.200q, expected durations or distances", complaint(doc.Values[0])))
	}
	var names []string
	var fitting []table
	for _, t := range tables {
		names = append(names, t.name)
		if wanted == "" || strings.Contains("."+t.name+".", "."+wanted+".") || strings.HasSuffix(wanted, "."+t.name) {
			fitting = append(fitting, t)
		}
	}
	switch len(fitting) {
	case 0:
		return table{}, doc.Fault(0, 0, fmt.Sprintf("found no matrix %.40q, only %s; --array chooses", wanted, message.List(names)))
	case 1:
		return fitting[0], nil
	}
	return table{}, doc.Fault(0, 0, fmt.Sprintf("found %s; say which, with --array %s or --array %s", message.List(names), fitting[0].name, fitting[1].name))
}

func readCells(doc *jsontext.Document, rows jsontext.Value, allowed dataset.Range) (all []float64, height int, err error) {
	var cells pile.Pile[float64]
	width, unreachable := 0, 0
	for row := range rows.Elements {
		length := 0
		for cell := range row.Elements {
			value, ok := parse.Plain(cell.Text(), '.')
			if cell.Kind() == jsontext.Null {
				value = math.Inf(1)
				unreachable++
			} else if !ok || !allowed.Holds(value) {
				return nil, 0, doc.Unexpected(cell, fmt.Sprintf("%s, or null, in row %d", allowed.Expected, height+1))
			}
			if !doc.Claim(8) {
				return nil, 0, doc.Err
			}
			cells.Add(value)
			length++
		}
		if height == 0 {
			width = length
		}
		height++
		if length == 0 {
			return nil, 0, doc.FaultIn(row, fmt.Sprintf("found no numbers in row %d", height))
		}
		if length != width {
			return nil, 0, doc.FaultIn(row, fmt.Sprintf("found %s in row %d, expected %d as in the first", message.Count(length, "number"), height, width))
		}
	}
	if unreachable > 0 {
		doc.Remark(message.Count(unreachable, "pair") + " null, and so unreachable")
	}
	return cells.Join(), height, nil
}
