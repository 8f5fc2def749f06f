package input

import (
	"fmt"
	"slices"

	"github.com/dualfit/dualfit"
)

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

func measurePoints(clients, candidates *Points, scale *Scale, metric Metric) (*dualfit.Problem, error) {
	switch {
	case candidates.Dims != clients.Dims:
		return nil, fmt.Errorf("found %s, expected %d as the clients have; --columns chooses them", count(candidates.Dims, "coordinate"), clients.Dims)
	case scale != nil && (len(scale.Mean) != clients.Dims || len(scale.Deviation) != clients.Dims):
		return nil, fmt.Errorf("found %s, expected %d as in the saved scale", count(clients.Dims, "coordinate"), len(scale.Mean))
	case candidates == clients:
		return dualfit.FromFlatPoints(scale.Apply(clients).Flat, clients.Dims, dualfit.Metric(metric))
	}
	return dualfit.FromPointsAndCandidates(scale.Apply(clients).Rows(), scale.Apply(candidates).Rows(), dualfit.Metric(metric))
}
