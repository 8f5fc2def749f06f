package calls

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/resultfile"
	"github.com/dualfit/dualfit/internal/machine/budget"
)

// data is the host's arrays as the command would hold a file of them, so that both measure alike.
type data struct{ input.Dataset }

// description is what a result file says of such data. It has no digest, since there is no file.
func (d *data) description() *resultfile.Input {
	return &resultfile.Input{Spec: d.Spec, Scale: d.Scale, Mixed: d.Mixed}
}

// data returns the problem that a request names, or makes the one that it describes.
func (r *request) data() (*data, error) {
	if r.Problem != 0 {
		owner := find(r.Problem)
		if owner == nil || !owner.hasEnded() || owner.data == nil {
			return nil, badInput("problem", fmt.Sprintf("found %d, expected a call of the operation problem that is done", r.Problem))
		}
		return owner.data, nil
	}
	d := &data{input.Dataset{Spec: r.Input.Spec, Scale: r.Input.Scale, Mixed: r.Input.Mixed}}
	d.Spec.Input = cmp.Or(d.Spec.Input, "points")
	if err := cmp.Or(d.Spec.Normalize(), d.Spec.CheckSeriesFlags()); err != nil {
		return nil, err
	}
	var err error
	switch d.Spec.Input {
	case "points":
		err = d.measurePoints(r)
	case "matrix":
		err = d.takeMatrix(r.arrays["data"])
	case "strings":
		err = d.measureStrings(r.Strings, r.CandidateStrings)
	default:
		err = badInput("input", fmt.Sprintf("found %s, expected points, matrix or strings", d.Spec.Input))
	}
	if err != nil && !errors.Is(err, dualfit.ErrInput) && !errors.Is(err, dualfit.ErrMemory) {
		err = badInput("candidates", err.Error()) // the dataset's own faults are about rows that do not match
	}
	return d, err
}

func (d *data) measureStrings(clients, candidates []string) error {
	d.ClientNames = clients
	if candidates == nil {
		candidates = clients
	}
	return d.SetCandidates(nil, candidates)
}

func (d *data) measurePoints(r *request) (err error) {
	d.Clients, err = r.points("points", "data", d.Spec)
	if err != nil {
		return err
	}
	candidates := d.Clients
	if _, ok := r.arrays["candidates"]; ok {
		candidates, err = r.points("candidates", "candidates", d.Spec)
		if err != nil {
			return err
		}
	}
	if err := d.CheckSparse(candidates); err != nil {
		return err
	}
	if d.Spec.Standardize && d.Scale == nil {
		d.Scale = dataset.ScaleOf(d.Clients)
	}
	return d.SetCandidates(candidates, nil)
}

func pointsOf(field string, a Array) (*input.Points, error) {
	switch {
	case a.count() == 0:
		return nil, badInput(field, "found nothing, expected at least one row of numbers")
	case a.ColumnMajor:
		return nil, badInput(field, "found Fortran's order, expected one point after another")
	}
	// The problem copies the points, and for some metrics widens the copy.
	if err := checkRoom(field, float64(a.count())*float64(cellSizes[a.Type]+8)); err != nil {
		return nil, err
	}
	switch a.Type {
	case Float32:
		return &input.Points{Narrow: view[float32](a), Dims: a.width()}, nil
	case Float64:
		return &input.Points{Flat: view[float64](a), Dims: a.width()}, nil
	}
	return &input.Points{Flat: copied[float64](a), Dims: a.width()}, nil
}

// checkRoom refuses a large allocation that would not fit. Go cannot recover from one, and would end the host.
func checkRoom(what string, bytes float64) error {
	const small = 256 << 20 // asking the system would be a good part of the time for less
	if bytes <= small {
		return nil
	}
	if free := float64(budget.Default()); bytes > free {
		return fmt.Errorf("%w: the %s need %.1f GiB, and %.1f GiB can be spared", dualfit.ErrMemory, what, bytes/(1<<30), free/(1<<30))
	}
	return nil
}

func (d *data) takeMatrix(a Array) (err error) {
	if d.Spec.Standardize {
		return badInput("standardize", "found a matrix of distances, expected points")
	}
	switch a.Type {
	case Float32:
		d.Problem, err = matrixOf(view[float32](a), a, d.Spec)
	case Float64:
		d.Problem, err = matrixOf(view[float64](a), a, d.Spec)
	case Int32:
		d.Problem, err = matrixOf(view[int32](a), a, d.Spec)
	case Int64:
		d.Problem, err = matrixOf(view[int64](a), a, d.Spec)
	default:
		err = badInput("distances", "found bytes, expected numbers")
	}
	return err
}

func matrixOf[T float32 | float64 | int32 | int64](cells []T, a Array, spec input.Spec) (*dualfit.Problem, error) {
	order := dualfit.RowMajor
	if a.ColumnMajor {
		order = dualfit.ColumnMajor
	}
	switch isCondensed := a.Columns == 0; {
	case isCondensed && spec.Similarity != nil:
		if err := checkRoom("distances", 8*float64(len(cells))); err != nil {
			return nil, err
		}
		return dualfit.FromCondensed(spec.ToDistances(convert[float64](cells)))
	case isCondensed:
		return dualfit.FromCondensed(cells)
	case spec.Similarity != nil:
		return dualfit.FromSimilarities(cells, a.Rows, a.Columns, order, *spec.Similarity)
	}
	return dualfit.FromMatrix(cells, a.Rows, a.Columns, order)
}
