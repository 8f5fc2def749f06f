package trial

import "github.com/dualfit/dualfit"

// Sparse returns the cells of rows that are not 0, or nil for no rows.
func Sparse(rows [][]float64) *dualfit.SparsePoints {
	if rows == nil {
		return nil
	}
	points := &dualfit.SparsePoints{Dims: len(rows[0]), Starts: []int{0}}
	for _, row := range rows {
		for column, x := range row {
			if x != 0 {
				points.Columns = append(points.Columns, int32(column))
				points.Values = append(points.Values, x)
			}
		}
		points.Starts = append(points.Starts, len(points.Values))
	}
	return points
}

// Bits returns a bit for each cell, which is set unless that is 0. Each row starts a byte.
func Bits(rows [][]float64) (bytes []byte) {
	for _, row := range rows {
		for column, x := range row {
			if column%8 == 0 {
				bytes = append(bytes, 0)
			}
			if x != 0 {
				bytes[len(bytes)-1] |= 1 << (column % 8)
			}
		}
	}
	return bytes
}
