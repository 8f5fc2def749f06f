package check

import (
	"fmt"
	"math"
)

// Limits are those on loads and outliers. A greatest distance is part of the [Distances].
type Limits struct {
	// Capacities and MinLoads hold none, one for all candidates, or one for each.
	Capacities, MinLoads []float64
	// Demands holds one per client. Without any, a client's demand is its weight.
	Demands []float64
	// Outliers is the number of clients that may have the label −1.
	Outliers int
}

// OnLoads reports whether loads are limited.
func (l *Limits) OnLoads() bool { return len(l.Capacities) > 0 || len(l.MinLoads) > 0 }

// Demand returns what a client adds to a load.
func (p *Problem) Demand(client int) float64 {
	if len(p.Demands) == 0 {
		return p.Weight(client)
	}
	return p.Demands[client]
}

// LoadRange returns the least and the most load of a candidate.
func (l *Limits) LoadRange(candidate int) (least, most float64) {
	most = math.Inf(1)
	if len(l.MinLoads) > 0 {
		least = l.MinLoads[candidate%len(l.MinLoads)]
	}
	if len(l.Capacities) > 0 {
		most = l.Capacities[candidate%len(l.Capacities)]
	}
	return least, most
}

// LoadSlack returns the share by which a load may pass its limits: none, if every sum of demands is exact.
func (p *Problem) LoadSlack() float64 {
	total := 0.0
	for client := range p.Clients {
		total += p.Demand(client)
		if hasFraction(p.Demand(client)) || total >= 1<<52 {
			return Tolerance
		}
	}
	return 0
}

// checkLimitedLabel is checkLabel where a client may be an outlier, or need not have its nearest centre.
func (p *Problem) checkLimitedLabel(client int, centers []int, rivalry *rivalry, label int) (payment, error) {
	switch {
	case label == -1 && p.Outliers > 0:
		return payment{}, nil
	case label < 0 || label >= len(centers) || !p.OnLoads():
		return checkLabel(&p.Costs, client, centers, rivalry, label)
	}
	value, weight := p.Value(client, centers[label]), p.Weight(client)
	switch {
	case !(value >= 0):
		return payment{}, &DistanceError{client, centers[label], value}
	case math.IsInf(value, 1) && (weight > 0 || p.Demand(client) > 0):
		return payment{}, &ClaimError{"labels", fmt.Sprintf("client %d is labelled with centre %d, which does not reach it", client, centers[label])}
	case weight == 0:
		return payment{}, nil
	}
	least, most := p.costRange(value)
	return payment{weight * least, weight * p.cost(value), weight * most}, nil
}

// checkLoads counts the outliers and sums each centre's load. The labels must be in range.
func checkLoads(p *Problem, r *Result) error {
	centers := r.Centers
	if p.freeCenters() {
		centers = sequence(0, p.K)
	}
	if r.Loads == nil && !p.OnLoads() && p.Outliers == 0 {
		return nil
	}
	loads, outliers, slack := make([]kahanSum, len(centers)), 0, p.LoadSlack()
	for client, label := range r.Labels {
		if label < 0 {
			outliers++
			continue
		}
		loads[label].add(p.Demand(client))
	}
	switch {
	case outliers > p.Outliers:
		return &ClaimError{"outliers", fmt.Sprintf("%d clients have the label -1, expected at most %d", outliers, p.Outliers)}
	case len(r.Loads) != len(centers) && (r.Loads != nil || p.OnLoads()):
		return &ClaimError{"loads", fmt.Sprintf("found %d, expected one for each of %d centres", len(r.Loads), len(centers))}
	}
	for at, center := range centers {
		load := loads[at].sum
		switch least, most := p.LoadRange(center); {
		case !(load <= most*(1+slack)):
			return &ClaimError{"capacity", fmt.Sprintf("centre %d has the load %v, expected at most %v", center, load, most)}
		case !(load >= least*(1-slack)):
			return &ClaimError{"min_load", fmt.Sprintf("centre %d has the load %v, expected at least %v", center, load, least)}
		case r.Loads != nil && !withinTolerance(r.Loads[at], load):
			return &ClaimError{"loads", fmt.Sprintf("claimed %v for centre %d, but its clients' demands add up to %v", r.Loads[at], center, load)}
		}
	}
	return nil
}
