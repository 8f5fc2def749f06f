package kmeans

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/metric"
)

// A Shape says where centres may stand, and what a point pays.
type Shape int

// The shapes. On a sphere the points have length 1, and so do the centres.
const (
	Flat          Shape = iota // the squared distance
	Sphere                     // 1 − the cosine
	SphereSquared              // the square of that
)

// cost returns what a point pays at a squared distance.
func (s Shape) cost(square float64) float64 {
	if s == Flat {
		return square
	}
	distance := metric.CosineFromChord(square)
	if s == SphereSquared {
		return distance * distance
	}
	return distance
}

// marginalCost returns the change in a cluster's weighted sum of squares, per unit of weight, when
// a point at a squared distance from its centre joins it, or leaves with a negative weight.
func (s Shape) marginalCost(square, mass, weight float64) float64 {
	share := mass / (mass + weight)
	if s == Flat {
		return float64(square * share)
	}
	return float64(2 * square * share / (1 + math.Sqrt(max(0, 1-float64(square*share*(1-share))))))
}

// project moves a mean to the nearest place where a centre may stand, and returns the
// factor by which that changes its cluster's mass.
func (s *space) project(mean []float64) float64 {
	if s.Shape == Flat {
		return 1
	}
	length := math.Sqrt(s.square(mean, s.origin))
	if length < 0x1p-400 { // the members cancel out, so every direction costs the same
		clear(mean)
		mean[0] = 1
		return 0
	}
	factor := 1 / length
	for d := range mean {
		mean[d] *= factor
	}
	return length
}

// stepForSquares follows relabel. It moves each centre toward the place where its cluster costs least
// as SphereSquared, which has no formula. It aims at the mean in which far members weigh more, and
// stops where a parabola through the costs is lowest.
func (c *clustering) stepForSquares(squares []float64) {
	k := len(c.clusters)
	pulls, masses := table{make([]float64, len(c.centers)), c.Dims}, make([]float64, k)
	c.eachMember(c.labels, c.fixed, func(j int, point []float64, i int32) {
		weight := float64(c.Weights[j] * squares[j])
		masses[i] += weight
		c.addDifference(pulls.row(i), point, c.center(i), weight)
	})
	aims := table{slices.Clone(c.centers), c.Dims}
	for i := range int32(k) {
		if masses[i] > 0 {
			for d, pull := range pulls.row(i) {
				aims.row(i)[d] += pull / masses[i]
			}
			c.project(aims.row(i))
		}
	}
	rises := make([]float64, k)
	c.eachMember(c.labels, c.fixed, func(j int, point []float64, i int32) {
		square := c.square(point, aims.row(i))
		rises[i] += float64(c.Weights[j] * (square - squares[j]) * (square + squares[j]))
	})
	for i := range int32(k) {
		center, fall := c.center(i), 0.0 // the rate at which the cost falls at first
		for d, aim := range aims.row(i) {
			fall += float64(4 * pulls.row(i)[d] * (aim - center[d]))
		}
		if fall > 0 {
			c.addDifference(center, aims.row(i), center, fall/max(fall, 2*(rises[i]+fall)))
			c.project(center)
		}
	}
}
