package table

import (
	"math"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/message"
)

// ReadAmounts reads one column or row of weights or opening costs, and their names if it has any.
// If the owners are named, a first column of whole numbers may be those names.
func ReadAmounts(from *cells.Reader, named bool, spec dataset.Spec, guessed *dataset.Guesses) (amounts []float64, names []string, err error) {
	spec.Input = "points"
	spec.HoldsAmounts = true
	r, err := sampleRows(from, spec, guessed)
	if err != nil {
		return nil, nil, err
	}
	t, err := readFrame(r, spec)
	if err != nil {
		return nil, nil, err
	}
	allowed := dataset.Range{Low: 0, High: math.MaxFloat64, Expected: "a finite number of 0 or more"}
	columns, id, remark := guess.PointColumns(t.Frame)
	t.Remark(remark)
	if id < 0 && guess.FirstNamesAmounts(t.Frame, columns, named) {
		columns, id = columns[1:], columns[0]
		t.Remark("names from column " + t.ColumnName(id))
	}
	columns, id = t.settleColumns(columns, id)
	switch {
	case t.Height == 1 && len(columns) > 1:
		if t.HasHeader {
			names = t.ColumnNames(columns)
		}
		return t.gatherChecked(columns, allowed, names)
	case len(columns) != 1:
		return nil, nil, t.Fault(0, 0, "found "+message.Count(len(columns), "column")+" of numbers, expected one")
	case id >= 0 && guess.IsRowCount(t.Frame, id):
		id = -1 // R's or pandas' count says nothing of whose row it is
	}
	return t.gatherChecked(columns, allowed, t.RowNames(id))
}

func (t *table) gatherChecked(columns []int, allowed dataset.Range, names []string) ([]float64, []string, error) {
	if err := t.check(columns, allowed); err != nil {
		return nil, nil, err
	}
	return t.Gather(columns), names, nil
}
