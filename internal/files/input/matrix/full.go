// Package matrix makes a problem of distances that a format has read: a full matrix or a triangle.
package matrix

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// TakeFull makes the problem from checked cells that lie row by row, and that it may change.
func TakeFull(d *dataset.Dataset, s *source.Source, cells []float64, clients int) (err error) {
	candidates := len(cells) / clients
	aligned := clients == candidates && (d.ClientNames == nil || d.CandidateNames == nil || slices.Equal(d.ClientNames, d.CandidateNames))
	switch {
	case d.Spec.Symmetric && aligned:
		mirrorZeros(cells, clients)
		s.Remark("zeros filled from across the diagonal")
	case d.Spec.Symmetric:
		return s.Fault(0, 0, "--symmetric needs a square matrix with the same names on its rows and columns")
	case aligned:
		Hint(d, s, guess.SquareHint(clients, func(j, i int) float64 { return cells[j*clients+i] }))
	}
	d.Spec.Input = "matrix"
	d.Problem, err = dualfit.FromMatrix(d.Spec.ToDistances(cells), clients, candidates, dualfit.RowMajor)
	if err != nil {
		return err
	}
	return NoteNoise(d, s, func(j, i int) float64 { return cells[j*candidates+i] })
}

// Hint remarks on the values of a matrix or of pairs, but not that they look like similarities if the user has said so.
func Hint(d *dataset.Dataset, s *source.Source, hint string) {
	if d.Spec.Similarity == nil || !strings.Contains(hint, guess.SaySimilarity) {
		s.Remark(hint)
	}
}

func mirrorZeros(cells []float64, n int) {
	for j := range n {
		for i := range j {
			if below, above := &cells[j*n+i], &cells[i*n+j]; *below == 0 || *above == 0 {
				*below, *above = *below+*above, *below+*above
			}
		}
	}
}

// Describe starts the description of a full matrix.
func Describe(clients, candidates int) string {
	return fmt.Sprintf("a matrix of %s by %s", message.Count(clients, "client"), message.Count(candidates, "candidate"))
}

// DescribeCondensed starts the description of a condensed matrix.
func DescribeCondensed(side int) string {
	return "a condensed matrix of the distances among " + message.Count(side, "item")
}

// NoteNoise remarks on a diagonal that the dataset's problem has cleared of rounding noise. given returns the file's cells.
// The first release counted such noise, so for its results the problem is made again, with every cell as given.
func NoteNoise(d *dataset.Dataset, s *source.Source, given func(j, i int) float64) (err error) {
	clients, candidates := d.Problem.Dims()
	noisy := false
	for at := range min(clients, candidates) {
		value := given(at, at)
		noisy = noisy || (value < 0 || value > 0) && d.Problem.Distance(at, at) == 0
	}
	switch {
	case noisy && s.Revise():
		s.Remark("rounding noise on the diagonal counts as 0")
	case noisy:
		d.Problem, err = dualfit.FromFuncAndCandidates(indices(clients), indices(candidates), given)
	}
	return err
}

func indices(count int) []int {
	all := make([]int, count)
	for at := range all {
		all[at] = at
	}
	return all
}
