package input

import "github.com/dualfit/dualfit"

// A triangle is one side of a symmetric matrix, row by row.
type triangle struct {
	n               int
	lower, diagonal bool
	cells           []float64
}

// length returns the number of cells in a row.
func (t *triangle) length(row int) int {
	length := t.n - 1 - row
	if t.lower {
		length = row
	}
	if t.diagonal {
		length++
	}
	return length
}

func (t *triangle) Dims() (rows, columns int) { return t.n, t.n }

func (t *triangle) At(j, i int) float64 {
	low, high := min(j, i), max(j, i)
	switch {
	case t.lower && t.diagonal:
		return t.cells[high*(high+1)/2+low]
	case t.diagonal:
		return t.cells[low*(2*t.n-low+1)/2+high-low]
	case low == high:
		return 0
	case t.lower:
		return t.cells[high*(high-1)/2+low]
	}
	return t.cells[low*(2*t.n-low-1)/2+high-low-1]
}

func (t *triangle) String() string {
	text := map[bool]string{true: "a lower", false: "an upper"}[t.lower] + " triangle"
	if t.diagonal {
		text += ", with its diagonal,"
	}
	return text + " of the distances among " + count(t.n, "item")
}

func (d *Dataset) takeTriangle(t *triangle) (err error) {
	d.Spec.Input, d.CandidateNames = "matrix", d.ClientNames
	d.Description += t.String()
	d.Problem, err = dualfit.FromDense(t)
	return err
}
