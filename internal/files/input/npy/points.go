package npy

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"unsafe"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/source"
	"github.com/dualfit/dualfit/layout"
)

// narrowCodes are the types whose every value is a float32.
var narrowCodes = []string{"f2", "f4", "b1", "i1", "i2", "u1", "u2"}

// describe speaks of the array as points.
func (a array) describe() string {
	return message.Count(a.rows, "point") + ", " + message.Count(a.columns, "column")
}

// takePoints makes the rows the clients. It reports whether they still lie in cells.
func takePoints[T cellType](d *dataset.Dataset, s *source.Source, a array, cells []T) (inPlace bool, err error) {
	d.Description = a.describe()
	d.Clients = &dataset.Points{Dims: a.columns}
	if d.Spec.DropsMissing() {
		return false, takeCompletePoints(d, s, a, cells)
	}
	if d.Spec.Standardize || d.Spec.Metric.TakesNaN() || !slices.Contains(narrowCodes, a.code) {
		d.Clients.Flat, err = copyRows[float64](s, a, cells)
		if err != nil {
			return false, err
		}
		if d.Spec.Metric.TakesNaN() {
			d.Clients.CloseUpChannels(d.Spec.ChannelCount())
			return false, nil
		}
		return false, checkFinite(s, d.Clients.Flat, a.columns)
	}
	// A dataset holds one mapping, so a file of candidates is copied.
	inPlace = a.code[0] == 'f' && a.order == dualfit.RowMajor && !(d.Spec.CandidatesFile && d.Mapping != nil)
	if inPlace {
		d.Clients.Narrow = unsafe.Slice((*float32)(unsafe.Pointer(&cells[0])), len(cells)) // T is float32
	} else {
		d.Clients.Narrow, err = copyRows[float32](s, a, cells)
	}
	if err != nil || allFinite(d.Clients.Narrow) {
		return inPlace, err
	}
	return inPlace, checkFinite(s, d.Clients.Narrow, a.columns)
}

// takeCompletePoints makes the rows without NaN the clients.
func takeCompletePoints[T cellType](d *dataset.Dataset, s *source.Source, a array, cells []T) (err error) {
	if d.Clients.Flat, err = copyRows[float64](s, a, cells); err != nil {
		return err
	}
	if at := slices.IndexFunc(d.Clients.Flat, func(x float64) bool { return math.IsInf(x, 0) }); at >= 0 {
		return notFinite(s, d.Clients.Flat[at], at, a.columns)
	}
	d.DropIncompleteClients()
	if d.Clients.Len() == 0 {
		return s.Fault(0, 0, "found NaN in every row")
	}
	d.Description = message.Count(d.Clients.Len(), "point") + ", " + message.Count(a.columns, "column")
	return nil
}

func notFinite(s *source.Source, x float64, at, dims int) error {
	reason := fmt.Sprintf("row %d, column %d, counting from 0: found %v, expected a finite number", at/dims, at%dims, x)
	if math.IsNaN(x) {
		reason += "; --missing drop leaves out such rows"
	}
	return s.Fault(0, 0, reason)
}

// copyRows returns the cells as another type, one row after another.
func copyRows[To float32 | float64, From cellType](s *source.Source, a array, cells []From) ([]To, error) {
	if !s.Claim(int64(unsafe.Sizeof(To(0))) * int64(len(cells))) {
		return nil, s.Err
	}
	flat := layout.Aligned[To](len(cells))
	if a.order == dualfit.RowMajor {
		for at, x := range cells {
			flat[at] = To(x)
		}
		return flat, nil
	}
	const band = 32 // so few rows stay in cache while their columns are filled
	for first := 0; first < a.rows; first += band {
		for column := range a.columns {
			for row := first; row < min(first+band, a.rows); row++ {
				flat[row*a.columns+column] = To(cells[column*a.rows+row])
			}
		}
	}
	return flat, nil
}

// checkFinite names the first coordinate that is not finite.
func checkFinite[T float32 | float64](s *source.Source, flat []T, dims int) error {
	for at, x := range flat {
		if !dataset.Coordinates.Holds(float64(x)) {
			return notFinite(s, float64(x), at, dims)
		}
	}
	return nil
}

// allFinite is a quick test that takes two numbers at a time. Only NaN and ±Inf have an
// exponent of all ones, so only for them does adding 1 to it carry into the sign's place.
func allFinite(numbers []float32) bool {
	const exponents, ones, signs = 0x7f800000_7f800000, 0x00800000_00800000, 0x80000000_80000000
	carry := func(pair []byte) uint64 { return binary.NativeEndian.Uint64(pair)&exponents + ones }
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&numbers[0])), 4*len(numbers))
	var carries uint64
	for ; len(bytes) >= 32; bytes = bytes[32:] {
		carries |= carry(bytes) | carry(bytes[8:]) | carry(bytes[16:]) | carry(bytes[24:])
	}
	for _, x := range numbers[len(numbers)-len(bytes)/4:] {
		if !dataset.Coordinates.Holds(float64(x)) {
			return false
		}
	}
	return carries&signs == 0
}
