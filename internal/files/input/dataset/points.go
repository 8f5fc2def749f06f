package dataset

import "slices"

// Points lie one after another, with Dims coordinates each.
type Points struct {
	Flat []float64
	Dims int
}

// PointsOf joins rows. It returns nil unless there are some, all of one length above 0.
func PointsOf(rows [][]float64) *Points {
	if len(rows) == 0 || slices.ContainsFunc(rows, func(row []float64) bool { return len(row) == 0 || len(row) != len(rows[0]) }) {
		return nil
	}
	return &Points{slices.Concat(rows...), len(rows[0])}
}

// Len returns the number of points.
func (p *Points) Len() int { return len(p.Flat) / p.Dims }

// At returns a point, without copying it.
func (p *Points) At(index int) []float64 { return p.Flat[index*p.Dims:][:p.Dims:p.Dims] }

// Rows returns all the points, without copying their coordinates.
func (p *Points) Rows() [][]float64 {
	if p == nil {
		return nil
	}
	return slices.AppendSeq(make([][]float64, 0, p.Len()), slices.Chunk(p.Flat, p.Dims))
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
