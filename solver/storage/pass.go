package storage

import (
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/model"
)

// PassWork estimates the nanoseconds that one core takes for the first pass over an arranged task's pairs.
func PassWork(t *model.Task) float64 {
	const valueWork = 2 // of a matrix that the kernels cannot read in place
	pair, symmetric := max(t.Input.Work.Block, valueWork), t.Input.Symmetric
	switch packed := products.Of(t.Input); {
	case packed != nil:
		pair, symmetric = productWork(packed), packed.Symmetric()
	case layout.Borrowable(t.Input, t.Rule):
		pair = readWork
	case points.Of(t.Input) != nil && t.Cells() > CachedCells:
		pair, symmetric = unprunedShare(t)*t.Input.Work.Block, false
	}
	if symmetric {
		pair /= 2
	}
	return pair * t.Cells()
}
