package trial

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dualfit/dualfit"
)

// FreeOptimum returns the least cost with free centres, by trying every labelling of the points.
// The metric is Euclidean or Cosine.
func (c *Case) FreeOptimum(points [][]float64, metric dualfit.Metric) float64 {
	fixed := slices.Compact(slices.Sorted(slices.Values(c.Options.Fixed)))
	costs := make([]float64, 1<<len(points)) // of each set of points, round its best centre
	for set := range costs {
		var members []int
		for j := range points {
			if set>>j&1 == 1 && c.Weight(j) > 0 {
				members = append(members, j)
			}
		}
		switch {
		case len(members) < 2:
		case metric == dualfit.Cosine:
			costs[set] = c.costOnSphere(points, members)
		default:
			costs[set] = c.costRoundMean(members)
		}
	}
	k, best := c.Options.K, math.Inf(1)
	plain := *c
	plain.Options.Fixed = nil
	labels, centers := make([]int, len(points)), []int{0, 1, 2, 3}[:k]
	for code := range int(math.Pow(float64(k), float64(len(points)))) {
		sets, cost := make([]int, k), 0.0
		for j := range labels {
			labels[j], code = code%k, code/k
			if labels[j] < len(fixed) {
				cost += c.Weight(j) * c.paysAt(c.Rows[j][fixed[labels[j]]])
			} else {
				sets[labels[j]] |= 1 << j
			}
		}
		for _, set := range sets {
			cost += costs[set]
		}
		if cost < best && !math.IsInf(plain.Cost(centers, labels), 1) { // the limits are the same for all centres
			best = cost
		}
	}
	return best
}

func (c *Case) paysAt(distance float64) float64 {
	if c.Options.Objective == dualfit.Means {
		return distance * distance
	}
	return distance
}

func (c *Case) costRoundMean(members []int) float64 {
	var mass, sum float64
	for at, j := range members {
		mass += c.Weight(j)
		for _, other := range members[:at] {
			sum += c.Weight(j) * c.Weight(other) * c.Rows[j][other] * c.Rows[j][other]
		}
	}
	return sum / mass
}

func (c *Case) costOnSphere(points [][]float64, members []int) (cost float64) {
	dims := len(points[0])
	center, moments := make([]float64, dims), mat.NewSymDense(dims, nil)
	for _, j := range members {
		floats.AddScaled(center, c.Weight(j), direction(points[j]))
		moments.SymRankOne(moments, c.Weight(j), mat.NewVecDense(dims, direction(points[j])))
	}
	if c.Options.Objective == dualfit.Means {
		center = lowestOnSphere(moments, center)
	}
	if floats.Norm(center, 2) == 0 { // every direction costs the same
		center[0] = 1
	}
	cost = c.costRoundDirection(points, members, center)
	for _, j := range members { // a member that outweighs all others is nearer the best than the formula comes
		there := c.costRoundDirection(points, members, points[j])
		if c.Options.Objective == dualfit.Means && there < 1.001*cost {
			there = min(there, c.costAfterSteps(points, members, direction(points[j])))
		}
		cost = min(cost, there)
	}
	return cost
}

// costAfterSteps moves a centre toward each member in turn, as far as that lowers the cost.
// A squared cosine distance is so flat near 0 that even a very light member draws the centre away.
func (c *Case) costAfterSteps(points [][]float64, members []int, center []float64) float64 {
	for _, j := range slices.Repeat(members, 3) {
		way := floats.SubTo(make([]float64, len(center)), direction(points[j]), center)
		at := func(share float64) []float64 {
			return floats.AddScaledTo(make([]float64, len(way)), center, share, way)
		}
		low, high := 0.0, 0.25
		for range 70 {
			third := (high - low) / 3
			if c.costRoundDirection(points, members, at(low+third)) <= c.costRoundDirection(points, members, at(high-third)) {
				high -= third
			} else {
				low += third
			}
		}
		center = direction(at(low))
	}
	return c.costRoundDirection(points, members, center)
}

func (c *Case) costRoundDirection(points [][]float64, members []int, center []float64) (cost float64) {
	for _, j := range members {
		chord := floats.Distance(direction(points[j]), direction(center), 2)
		cost += c.Weight(j) * c.paysAt(chord*chord/2)
	}
	return cost
}

func direction(point []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(point)), 1/floats.Norm(point, 2), point)
}

// lowestOnSphere returns the y of length 1 at which yᵀAy − 2·bᵀy is least. It is (A + μ)⁻¹b for the μ that
// gives that length and leaves A + μ positive. Any length still missing lies along A's lowest axis.
func lowestOnSphere(a *mat.SymDense, b []float64) []float64 {
	var eigen mat.EigenSym
	var axes mat.Dense
	var along, y mat.VecDense
	eigen.Factorize(a, true)
	eigen.VectorsTo(&axes)
	along.MulVec(axes.T(), mat.NewVecDense(len(b), b))
	values, parts := eigen.Values(nil), make([]float64, len(b))
	lengthAt := func(shift float64) float64 {
		for d, value := range values {
			parts[d] = along.AtVec(d) / (value - values[0] + shift)
		}
		return floats.Norm(parts, 2)
	}
	low, high := 0.0, floats.Norm(b, 2)+1
	for range 100 {
		if middle := (low + high) / 2; lengthAt(middle) > 1 {
			low = middle
		} else {
			high = middle
		}
	}
	if length := lengthAt(high); length < 1-1e-12 {
		parts[0] = math.Copysign(math.Sqrt(parts[0]*parts[0]+1-length*length), parts[0])
	}
	y.MulVec(&axes, mat.NewVecDense(len(parts), parts))
	return y.RawVector().Data
}
