package dataset

import (
	"slices"

	"github.com/dualfit/dualfit"
)

// Points lie one after another, with Dims coordinates each.
type Points struct {
	Flat []float64
	// Narrow takes the place of Flat for a file whose numbers are all float32. It may lie in a mapped file.
	Narrow []float32
	// Bits takes it for coordinates that are all 0 or 1. Each point starts a byte, and a byte's lowest bit comes first.
	Bits []byte
	// Sparse takes it for points that list only the cells that are not 0.
	Sparse *dualfit.SparsePoints
	Dims   int
}

// PointsOf joins rows. It returns nil unless there are some, all of one length above 0.
func PointsOf(rows [][]float64) *Points {
	if len(rows) == 0 || slices.ContainsFunc(rows, func(row []float64) bool { return len(row) == 0 || len(row) != len(rows[0]) }) {
		return nil
	}
	return &Points{Flat: slices.Concat(rows...), Dims: len(rows[0])}
}

// Len returns the number of points.
func (p *Points) Len() int {
	switch {
	case p.Bits != nil:
		return len(p.Bits) / p.RowBytes()
	case p.Sparse != nil:
		return len(p.Sparse.Starts) - 1
	}
	return (len(p.Flat) + len(p.Narrow)) / p.Dims
}

// At returns a point. It is a copy unless the points are Flat.
func (p *Points) At(index int) []float64 {
	switch {
	case p.Narrow != nil:
		return widen(p.Narrow[index*p.Dims:][:p.Dims])
	case p.Bits != nil || p.Sparse != nil:
		point := make([]float64, p.Dims)
		p.unpack(index, point)
		return point
	}
	return p.Flat[index*p.Dims:][:p.Dims:p.Dims]
}

// Rows returns all the points. They are a copy unless they are Flat.
func (p *Points) Rows() [][]float64 {
	if p == nil {
		return nil
	}
	return rowsOf(p.wide(), p.Dims)
}

// Pick returns the points at some indices, or nil if p is.
func (p *Points) Pick(indices []int) (picked [][]float64) {
	if p != nil {
		for _, index := range indices {
			picked = append(picked, p.At(index))
		}
	}
	return picked
}

// wide returns the coordinates as float64.
func (p *Points) wide() []float64 {
	switch {
	case p.Narrow != nil:
		return widen(p.Narrow)
	case p.Bits != nil || p.Sparse != nil:
		flat := make([]float64, p.Len()*p.Dims)
		for index := range p.Len() {
			p.unpack(index, flat[index*p.Dims:][:p.Dims])
		}
		return flat
	}
	return p.Flat
}

// narrow returns the coordinates as float32, or nil if that would change one.
func (p *Points) narrow() []float32 {
	if p.Narrow != nil {
		return p.Narrow
	}
	narrow := make([]float32, p.Len()*p.Dims)
	for at, x := range p.wide() {
		narrow[at] = float32(x)
		if float64(narrow[at]) != x {
			return nil
		}
	}
	return narrow
}

// problemAmong returns the distances among points.
func problemAmong(p *Points, metric dualfit.Metric) (*dualfit.Problem, error) {
	if p.Narrow != nil {
		return dualfit.FromFlatPoints(p.Narrow, p.Dims, metric)
	}
	return dualfit.FromFlatPoints(p.wide(), p.Dims, metric)
}

// problemBetween returns the distances from clients to other points. Narrow clients stay
// narrow if the candidates can join them exactly, as centres that were saved from such a file can, or may be free centres.
func problemBetween(clients, candidates *Points, metric dualfit.Metric) (*dualfit.Problem, error) {
	if clients.Narrow != nil {
		if narrow := candidates.narrow(); narrow != nil {
			return dualfit.FromPointsAndCandidates(rowsOf(clients.Narrow, clients.Dims), rowsOf(narrow, clients.Dims), metric)
		}
		if metric == dualfit.Euclidean || metric == dualfit.Cosine {
			among, err := problemAmong(clients, metric)
			if err != nil {
				return nil, err
			}
			return among.ToCentroids(candidates.Rows())
		}
	}
	return dualfit.FromPointsAndCandidates(clients.Rows(), candidates.Rows(), metric)
}

func rowsOf[T float32 | float64](flat []T, dims int) [][]T {
	return slices.AppendSeq(make([][]T, 0, len(flat)/dims), slices.Chunk(flat, dims))
}

func widen(narrow []float32) []float64 {
	wide := make([]float64, len(narrow))
	for at, x := range narrow {
		wide[at] = float64(x)
	}
	return wide
}
