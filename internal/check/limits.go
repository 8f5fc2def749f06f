package check

import (
	"context"
	"fmt"
	"math"
	"slices"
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

func (l *Limits) onLoads() bool { return len(l.Capacities) > 0 || len(l.MinLoads) > 0 }

func (p *Problem) demand(client int) float64 {
	if len(p.Demands) == 0 {
		return p.Weight(client)
	}
	return p.Demands[client]
}

// loadRange returns the least and the most load of a candidate.
func (l *Limits) loadRange(candidate int) (least, most float64) {
	most = math.Inf(1)
	if len(l.MinLoads) > 0 {
		least = l.MinLoads[candidate%len(l.MinLoads)]
	}
	if len(l.Capacities) > 0 {
		most = l.Capacities[candidate%len(l.Capacities)]
	}
	return least, most
}

// Within returns the distances with every pair further apart than reach made unreachable.
//
// A value that is computed from coordinates may fall on either side of reach by rounding. Such a pair
// then counts as reachable in the bound if it may truly be, and in an answer if it is within the tolerance.
func (d Distances) Within(reach float64, computed bool) Distances {
	value, slack, squared := d.Value, d.Slack, d.Squared
	cutAt := func(share float64, slack func(float64) float64) func(client, candidate int) float64 {
		return func(client, candidate int) float64 {
			v := value(client, candidate)
			least := v * (1 - share)
			if slack != nil {
				least -= 4 * slack(v)
			}
			if squared {
				least = math.Sqrt(least)
			}
			if least > reach {
				return math.Inf(1)
			}
			return v
		}
	}
	d.Value = cutAt(d.RelativeError, nil)
	if computed {
		d.valueInAnswers = cutAt(tolerance, slack)
	}
	if slack != nil {
		d.Slack = func(value float64) float64 { return slack(min(value, math.MaxFloat32)) }
	}
	return d
}

// checkLimitedLabel is checkLabel where a client may be an outlier, or need not have its nearest centre.
func (p *Problem) checkLimitedLabel(client int, centers []int, floors []float64, label int) (payment, error) {
	switch {
	case label == -1 && p.Outliers > 0:
		return payment{}, nil
	case label < 0 || label >= len(centers) || !p.onLoads():
		return checkLabel(&p.Costs, client, centers, floors, label)
	}
	value, weight := p.Value(client, centers[label]), p.Weight(client)
	switch {
	case !(value >= 0):
		return payment{}, &DistanceError{client, centers[label], value}
	case math.IsInf(value, 1) && (weight > 0 || p.demand(client) > 0):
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
	if r.Loads == nil && !p.onLoads() && p.Outliers == 0 {
		return nil
	}
	loads, outliers, whole := make([]kahanSum, len(centers)), 0, true
	for client, label := range r.Labels {
		if label < 0 {
			outliers++
			continue
		}
		loads[label].add(p.demand(client))
		whole = whole && !hasFraction(p.demand(client))
	}
	switch {
	case outliers > p.Outliers:
		return &ClaimError{"outliers", fmt.Sprintf("%d clients have the label -1, expected at most %d", outliers, p.Outliers)}
	case len(r.Loads) != len(centers) && (r.Loads != nil || p.onLoads()):
		return &ClaimError{"loads", fmt.Sprintf("found %d, expected one for each of %d centres", len(r.Loads), len(centers))}
	}
	for at, center := range centers {
		load, slack := loads[at].sum, tolerance
		if whole && load < 1<<52 { // the sum is exact
			slack = 0
		}
		switch least, most := p.loadRange(center); {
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

// limitedBound is provenBound under limits on loads or outliers.
func limitedBound(ctx context.Context, p *Problem, settings Settings, dual []float64) (bound float64, err error) {
	// A product with a weight may underflow, and is then off by less than the smallest number.
	underflow := float64(p.Clients) * math.SmallestNonzeroFloat64
	var bids []float64
	var whole bool
	if p.onLoads() {
		bids, err = knapsackSums(ctx, p, settings, dual)
		if err == nil && !p.freeCenters() {
			whole, err = costsAreWhole(ctx, &p.Costs, Settings{Threads: settings.Threads})
		}
	} else {
		bids, whole, err = bidSums(ctx, &p.Costs, settings, dual)
	}
	if err != nil {
		return 0, err
	}

	terms, levels := []float64{-underflow}, make([]float64, p.Clients)
	for client, level := range dual {
		levels[client] = float64(p.Weight(client) * level)
	}
	slices.Sort(levels)
	for at, level := range levels {
		isOutlier := level > 0 && at >= p.Clients-p.Outliers
		if !isOutlier {
			terms = append(terms, level, -roundingAllowance*math.Abs(level))
		}
	}
	for candidate, bid := range bids {
		if math.IsNaN(bid) || math.IsInf(bid, 1) {
			return 0, nil
		}
		// A candidate that cannot open has the sum −Inf. Any higher number is safe in its place.
		bid = max(bid, -0x1p1000)
		bids[candidate] = bid + float64(roundingAllowance*math.Abs(bid)) + underflow
	}
	for _, center := range mostProfitable(p, bids) {
		terms = append(terms, p.openingCost(center), -bids[center])
	}
	bound = p.forExactDistances(max(0, sumRoundedDown(terms)))
	switch {
	case p.freeCenters():
		return bound / 2, nil
	case whole && allWhole(p.Weights) && allWhole(p.OpeningCosts):
		return math.Ceil(bound), nil
	}
	return bound, nil
}

// forAnswers returns the problem as the check of labels and cost reads it.
func (p *Problem) forAnswers() *Problem {
	if p.valueInAnswers == nil {
		return p
	}
	lenient := *p
	lenient.Value = p.valueInAnswers
	return &lenient
}
