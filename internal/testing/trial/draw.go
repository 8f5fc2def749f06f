package trial

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit"
)

// The kinds of distances in a plain case.
const (
	plane = iota
	grid  // whole numbers, with ties and duplicates
	separate
	asymmetric
	unreachable
	wild // many orders of magnitude in one matrix
	kinds
)

func (c *Case) drawDistances(random *rand.Rand, kind int, scale float64) {
	n, m := 2+random.IntN(11), 1+random.IntN(9)
	points := func(count int) [][]float64 {
		return Tabulate(count, 2, func(_, _ int) float64 { return scale * random.Float64() })
	}
	switch c.IsMetric = kind <= separate; kind {
	case plane:
		c.Problem = Must(dualfit.FromPoints(points(m), dualfit.Euclidean))
	case grid:
		c.Problem = Must(dualfit.FromPoints(Tabulate(m, 2, func(_, _ int) float64 { return float64(random.IntN(4)) }), dualfit.Manhattan))
	case separate:
		c.Problem = Must(dualfit.FromPointsAndCandidates(points(n), points(m), dualfit.Euclidean))
	default:
		c.Problem = Must(dualfit.FromRows(Tabulate(n, m, func(_, _ int) float64 {
			switch {
			case kind == wild:
				return math.Pow(10, 24*random.Float64()-12)
			case kind == unreachable && random.IntN(5) < 2:
				return math.Inf(1)
			}
			return float64(random.IntN(100))
		})))
	}
	rows, order := Distances(c.Problem), dualfit.Order(random.IntN(2))
	switch way := random.IntN(6); {
	case way == 0:
		c.Problem = Matrix[float32](rows, order)
	case way == 1:
		c.Problem = Matrix[float64](rows, order)
	case way == 2:
		c.Problem = Func(len(rows), len(rows[0]), c.Problem.Distance)
	case way == 3 && (kind == grid || kind == asymmetric):
		c.Problem = Matrix[int32](rows, order)
	case way == 4 && kind <= grid && m > 1:
		var upper []float64
		for j, row := range rows {
			upper = append(upper, row[j+1:]...)
		}
		c.Problem = Must(dualfit.FromCondensed(upper))
	}
	c.Rows = Distances(c.Problem)
}

// DrawPlain returns a case without limits. It takes its options from the digits of number,
// so that a run of Combinations numbers meets every combination once.
func DrawPlain(number int) (c Case) {
	random := rand.New(rand.NewPCG(uint64(number), 7))
	digit := func(base int) (d int) {
		d, number = number%base, number/base
		return d
	}
	kind, scale := digit(kinds), 1.0
	if kind == plane || kind == separate {
		scale = []float64{1, 1, 1e3, 1e-25, 1e25}[random.IntN(5)]
	}
	c.drawDistances(random, kind, scale)
	n, m := c.Problem.Dims()
	o := dualfit.Options{Objective: dualfit.Objective(digit(2)), Seed: random.Uint64(), Threads: 1}
	if o.Objective == dualfit.Means {
		scale *= scale
	}
	amounts := func(count int, wide bool, unit float64) []float64 {
		return Tabulate(1, count, func(_, _ int) float64 {
			if wide {
				return unit * math.Pow(10, 18*random.Float64()-9)
			}
			return unit * float64(random.IntN(5))
		})[0]
	}
	most := m
	if goal := digit(3); goal == 0 {
		o.K = 1 + random.IntN(m)
		most = o.K
	} else {
		o.OpeningCosts = amounts([]int{1, m}[goal-1], random.IntN(2) == 0, scale)
	}
	if weights := digit(3); weights > 0 {
		o.Weights = amounts(n, weights == 2, 1)
	}
	chosen := random.Perm(m)[:1+random.IntN(most)]
	if digit(2) == 1 {
		count := 1 + random.IntN(len(chosen))
		o.Fixed, chosen = chosen[:count], chosen[count:]
	}
	if digit(2) == 1 {
		o.Start = chosen
	}
	o.Effort, o.Algorithm = dualfit.Effort(digit(3)), dualfit.Algorithm(digit(2))
	c.Options = o
	return c
}

// Combinations is the number of ways in which DrawPlain combines distances and options.
const Combinations = kinds * 2 * 3 * 3 * 2 * 2 * 3 * 2

// The limits that a case may have, as bits.
const (
	WithCapacity = 1 << iota
	WithMinLoad
	WithOutliers
	WithMaxDistance
	AllLimits
)

// DrawLimited returns a case with some limits that is small enough to try every labelling.
func DrawLimited(random *rand.Rand, limits int) Case {
	clients, candidates := 3+random.IntN(5), 2+random.IntN(3)
	draw := func(count int, one func() float64) (all []float64) {
		for range count {
			all = append(all, one())
		}
		return all
	}
	unit := []float64{1, 1, 0.1, 0.37}[random.IntN(4)]
	upTo := func(most int) func() float64 { return func() float64 { return unit * float64(random.IntN(most+1)) } }
	c := Case{LoadSlack: 1e-12}
	if random.IntN(2) == 0 {
		for range clients {
			c.Rows = append(c.Rows, draw(candidates, upTo(20)))
		}
		if random.IntN(4) == 0 {
			c.Rows[random.IntN(clients)][random.IntN(candidates)] = math.Inf(1)
		}
		c.Problem = Must(dualfit.FromRows(c.Rows))
	} else {
		points := slices.Collect(slices.Chunk(draw(2*(clients+candidates), upTo(14)), 2))
		c.Problem = Must(dualfit.FromPointsAndCandidates(points[:clients], points[clients:], dualfit.Euclidean))
		for _, p := range points[:clients] {
			var row []float64
			for _, q := range points[clients:] {
				row = append(row, math.Hypot(p[0]-q[0], p[1]-q[1]))
			}
			c.Rows = append(c.Rows, row)
		}
	}

	o := &c.Options
	o.K, o.Objective, o.Seed = 1+random.IntN(candidates), dualfit.Objective(random.IntN(2)), random.Uint64()
	o.Effort = []dualfit.Effort{dualfit.Standard, dualfit.Standard, dualfit.Thorough, dualfit.Fast}[random.IntN(4)]
	if random.IntN(4) == 0 {
		o.Fixed = []int{random.IntN(candidates)}
	}
	if random.IntN(3) == 0 {
		o.Weights = draw(clients, upTo(4))
	}
	if random.IntN(2) == 0 {
		o.Demands = draw(clients, upTo(6))
	}
	total := 0.0
	for j := range clients {
		total += c.Demand(j)
	}
	fair := total / float64(o.K)
	count := []int{1, candidates}[random.IntN(2)]
	if limits&WithCapacity != 0 {
		o.Capacities = draw(count, func() float64 { return unit * math.Ceil(fair*(0.85+0.6*random.Float64())/unit) })
	}
	if limits&WithMinLoad != 0 {
		o.MinLoads = draw(count, func() float64 { return unit * math.Floor(fair*(0.4+0.7*random.Float64())/unit) })
	}
	if limits&WithOutliers != 0 {
		o.Outliers = 1 + random.IntN(2)
	}
	if limits&WithMaxDistance != 0 {
		o.MaxDistance = unit * (7.25 + float64(random.IntN(12)))
	}
	if random.IntN(3) == 0 {
		o.K, o.OpeningCosts = 0, draw(candidates, upTo(30))
	}
	return c
}

// DrawGap draws costs that are low for a few random pairs, and high for the rest. They are
// no metric, so the linear program tends to have a gap, which the effort Exact must close.
func DrawGap(random *rand.Rand, clients, candidates int, high float64) *Case {
	c := &Case{Options: dualfit.Options{Objective: dualfit.Median, Effort: dualfit.Exact, Seed: random.Uint64()}}
	near := 2 + random.IntN(4)
	for range clients {
		row := make([]float64, candidates)
		for at, i := range random.Perm(candidates) {
			row[i] = high + float64(random.IntN(20))
			if at < near {
				row[i] = float64(random.IntN(10))
			}
		}
		c.Rows = append(c.Rows, row)
	}
	c.Problem = Must(dualfit.FromRows(c.Rows))
	return c
}
