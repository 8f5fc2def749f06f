package resultfile

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
)

// Coordinates are the centres' rows. A missing cell is NaN here, and null in the file.
type Coordinates [][]float64

// MarshalJSON writes null for NaN.
func (c Coordinates) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for at, row := range c {
		if at > 0 {
			text = append(text, ',')
		}
		text = append(text, '[')
		for column, x := range row {
			if column > 0 {
				text = append(text, ',')
			}
			var err error
			if text, err = appendCell(text, x); err != nil {
				return nil, err
			}
		}
		text = append(text, ']')
	}
	return append(text, ']'), nil
}

// appendCell spares encoding/json the bits of fingerprints, which may be millions.
func appendCell(text []byte, x float64) ([]byte, error) {
	switch {
	case math.Float64bits(x) == 0 || x == 1:
		return append(text, '0'+byte(x)), nil
	case math.IsNaN(x):
		return append(text, "null"...), nil
	case math.Abs(x) >= 1e-6 && math.Abs(x) < 1e21: // as encoding/json writes them
		return strconv.AppendFloat(text, x, 'f', -1, 64), nil
	}
	number, err := json.Marshal(x)
	return append(text, number...), err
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
