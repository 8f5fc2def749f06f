// Package table reads rows of cells as points, a matrix or pairs. It parses, checks and describes them.
// Wherever the file leaves a choice, it asks a rule of package guess and does what that says.
package table

import (
	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/guess"
)

// Read reads a table as a triangle, points, a matrix or pairs.
func Read(d *dataset.Dataset, from *cells.Reader) error {
	if !d.Spec.MayBe("points", "matrix", "pairs") {
		return from.Fault(0, 0, "found a table, expected text for --input "+d.Spec.Input)
	}
	r, err := sampleRows(from, d.Spec, d.Guessed)
	if err != nil {
		return err
	}
	if d.Spec.MayBe("matrix") && d.Spec.Columns == nil {
		if start, found := r.settleTriangle(d.Spec); found {
			return readTriangle(d, r, start)
		}
	}
	t, err := readFrame(r, d.Spec)
	if err != nil {
		return err
	}
	if d.Spec.Input == "auto" {
		kind, hint, err := guess.TableKind(t.Frame)
		if err != nil {
			return err
		}
		d.Spec.Input = kind
		t.Remark(hint)
	}
	switch d.Spec.Input {
	case "pairs":
		return takePairs(d, t)
	case "matrix":
		return takeMatrix(d, t)
	}
	return takePoints(d, t)
}

// A table is a frame and the rows from which it is filled. Rules see the frame alone.
type table struct {
	*rows
	*frame.Frame
	// loads are the columns of demands, capacities and least loads, and loadsTaken those that were read.
	loads, loadsTaken []loadColumn
	fileWidth         int // the file's own columns; the parts of packed ones follow
	packed            []packedColumn
	parts, unpacked   []float64         // those of the row to come, and room to parse one cell
	rowNumbers        []float64         // those of the row that is being added
	tails             map[int][]float64 // by row, the steps of a series past the table's width
	categorical       []int             // the columns of --categorical
}

// readFrame guesses the layout from the sample, parses every row, and drops a row of totals or of sizes.
func readFrame(r *rows, spec dataset.Spec) (*table, error) {
	h, err := r.settleLayout(spec)
	if err != nil {
		return nil, err
	}
	r.Remark(h.Remarks...)
	if h.Header == dataset.HeaderInComment {
		r.comments--
	}
	t := &table{rows: r, tails: map[int][]float64{}, Frame: &frame.Frame{FileName: r.Name, Spec: spec, HasHeader: h.Titles != nil, Margin: r.sample.Margin, Delimiter: r.Delimiter}}
	if err := t.planColumns(h); err != nil {
		return nil, err
	}
	lastLabel, err := t.readBody(h)
	if err != nil {
		return nil, err
	}
	if t.Height == 0 {
		return nil, t.Fault(0, 0, "found a header and no rows, expected rows of numbers")
	}
	if err := t.checkUnread(); err != nil {
		return nil, err
	}
	t.settleLastRow(lastLabel)
	r.remarkOnForm()
	if t.recorded == nil && !t.OnlyData {
		err = t.dropSizeLine(h)
	}
	t.guessed.FirstLine = t.Line(0)
	return t, err
}

// dropSizeLine checks or removes a first line that gives the table's size.
func (t *table) dropSizeLine(h *guess.Layout) error {
	if h.SizeLine != nil {
		remark, err := guess.CheckSizeLine(t.Frame, h.SizeLine)
		t.Remark(remark)
		return err
	}
	isSize, remark := guess.StartsWithSize(t.Frame)
	t.Remark(remark)
	if isSize {
		t.DropFirstRow()
	}
	return nil
}
