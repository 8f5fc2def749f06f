package table

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// dropIncomplete removes the rows that lack a coordinate, for --missing drop. Text among the numbers is still a fault.
func (t *table) dropIncomplete(d *dataset.Dataset, columns []int, id int) error {
	isCategory := make([]bool, len(t.Columns))
	for at, column := range columns {
		isCategory[column] = t.holdsCategories(column, at)
		if text := t.Columns[column].FirstText; text != nil && !isCategory[column] {
			return t.badCell(text.Row(), column, "a finite number, or a missing cell")
		}
	}
	isMissing := func(row, column int) bool {
		if isCategory[column] {
			_, present := t.category(t.Text(row, column))
			return !present
		}
		return t.Columns[column].Slot < 0 || math.IsNaN(t.At(row, column))
	}
	tails := map[int][]float64{}
	for row := range t.Height {
		needed := columns
		if t.Spec.Metric == dataset.DTW {
			needed = t.stepColumns(row, columns, func(column int) bool { return isMissing(row, column) })
		}
		if slices.ContainsFunc(needed, func(column int) bool { return isMissing(row, column) }) {
			d.Dropped.Rows = append(d.Dropped.Rows, row)
			if id >= 0 {
				d.Dropped.Names = append(d.Dropped.Names, t.Text(row, id))
			}
		} else if t.tails[row] != nil {
			tails[row-len(d.Dropped.Rows)] = t.tails[row]
		}
	}
	if len(d.Dropped.Rows) == t.Height {
		return t.Fault(0, 0, "found a missing cell in every row; --columns chooses the coordinates")
	}
	t.tails = tails
	t.DropRows(d.Dropped.Rows)
	return nil
}

// holdsCategories reports whether Gower's distance takes a column, the one at some place among those in use, for categories.
func (t *table) holdsCategories(column, place int) bool {
	if first := t.Spec.FirstFileMixed; first != nil {
		return first[place].Categorical
	}
	return t.Spec.Metric == dataset.Gower && (slices.Contains(t.categorical, column) || guess.HoldsText(t.Frame, column))
}

// checkCoordinates is check, with the flags that help where the bad cell is a missing one.
func (t *table) checkCoordinates(columns []int, allowed dataset.Range) error {
	unpacked := slices.DeleteFunc(slices.Clone(columns), t.HoldsBits)
	for row := range t.Height {
		for _, column := range unpacked {
			value := t.At(row, column)
			if allowed.Holds(value) {
				continue
			}
			if math.IsNaN(value) && parse.IsMissing([]byte(t.Text(row, column))) {
				allowed.Expected += t.helpWithMissing(row, columns)
			}
			return t.badCell(row, column, allowed.Expected)
		}
	}
	return nil
}

func (t *table) helpWithMissing(row int, columns []int) string {
	const manySteps = 8
	mayBeSeries := len(columns) >= manySteps || len(columns) > 2 && !t.HasHeader
	help := "; --missing drop leaves out such rows"
	switch {
	case t.Spec.SecondFile || t.Spec.Metric != dataset.Euclidean:
	case mayBeSeries && math.IsNaN(t.At(row, columns[len(columns)-1])) && !math.IsNaN(t.At(row, columns[0])):
		help += ", and --metric dtw takes series that end early"
	default:
		help += ", and --metric gower keeps them"
	}
	return help
}
