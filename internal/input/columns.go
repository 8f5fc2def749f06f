package input

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dualfit/dualfit"
)

// readTable reads delimited text as points or as a matrix.
func (d *Dataset) readTable(s *source) error {
	t, err := parseTable(s)
	if err != nil {
		return err
	}
	t.findHeader()
	id, weights := t.idColumn(d.Spec.ID), t.find(d.Spec.Weights)
	if id < 0 && d.Spec.ID != "" {
		return t.noColumn(d.Spec.ID)
	}
	columns, ignored, err := t.chooseColumns(d.Spec.Columns, id, weights)
	if err != nil {
		return err
	}
	if weights >= 0 {
		if d.Options.Weights, err = t.numbers([]int{weights}, "a weight of 0 or more", 0, math.MaxFloat64); err != nil {
			return err
		}
	}
	for row, to := t.body(); row < to && id >= 0; row++ {
		d.ClientNames = append(d.ClientNames, t.written(row, id))
	}
	var names []string
	for _, column := range columns {
		names = append(names, t.name(column))
	}
	if d.Spec.Input == "auto" {
		if d.Spec.Input, err = t.kind(columns, len(d.Spec.Columns) > 0); err != nil {
			return err
		}
	}
	if d.Spec.Input == "matrix" {
		err = d.takeMatrix(t, columns, names)
	} else {
		err = d.takePoints(t, columns, names)
	}
	if id >= 0 {
		d.Description += "; names from column " + t.name(id)
	}
	if len(ignored) > 0 {
		d.Description += "; ignored: " + strings.Join(ignored, ", ")
	}
	return err
}

func (t *table) noColumn(name string) error {
	return t.fault(0, 0, fmt.Sprintf("found no column %q among its %d", name, t.width))
}

// idColumn returns the column that names the rows, or -1.
func (t *table) idColumn(asked string) int {
	if asked != "" {
		return t.find(asked)
	}
	for column := range t.width {
		title := strings.ToLower(t.written(0, column))
		if !t.isNumeric(column) || t.header && t.width > 1 && slices.Contains([]string{"", "id", "index", "name", "unnamed: 0"}, title) {
			return column
		}
	}
	return -1
}

func (t *table) chooseColumns(asked []string, id, weights int) (columns []int, ignored []string, err error) {
	for _, name := range asked {
		if columns = append(columns, t.find(name)); t.find(name) < 0 {
			return nil, nil, t.noColumn(name)
		}
	}
	for column := range t.width {
		switch {
		case column == id || column == weights || len(asked) > 0 && slices.Contains(columns, column):
		case len(asked) == 0 && t.isNumeric(column):
			columns = append(columns, column)
		default:
			ignored = append(ignored, t.name(column))
		}
	}
	if len(columns) == 0 {
		return nil, nil, t.fault(0, 0, "found no column of numbers")
	}
	return columns, ignored, nil
}

// kind tells points from a matrix. Only a square table can be either.
func (t *table) kind(columns []int, asked bool) (string, error) {
	from, to := t.body()
	if asked || to-from != len(columns) || len(columns) == 1 {
		return "points", nil
	}
	for at, column := range columns {
		if t.cells[(from+at)*t.width+column] != 0 {
			return "", t.fault(0, 0, "this square table may be points or a matrix; say which with --input points or --input matrix")
		}
	}
	return "matrix", nil
}

func (d *Dataset) takePoints(t *table, columns []int, names []string) error {
	flat, err := t.numbers(columns, "a finite number", -math.MaxFloat64, math.MaxFloat64)
	if err != nil {
		return err
	}
	d.Clients = slices.Collect(slices.Chunk(flat, len(columns)))
	if t.header {
		d.ColumnNames = names
	}
	d.Description = fmt.Sprintf("%d points, %d columns", len(d.Clients), len(columns))
	if len(names) <= 8 && t.header {
		d.Description = fmt.Sprintf("%d points, columns %s", len(d.Clients), strings.Join(names, ", "))
	}
	if len(columns) > 8 && t.header && !t.isNumeric(0) {
		d.Description += " (if these are distances, say --input matrix)"
	}
	return nil
}

func (d *Dataset) takeMatrix(t *table, columns []int, names []string) error {
	cells, err := t.numbers(columns, "a distance of 0 or more", 0, math.Inf(1))
	if err != nil {
		return err
	}
	if t.header {
		d.CandidateNames = names
	}
	d.Description = describeMatrix(len(cells)/len(columns), len(columns))
	d.Problem, err = dualfit.FromMatrix(cells, len(cells)/len(columns), len(columns), dualfit.RowMajor)
	return err
}

func describeMatrix(clients, candidates int) string {
	return fmt.Sprintf("a matrix of %d clients by %d candidates (if these are coordinates, say --input points)", clients, candidates)
}
