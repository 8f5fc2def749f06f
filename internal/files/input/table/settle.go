package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
)

// Each function here settles one choice. It takes what a result has recorded, or else asks the rules, and records the outcome.
// A rule that came after the first release has its way only through Source.Revise.

// settleLayout finds the header and the first row of data.
func (r *rows) settleLayout(spec dataset.Spec) (h *guess.Layout, err error) {
	if !r.FirstEdition && r.Titles == nil {
		defer func(sample guess.Sample) { r.sample = sample }(r.sample)
		r.sample = r.sample.WithPackedAsNumbers()
	}
	if r.OnlyData {
		spec.Header = "no"
	}
	if r.recorded != nil {
		h = guess.RecordedLayout(r.sample, r.recorded)
	}
	if h == nil {
		r.recorded = nil // it is about another file
		if h, err = r.guessLayout(spec); err != nil {
			return nil, err
		}
	}
	r.guessed.Header = h.Header
	r.guessed.HeaderLine = h.HeaderLine
	r.guessed.Width = h.Width
	return h, nil
}

func (r *rows) guessLayout(spec dataset.Spec) (*guess.Layout, error) {
	h, err := guess.FindLayout(r.sample, spec)
	// No flag could answer a question about a file of amounts or of candidates.
	cannotAsk := spec.HoldsAmounts || spec.CandidatesFile
	if err != nil || r.FirstEdition || r.Titles != nil || spec.Header == "no" || spec.HoldsAmounts || spec.Input == "pairs" {
		return h, err
	}
	verdict, count := guess.JudgeFirstRow(r.sample, h, spec, r.mark)
	if verdict == guess.IsTitles && r.Revise() {
		h = h.WithFirstRowAsHeader(r.sample)
		verdict, count = guess.JudgeFirstRow(r.sample, h, spec, r.mark)
	}
	switch {
	case verdict == guess.IsData:
	case spec.Header == "yes" || cannotAsk:
		r.Remark(fmt.Sprintf("line %d counts as data, though it looks like titles", r.sample.Rows[h.FirstDataRow].Line))
	default:
		return nil, guess.AskAboutTitles(r.sample, h, count)
	}
	return h, nil
}

// settleLastRow drops a last row of totals.
func (t *table) settleLastRow(label string) {
	if t.OnlyData {
		return
	}
	var isTotals bool
	if t.recorded != nil {
		isTotals = t.recorded.Totals && t.Height > 1
	} else {
		isTotals = guess.EndsInTotals(t.Frame, label)
		if confirmed := guess.ConfirmTotals(t.Frame, label, isTotals); confirmed != isTotals && t.Revise() {
			isTotals = confirmed
		}
	}
	t.Remark(guess.DescribeLastRow(t.Frame, label, isTotals))
	t.guessed.Totals = isTotals
	if isTotals {
		t.DropLastRow()
	}
}

// recordedColumns returns the columns in use as a result has them, or nil. Flags that choose other columns come first.
func (t *table) recordedColumns() []int {
	columns := t.recorded.ColumnsWithin(len(t.Columns))
	notChosen := func(at int) bool { return !slices.Contains(t.Chosen, at) }
	if t.Chosen != nil && (len(columns) != len(t.Chosen) || slices.ContainsFunc(columns, notChosen)) {
		return nil
	}
	return columns
}

// settleColumns returns the columns in use and the one that names the rows, given what the rules suggest.
func (t *table) settleColumns(columns []int, id int) ([]int, int) {
	if recorded := t.recordedColumns(); recorded != nil {
		columns = recorded
		id = t.recorded.Names - 1
	}
	t.guessed.SetColumns(columns, id)
	return columns, id
}

// settleCoordinates returns the coordinates, and the column that names the rows or else −1.
func (t *table) settleCoordinates() (columns []int, id int, err error) {
	if t.Spec.Metric == dataset.Gower {
		return t.settleMixed()
	}
	columns, id, remark := guess.PointColumns(t.Frame)
	t.Remark(remark)
	if t.recordedColumns() == nil && !t.FirstEdition {
		revised := columns
		if t.Chosen == nil {
			revised = guess.WithoutLabels(t.Frame, columns)
		}
		if t.Chosen == nil && t.Spec.Metric == dataset.DTW && len(columns) > 0 {
			revised = guess.SeriesColumns(t.Frame, columns)
		}
		if t.Spec.Metric == dataset.Haversine {
			revised = guess.GlobeOrder(t.Frame, revised)
		}
		if like := t.columnsLikeFirstFile(); like != nil {
			revised = like
		}
		if !slices.Equal(revised, columns) && t.Revise() {
			columns = revised
		}
		body := t.sample.Rows[max(0, t.sample.RowAt(t.Line(0))):]
		if err := cmp.Or(guess.AskAboutPackedNumbers(t.Frame, columns, body), guess.AskAboutPlace(t.Frame, columns)); err != nil {
			return nil, 0, err
		}
	}
	columns, id = t.settleColumns(columns, id)
	return columns, id, nil
}

// columnsLikeFirstFile returns the first file's columns for new rows that are as wide and have no titles, or nil.
func (t *table) columnsLikeFirstFile() []int {
	if t.HasHeader || t.Chosen != nil || t.Spec.CandidatesFile {
		return nil
	}
	columns := t.Spec.FirstFileGuesses.ColumnsWithin(len(t.Columns))
	if slices.ContainsFunc(columns, func(at int) bool { return !t.HoldsNumbers(at) }) {
		return nil
	}
	return columns
}

// settleAngles turns latitude and longitude into degrees if they are radians.
func (t *table) settleAngles(place []int) {
	if t.recordedColumns() != nil {
		t.guessed.Radians = t.recorded.Radians
	} else {
		t.guessed.Radians = guess.InRadians(t.Frame, place) && t.Revise()
	}
	if !t.guessed.Radians {
		return
	}
	t.Remark("radians turned into degrees")
	for row := range t.Height {
		for _, column := range place {
			t.Numbers[row*t.Slots+t.Columns[column].Slot] = degrees(t.At(row, column))
		}
	}
}

// degrees takes angles past half a turn as western longitudes.
func degrees(radians float64) float64 {
	angle := float64(radians * (180 / math.Pi)) // the conversion forbids fusing, so that every machine gets the same bits
	if angle > 180 && angle <= 360 {
		return angle - 360
	}
	return angle
}

// settleTriangle reports whether the table is a triangle, and where that starts.
func (r *rows) settleTriangle(spec dataset.Spec) (start guess.TriangleStart, found bool) {
	if r.recorded == nil || r.sample.RowAt(r.recorded.FirstLine) < 0 {
		r.recorded = nil
		return guess.FindTriangle(r.sample, spec)
	}
	shape := r.recorded.Triangle
	row := r.sample.RowAt(r.recorded.FirstLine)
	if shape == nil || shape.Lower && shape.FirstLength > 1 || r.recorded.Names < 0 || row+2 > len(r.sample.Rows) {
		return start, false
	}
	return guess.TriangleStart{Row: row, Lower: shape.Lower, Label: r.recorded.Names - 1, FirstLength: shape.FirstLength}, true
}
