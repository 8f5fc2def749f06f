package table

import (
	"fmt"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/matrix"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/pile"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

func readTriangle(d *dataset.Dataset, r *rows, start guess.TriangleStart) error {
	var cells pile.Pile[float64]
	var labels []string
	var slope []float64
	allowed := d.Spec.CellRange()
	height, lastLine := 0, 0
	for row := range r.from(start.Row) {
		from, to := start.Distances(row)
		if to-from != start.Length(height) {
			return r.Fault(row.Line, 0, fmt.Sprintf("found %s, expected %d in this row of a triangle", message.Count(to-from, "distance"), max(0, start.Length(height))))
		}
		for at := from; at < to; at++ {
			value, ok := r.number(row.Cells[at])
			if !ok || !allowed.Holds(value) && !(dataset.MayBeNoise(value) && r.Revise()) {
				return r.badNumber(row.Line, at+1, string(row.Cells[at]), allowed.Expected)
			}
			cells.Add(value)
			if start.Lower && at == to-1 || !start.Lower && at == from {
				slope = append(slope, d.Spec.Distance(value))
			}
		}
		if start.Label >= 0 {
			labels = append(labels, parse.Name(row.Cell(start.Label)))
			r.Claim(int64(source.NameBytes + len(labels[height])))
		}
		height++
		lastLine = row.Line
		r.Claim(8 * int64(to-from))
	}
	shortest := min(start.Length(0), start.Length(height-1))
	if r.Err != nil || shortest > 1 {
		return r.Fault(lastLine, 0, "found the end of the file, expected more rows of the triangle")
	}
	t := &matrix.Triangle{N: height, Lower: start.Lower, Cells: cells.Join()}
	titles := guess.TriangleTitles(r.sample, start)
	switch slopeIsZero := !slices.ContainsFunc(slope, func(value float64) bool { return value != 0 }); {
	case shortest != 1:
	case r.recorded != nil:
		t.Diagonal = r.recorded.Triangle.Diagonal
	default:
		t.Diagonal = guess.TriangleHasDiagonal(slopeIsZero, titles, labels) || guess.SlopeIsDiagonal(slope, t.Cells) && r.Revise()
	}
	r.guessed.FirstLine = r.sample.Rows[start.Row].Line
	r.guessed.Names = start.Label + 1
	r.guessed.Triangle = &dataset.Triangle{Lower: t.Lower, Diagonal: t.Diagonal, FirstLength: start.FirstLength}
	if shortest == 1 && !t.Diagonal {
		t.N++
	}
	names, remark, err := guess.TriangleNames(r.sample, start, t.N, titles, labels)
	if err != nil {
		return err
	}
	d.ClientNames = names
	r.Remark(remark)
	r.UsedID = start.Label >= 0 && (d.Spec.ID == fmt.Sprint(start.Label+1) || !parse.IsWhole(d.Spec.ID))
	r.remarkOnForm()
	return matrix.TakeTriangle(d, r.Source, t)
}
