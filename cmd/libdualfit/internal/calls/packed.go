package calls

import (
	"fmt"
	"math"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
)

// points returns the points of an array, in the form that the request's "dims" gives them. Errors name the field.
func (r *request) points(field, name string, spec input.Spec) (*input.Points, error) {
	dims, isPacked := r.Dims[name]
	_, isSparse := r.arrays[name+"_starts"]
	switch {
	case !isPacked:
		return pointsOf(field, r.arrays[name])
	case isSparse:
		return r.arrays.sparse(field, name, dims)
	}
	return bitsOf(field, r.arrays[name], dims, spec)
}

func bitsOf(field string, a Array, dims int, spec input.Spec) (*input.Points, error) {
	points := &input.Points{Dims: dims}
	if a.Type != Bytes || a.ColumnMajor || a.Rows == 0 || dims < 1 || a.Columns != points.RowBytes() {
		return nil, badInput(field, fmt.Sprintf("found %d rows of %d cells, expected one or more rows of the bytes that hold %d bits", a.Rows, a.Columns, dims))
	}
	points.Bits = view[byte](a)
	for row := 0; row < a.Rows && dims%8 != 0; row++ {
		if points.Bits[(row+1)*a.Columns-1]>>(dims%8) != 0 {
			return nil, badInput(field, fmt.Sprintf("found a bit that is set past the last of %d, in row %d", dims, row))
		}
	}
	bytesPerBit := 16.0 // as they are unpacked, and then copied
	if spec.KeepsBits() {
		bytesPerBit = 0.25
	}
	return points, checkRoom(field, bytesPerBit*float64(a.Rows)*float64(dims))
}

// sparse leaves most checks to dualfit.FromSparse.
func (all Arrays) sparse(field, name string, dims int) (*input.Points, error) {
	starts, columns, values := all[name+"_starts"], all[name+"_columns"], all[name]
	const bytesPerCell = 64 // the copies, and the indices
	if err := checkRoom(field, bytesPerCell*float64(values.count()+starts.count())); err != nil {
		return nil, err
	}
	if starts.Type != Int32 && starts.Type != Int64 || columns.Type != Int32 && columns.Type != Int64 {
		return nil, badInput(field, "found no whole numbers for the starts of the rows and the columns of the cells")
	}
	points := &dualfit.SparsePoints{Dims: dims, Starts: copied[int](starts), Values: copied[float64](values)}
	for _, column := range copied[int](columns) {
		if column < 0 || column > math.MaxInt32 {
			return nil, badInput(field, fmt.Sprintf("found the column %d, expected 0 to %d", column, min(dims, math.MaxInt32)-1))
		}
		points.Columns = append(points.Columns, int32(column))
	}
	return &input.Points{Sparse: points, Dims: dims}, nil
}
