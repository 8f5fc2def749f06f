package matrix

import (
	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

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
