package resultfile

import (
	"encoding/json"
	"math"
	"slices"
)

// Coordinates are the centres' rows. A missing cell is NaN here, and null in the file.
type Coordinates [][]float64

// MarshalJSON writes null for NaN.
func (c Coordinates) MarshalJSON() ([]byte, error) {
	rows := make([][]*float64, len(c))
	for at, row := range c {
		rows[at] = make([]*float64, len(row))
		for column := range row {
			if !math.IsNaN(row[column]) {
				rows[at][column] = &row[column]
			}
		}
	}
	return json.Marshal(rows)
}

// UnmarshalJSON reads null as NaN.
func (c *Coordinates) UnmarshalJSON(text []byte) error {
	var rows [][]*float64
	if err := json.Unmarshal(text, &rows); err != nil || rows == nil {
		return err
	}
	*c = make(Coordinates, len(rows))
	for at, row := range rows {
		(*c)[at] = slices.Repeat([]float64{math.NaN()}, len(row))
		for column, cell := range row {
			if cell != nil {
				(*c)[at][column] = *cell
			}
		}
	}
	return nil
}

// Equal reports whether the rows have the same numbers, and the same cells missing.
func (c Coordinates) Equal(other [][]float64) bool {
	same := func(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) }
	return slices.EqualFunc(c, other, func(a, b []float64) bool { return slices.EqualFunc(a, b, same) })
}
