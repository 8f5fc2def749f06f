// Package labels gives clients the labels of their nearest centres, and scores labellings by their
// silhouettes. It reads the solver's own inputs, and expects arguments that the caller has validated.
// Its functions can fail with a *layout.BadValue or with team.ErrStopped.
package labels

import (
	"math"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
)

// Assign returns for each client the position in centers of its cheapest centre, the first in a
// tie, or −1 if it reaches none.
func Assign(machine layout.Machine, in *layout.Input, rule layout.Rule, centers []int32) (labels []int, err error) {
	width, _ := in.BlockShape()
	clientsPerTask := min(max(width, 64), 256)
	var costs []float64
	if productsPay(in, rule, len(centers)) {
		labels, costs, err = assignByProducts(machine, in, rule, centers)
	} else {
		labels, costs = make([]int, in.Clients), layout.Filled(in.Clients, math.Inf(1))
		clients := layout.Sequence(in.Clients)
		err = machine.Team.Try(team.Parts(in.Clients, clientsPerTask), func(_, task int) error {
			from, to := team.Part(in.Clients, clientsPerTask, task)
			in.EachValue(machine.Kernels, clients[from:to], centers, func(client int32, label int, value float64) {
				cost := rule.Cost(value)
				if !(value >= 0) && costs[client] >= 0 {
					labels[client], costs[client] = label, -1 // the first bad value stays, as nothing is cheaper
				} else if cost < costs[client] && value >= 0 {
					labels[client], costs[client] = label, cost
				}
			})
			return nil
		})
	}
	if err != nil {
		return nil, err
	}
	for client, cost := range costs {
		if center := int(centers[labels[client]]); cost < 0 {
			return nil, &layout.BadValue{Client: client, Candidate: center, Value: in.Value(client, center)}
		} else if math.IsInf(cost, 1) {
			labels[client] = -1
		}
	}
	return labels, nil
}

// productsPay reports whether measuring each client against some candidates is so much work that products pay.
func productsPay(in *layout.Input, rule layout.Rule, candidates int) bool {
	const leastDims, leastCandidates, leastWork = 16, 8, 1 << 24
	p := points.Of(in)
	if !products.Serves(p, rule) {
		return false
	}
	work := float64(in.Clients) * float64(candidates) * float64(p.Dims)
	return p.Dims >= leastDims && candidates >= leastCandidates && work >= leastWork
}

// assignByProducts gives the labels that a plain loop would, and their costs.
func assignByProducts(machine layout.Machine, in *layout.Input, rule layout.Rule, centers []int32) (labels []int, costs []float64, err error) {
	toCenters := *points.Of(in)
	toCenters.Candidates = toCenters.Candidates.Pick(centers)
	packed, err := products.Pack(machine, &toCenters)
	if err != nil {
		return nil, nil, err
	}
	labels, costs, err = packed.Nearest(machine, layout.Sequence(len(centers)), false)
	for client, value := range costs {
		costs[client] = rule.Cost(value)
	}
	return labels, costs, err
}
