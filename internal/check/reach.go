package check

import "math"

// Within returns the distances with every pair further apart than reach made unreachable.
//
// A value that is computed may fall on either side of reach by rounding, and then has a margin
// above 0. A bound must also hold for the pairs within the margin, and an answer may use those within the tolerance.
func (d Distances) Within(reach, margin float64) Distances {
	value, slack, squared := d.Value, d.Slack, d.Squared
	isBeyond := func(value, reach float64) bool {
		if squared {
			value = math.Sqrt(value)
		}
		return value > reach
	}
	cutAt := func(isBeyond func(value float64) bool) func(client, candidate int) float64 {
		return func(client, candidate int) float64 {
			v := value(client, candidate)
			if isBeyond(v) {
				return math.Inf(1)
			}
			return v
		}
	}
	kept := 1 - d.RelativeError
	isBeyondInBounds := func(value float64) bool { return isBeyond(value*kept, reach+margin) }
	d.Value = cutAt(isBeyondInBounds)
	d.isBeyond = isBeyondInBounds
	if capped := d.Capped; capped != nil {
		d.Capped = func(client int, candidates []int, caps []float64) {
			capped(client, candidates, caps)
			for at, value := range caps {
				if isBeyondInBounds(value) {
					caps[at] = math.Inf(1)
				}
			}
		}
	}
	if margin > 0 {
		d.isBeyond = func(value float64) bool {
			least := value * (1 - Tolerance)
			if slack != nil {
				least -= 4 * slack(value)
			}
			return isBeyond(least, reach) && isBeyondInBounds(value)
		}
		d.valueInAnswers = cutAt(d.isBeyond)
	}
	if d.Geometry != nil {
		isBeyondInAnswers := d.isBeyond // and so in bounds too
		d.Geometry = d.Geometry.withFloor(func(floor float64) float64 {
			if isBeyondInAnswers(floor) {
				return math.Inf(1)
			}
			return floor
		})
	}
	if slack != nil {
		d.Slack = func(value float64) float64 { return slack(min(value, math.MaxFloat32)) }
	}
	return d
}

// forAnswers returns the problem as the check of labels and cost reads it.
func (p *Problem) forAnswers() *Problem {
	if p.valueInAnswers == nil {
		return p
	}
	lenient := *p
	lenient.Value = p.valueInAnswers
	lenient.Capped = nil
	return &lenient
}

// Reaches reports whether an answer may serve a client from a candidate.
func (d *Distances) Reaches(client, candidate int) bool {
	if d.valueInAnswers != nil {
		return !math.IsInf(d.valueInAnswers(client, candidate), 1)
	}
	return !math.IsInf(d.Value(client, candidate), 1)
}

// Flat returns distances for some of the clients that are 0 where an answer may use the pair, and +Inf elsewhere.
func (d *Distances) Flat(clients []int) Distances {
	flat := Distances{Clients: len(clients), Candidates: d.Candidates, Symmetric: d.Symmetric && len(clients) == d.Clients}
	flat.Whole = func() bool { return true }
	flat.Value = func(at, candidate int) float64 {
		if d.Reaches(clients[at], candidate) {
			return 0
		}
		return math.Inf(1)
	}
	if d.Geometry != nil && d.isBeyond != nil {
		flat.Geometry = d.Geometry.withFloor(func(floor float64) float64 {
			if d.isBeyond(floor) {
				return math.Inf(1)
			}
			return 0
		})
		flat.Geometry.Client = func(at int, coordinates []float64) { d.Geometry.Client(clients[at], coordinates) }
	}
	if d.Floors == nil || d.isBeyond == nil {
		return flat
	}
	flat.Floors = func(positions, candidates []int, floors []float64) {
		some := make([]int, len(positions))
		for n, at := range positions {
			some[n] = clients[at]
		}
		d.Floors(some, candidates, floors)
		for at, floor := range floors[:len(some)*len(candidates)] {
			floors[at] = 0
			if d.isBeyond(floor) {
				floors[at] = math.Inf(1)
			}
		}
	}
	return flat
}
