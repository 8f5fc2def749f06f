package table

import (
	"fmt"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/matrix"
)

func takeMatrix(d *dataset.Dataset, t *table) (err error) {
	columns, id := t.settleColumns(guess.MatrixColumns(t.Frame))
	if len(columns) == 0 {
		return t.noNumbers()
	}
	if t.Height == len(columns) && guess.DiagonalIsLeftOut(t.Frame, columns) {
		t.fillDiagonal(columns)
	}
	t.clearNegativeNoise(columns)
	if err := t.check(columns, t.Spec.CellRange()); err != nil {
		return err
	}
	if side := dataset.CondensedSide(t.Height * len(columns)); side > 2 && min(t.Height, len(columns)) == 1 && guess.MayBeCondensed(t.Frame, id) {
		d.Description = matrix.DescribeCondensed(side) + t.describeRoles(columns, -1)
		d.Problem, err = dualfit.FromCondensed(t.Spec.ToDistances(t.Gather(columns)))
		if err == nil {
			matrix.Hint(d, t.Source, guess.SimilarityHint("", side, side, d.Problem.Distance))
		}
		return err
	}
	if err := t.takeLoads(d, t.Height == len(columns), nil, nil); err != nil {
		return err
	}
	if err := takeWeights(d, t); err != nil {
		return err
	}
	d.ClientNames = t.RowNames(id)
	if t.HasHeader {
		d.CandidateNames = t.ColumnNames(columns)
	}
	d.Description = matrix.Describe(t.Height, len(columns)) + t.describeRoles(columns, id)
	if t.Spec.Input == "auto" && !guess.NamesMatch(t.Frame, columns, id) {
		t.Remark(guess.PointsHint)
	}
	if t.Height != len(columns) {
		t.Remark(guess.EdgeHints(t.Frame, columns, id)...)
	}
	return matrix.TakeFull(d, t.Source, t.Gather(columns), t.Height)
}

func (t *table) fillDiagonal(columns []int) {
	for row, at := range columns {
		t.Numbers[row*t.Slots+t.Columns[at].Slot] = t.Spec.SelfCell()
	}
	t.Remark(fmt.Sprint("the empty diagonal counts as ", t.Spec.SelfCell()))
}
