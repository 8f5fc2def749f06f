package matrix

import (
	"cmp"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A Triangle is one side of a symmetric matrix, row by row.
type Triangle struct {
	N               int
	Lower, Diagonal bool
	Cells           []float64
}

// Length returns the number of cells in a row.
func (t *Triangle) Length(row int) int {
	length := t.N - 1 - row
	if t.Lower {
		length = row
	}
	if t.Diagonal {
		length++
	}
	return length
}

// Dims returns the size of the whole matrix.
func (t *Triangle) Dims() (rows, columns int) { return t.N, t.N }

// At returns a distance from either side of the diagonal.
func (t *Triangle) At(j, i int) float64 {
	low, high := min(j, i), max(j, i)
	switch {
	case t.Lower && t.Diagonal:
		return t.Cells[high*(high+1)/2+low]
	case t.Diagonal:
		return t.Cells[low*(2*t.N-low+1)/2+high-low]
	case low == high:
		return 0
	case t.Lower:
		return t.Cells[high*(high-1)/2+low]
	}
	return t.Cells[low*(2*t.N-low-1)/2+high-low-1]
}

func (t *Triangle) String() string {
	text := "an upper triangle"
	if t.Lower {
		text = "a lower triangle"
	}
	if t.Diagonal {
		text += ", with its diagonal,"
	}
	return text + " of the distances among " + message.Count(t.N, "item")
}

// TakeTriangle makes a triangle the problem of a dataset, whose ClientNames are set.
func TakeTriangle(d *dataset.Dataset, s *source.Source, t *Triangle) (err error) {
	d.Spec.Input = "matrix"
	d.CandidateNames = d.ClientNames
	d.Description += t.String()
	d.Spec.ToDistances(t.Cells)
	d.Problem, err = dualfit.FromDense(t)
	if err != nil {
		return err
	}
	Hint(d, s, cmp.Or(guess.SquareHint(t.N, t.At), guess.SimilarityHint("", t.N, t.N, t.At)))
	return NoteNoise(d, s, t.At)
}
