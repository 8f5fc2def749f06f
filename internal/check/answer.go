package check

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// checkAnswer checks that the centres are allowed, and that labels and cost are theirs.
func checkAnswer(ctx context.Context, p *Problem, settings Settings, r *Result) error {
	if p.freeCenters() {
		return checkCentroids(ctx, p, settings, r)
	}
	if err := checkCenters(p, r); err != nil {
		return err
	}
	return checkLabelsAndCost(ctx, p, settings, r.Centers, r)
}

func checkCenters(p *Problem, r *Result) error {
	centers := r.Centers
	switch {
	case r.Extra < 0 || r.Extra > 0 && (!p.AllowExtra || p.K == 0):
		return &ClaimError{"extra", fmt.Sprintf("found %d, expected 0, or more from the algorithm bicriteria", r.Extra)}
	case p.K > 0 && len(centers)-r.Extra != p.K:
		return &ClaimError{"centers", fmt.Sprintf("found %d, expected k = %d and %d extra", len(centers), p.K, r.Extra)}
	case r.Centroids != nil:
		return &ClaimError{"centroids", "found some, expected none, as centres are not free"}
	case len(centers) == 0:
		return &ClaimError{"centers", "found none, expected at least one"}
	}
	for at, center := range centers {
		if center < 0 || center >= p.Candidates {
			return &ClaimError{"centers", fmt.Sprintf("found %d, expected a candidate from 0 to %d", center, p.Candidates-1)}
		}
		if at > 0 && center <= centers[at-1] {
			return &ClaimError{"centers", fmt.Sprintf("found %d after %d, expected distinct candidates, ascending", center, centers[at-1])}
		}
	}
	if fixed := len(p.DistinctFixed()); p.K > 0 && fixed > p.K {
		return &ClaimError{"fixed", fmt.Sprintf("found %d fixed centres, expected at most k = %d", fixed, p.K)}
	}
	for _, fixed := range p.Fixed {
		if _, found := slices.BinarySearch(centers, fixed); !found {
			return &ClaimError{"centers", fmt.Sprintf("the fixed centre %d is missing", fixed)}
		}
	}
	return nil
}

func checkLabelsAndCost(ctx context.Context, p *Problem, settings Settings, centers []int, r *Result) error {
	if len(r.Labels) != p.Clients {
		return &ClaimError{"labels", fmt.Sprintf("found %d, expected one for each of %d clients", len(r.Labels), p.Clients)}
	}
	paid := make([]payment, p.Clients)
	tree := p.boxCenters(centers)
	err := InBlocks(ctx, settings, p.Clients, func(from, to int) error {
		rivalry := p.newRivalry(centers, tree, from, to)
		for client := from; client < to; client++ {
			amount, err := p.checkLimitedLabel(client, centers, rivalry, r.Labels[client])
			if err != nil {
				return err
			}
			paid[client] = amount
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, center := range centers {
		price := p.openingCost(center)
		paid = append(paid, payment{price, price, price})
	}
	var least, actual, most kahanSum
	for _, amount := range paid {
		least.add(amount.least)
		actual.add(amount.actual)
		most.add(amount.most)
	}
	if !withinRange(r.Cost, least.sum, most.sum) {
		return &ClaimError{"cost", fmt.Sprintf("claimed %v, but these centres cost %v", r.Cost, actual.sum)}
	}
	return nil
}

// A payment is a part of the cost, with the range that [Distances.Slack] leaves it.
type payment struct{ least, actual, most float64 }

// checkLabel checks a client's label and returns its part of the cost. It measures only the
// centres whose floors leave them a chance to be nearest.
func checkLabel(c *Costs, client int, centers []int, rivalry *rivalry, label int) (payment, error) {
	if label < 0 || label >= len(centers) {
		return payment{}, &ClaimError{"labels", fmt.Sprintf("client %d has label %d, expected 0 to %d", client, label, len(centers)-1)}
	}
	labelled := c.Value(client, centers[label])
	rivals := rivalry.within(client, labelled)
	if c.Capped != nil {
		rivals = append(c.nearerThan(labelled, client, centers), centers[label])
	}
	nearest, value, err := c.Nearest(client, rivals)
	if err != nil {
		return payment{}, err
	}
	least, most := c.costRange(value)
	leastLabelled, _ := c.costRange(labelled)
	weight := c.Weight(client)
	switch {
	case !(leastLabelled <= most*(1+Tolerance)):
		return payment{}, &ClaimError{"labels", fmt.Sprintf("client %d is labelled with centre %d at cost %v, but centre %d serves it at %v",
			client, centers[label], c.cost(labelled), rivals[nearest], c.cost(value))}
	case weight == 0:
		return payment{}, nil
	case math.IsInf(least, 1):
		return payment{}, &ClaimError{"centers", fmt.Sprintf("none of them reaches client %d", client)}
	}
	return payment{weight * least, weight * c.cost(value), weight * most}, nil
}
