package table

import (
	"fmt"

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
	height, zeros, lastLine := 0, 0, 0
	for row := range r.from(start.Row) {
		from, to := start.Distances(row)
		if to-from != start.Length(height) {
			return r.Fault(row.Line, 0, fmt.Sprintf("found %s, expected %d in this row of a triangle", message.Count(to-from, "distance"), max(0, start.Length(height))))
		}
		for at := from; at < to; at++ {
			value, ok := r.number(row.Cells[at])
			if !ok || !dataset.Distances.Holds(value) {
				return r.badNumber(row.Line, at+1, string(row.Cells[at]), message.ADistance)
			}
			cells.Add(value)
			if value == 0 && (start.Lower && at == to-1 || !start.Lower && at == from) {
				zeros++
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
	t.Diagonal = shortest == 1 && guess.TriangleHasDiagonal(zeros == height, titles, labels)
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
	return matrix.TakeTriangle(d, t)
}
