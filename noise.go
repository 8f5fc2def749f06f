package dualfit

import (
	"math"
	"sync"

	"github.com/dualfit/dualfit/layout"
)

// noiseShare is the part of the largest distance below which a cell may be rounding error.
// A cosine computed in float32 is off by a few times 10⁻⁷.
const noiseShare = 2e-6

// A noiseFilter takes rounding error out of a matrix, as 1 − cosine similarity leaves it on the diagonal
// and between equal items. It looks at the matrix only once it meets a suspect, so a clean one costs nothing.
type noiseFilter struct {
	rows, columns int
	given         func(row, column int) float64

	once            sync.Once
	limit           float64 // the largest size of noise
	diagonalIsNoise bool
}

// isSuspect reports whether a cell needs [noiseFilter.clean].
func isSuspect(row, column int, value float64) bool { return value < 0 || row == column && value > 0 }

// clean returns 0 for a suspect that is noise, and any other as it is.
func (f *noiseFilter) clean(value float64) float64 {
	if isWhole(value) || value > 0 && f.rows != f.columns {
		return value // rounding leaves no whole numbers, and −1 often stands for a missing value
	}
	f.once.Do(f.measure)
	if value < 0 && -value <= f.limit || value > 0 && f.diagonalIsNoise {
		return 0
	}
	return value
}

func isWhole(value float64) bool { return value == math.Trunc(value) }

// at returns a cell without its noise.
func (f *noiseFilter) at(row, column int) float64 {
	value := f.given(row, column)
	if isSuspect(row, column, value) {
		return f.clean(value)
	}
	return value
}

// eachOfSample visits the finite, positive distances of a few rows. In a metric, every row holds half of the largest.
func (f *noiseFilter) eachOfSample(visit func(distance float64)) {
	const mostRows = 16
	for row := 0; row < f.rows; row += (f.rows + mostRows - 1) / mostRows {
		for column := range f.columns {
			if distance := f.given(row, column); distance > 0 && !math.IsInf(distance, 1) {
				visit(distance)
			}
		}
	}
}

func (f *noiseFilter) measure() {
	largest := 0.0
	f.eachOfSample(func(distance float64) { largest = max(largest, distance) })
	f.limit = noiseShare * largest
	if f.rows != f.columns {
		return
	}
	worst := 0.0
	for at := range f.rows {
		value := f.given(at, at)
		if value > f.limit || value > 0 && isWhole(value) {
			return
		}
		if value > worst {
			worst = value
		}
	}
	// The largest value may be a huge stand-in for "unreachable", beside which true distances look like noise.
	// So the diagonal must also be far below most of the other distances.
	near, far := 0, 0
	f.eachOfSample(func(distance float64) {
		switch {
		case distance == largest || distance <= worst:
		case distance < 100*worst:
			near++
		default:
			far++
		}
	})
	f.diagonalIsNoise = far >= near
}

// changesDiagonal reports whether any cell of the diagonal is noise.
func (f *noiseFilter) changesDiagonal() bool { return f.changesEvery(1) }

// changesDiagonalSample is changesDiagonal for a few cells of a large matrix. In a mapped
// file each may be a page fault, so the others wait until a solve has read the matrix.
func (f *noiseFilter) changesDiagonalSample() bool {
	const allUpTo, samples = 1024, 32
	if side := min(f.rows, f.columns); side > allUpTo {
		return f.changesEvery(side/samples | 1)
	}
	return f.changesDiagonal()
}

func (f *noiseFilter) changesEvery(step int) bool {
	for at := 0; at < min(f.rows, f.columns); at += step {
		if value := f.given(at, at); isSuspect(at, at, value) && f.clean(value) == 0 {
			return true
		}
	}
	return false
}

// readsNoise reports whether the kernels read noise on the diagonal, which the problem's values are free of.
func (p *Problem) readsNoise() bool { return p.noise != nil && p.noise.changesDiagonal() }

// notInPlace returns the same problem, read through its values and not straight from the caller's cells.
func (p *Problem) notInPlace() *Problem {
	other := &Problem{input: p.input}
	other.input.Cells = layout.Cells{}
	return other
}
