package npy

import (
	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/matrix"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// takeSimilarities reads a matrix under --similarity. A full one stays where it is.
func takeSimilarities[T cellType](d *dataset.Dataset, s *source.Source, a array, cells []T) (err error) {
	if !a.vector && !d.Spec.Symmetric {
		d.Description = matrix.Describe(a.rows, a.columns)
		d.Problem, err = dualfit.FromSimilarities(cells, a.rows, a.columns, a.order, *d.Spec.Similarity)
		return err
	}
	copied, err := copyRows[float64](s, a, cells)
	if err != nil {
		return err
	}
	if a.vector {
		d.Description = matrix.DescribeCondensed(dataset.CondensedSide(a.rows))
		d.Problem, err = dualfit.FromCondensed(d.Spec.ToDistances(copied))
		return err
	}
	d.Description = matrix.Describe(a.rows, a.columns)
	return matrix.TakeFull(d, s, copied, a.rows)
}
