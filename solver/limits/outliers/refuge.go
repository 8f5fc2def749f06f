package outliers

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// withRefuge returns the instance with one more candidate, the refuge. It is a fixed centre
// that serves any client for the same penalty, weight included.
func withRefuge(inst *model.Instance, t model.Task, penalty float64) *model.Instance {
	given := inst.Task
	clients, refuge := given.Input.Clients, given.Input.Candidates
	exact, costs := make([]float64, clients), make([]float32, clients)
	for j := range exact {
		if w := given.Weight(j); w > 0 {
			exact[j] = penalty / w
		}
		costs[j] = float32(min(math.Ldexp(exact[j], -inst.Costs.Exponent()), 0x1p90))
	}
	t.Input = &layout.Input{Clients: clients, Candidates: refuge + 1, Value: func(j, i int) float64 {
		if i == refuge {
			return exact[j]
		}
		return given.Cost(j, int32(i))
	}}
	t.Limits = model.Limits{}
	t.Rule = layout.NewRule(false, layout.RoundNone, false)
	t.Fixed = append(slices.Clone(t.Fixed), int32(refuge))
	if t.K > 0 {
		t.K++
	} else {
		t.Opening = append(slices.Clone(t.Opening), 0)
	}
	widened := model.NewInstance(&t, &refugeCosts{Costs: inst.Costs, refuge: int32(refuge), costs: costs}, inst.ListBytes)
	widened.Shortfall = inst.Shortfall
	return widened
}

// refugeCosts are costs with the refuge as their last candidate.
type refugeCosts struct {
	layout.Costs
	refuge int32
	costs  []float32 // the refuge's, per client
}

// others returns the candidates without the refuge, and its position among them or −1.
func (r *refugeCosts) others(candidates []int32) ([]int32, int) {
	at := slices.Index(candidates, r.refuge)
	if at < 0 {
		return candidates, at
	}
	return slices.Concat(candidates[:at], candidates[at+1:]), at
}

func (r *refugeCosts) Dims() (clients, candidates int) { return len(r.costs), int(r.refuge) + 1 }
func (r *refugeCosts) Whole() bool                     { return false }

func (r *refugeCosts) At(client, candidate int) float32 {
	if candidate == int(r.refuge) {
		return r.costs[client]
	}
	return r.Costs.At(client, candidate)
}

func (r *refugeCosts) Price(level, weight []float32, sums []float64) error {
	sums[r.refuge] = 0
	for j, cost := range r.costs {
		sums[r.refuge] += float64(float64(weight[j]) * float64(max(level[j]-cost, 0)))
	}
	return r.Costs.Price(level, weight, sums[:r.refuge])
}

func (r *refugeCosts) Open(candidates []int32, ranks layout.Ranks) error {
	others, at := r.others(candidates)
	if at >= 0 {
		for j, cost := range r.costs {
			ranks.Third[j] = min(ranks.Third[j], max(ranks.Second[j], cost))
			ranks.Second[j] = min(ranks.Second[j], max(ranks.First[j], cost))
			ranks.First[j] = min(ranks.First[j], cost)
		}
	}
	if len(others) == 0 {
		return nil
	}
	return r.Costs.Open(others, ranks)
}

func (r *refugeCosts) Serve(clients, candidates []int32, nearest []float32) (err error) {
	others, at := r.others(candidates)
	if len(others) > 0 {
		err = r.Costs.Serve(clients, others, nearest)
	}
	for _, j := range clients {
		if len(others) == 0 {
			nearest[j] = layout.Infinity
		}
		if at >= 0 {
			nearest[j] = min(nearest[j], r.costs[j])
		}
	}
	return err
}

func (r *refugeCosts) Homes() ([]int32, []float32, error) {
	homes, costs, err := r.Costs.Homes()
	if err != nil {
		return nil, nil, err
	}
	homes, costs = slices.Clone(homes), slices.Clone(costs)
	for j, cost := range r.costs {
		if cost < costs[j] {
			homes[j], costs[j] = r.refuge, cost
		}
	}
	return homes, costs, nil
}

func (r *refugeCosts) Confirm(candidates []int32) bool {
	others, _ := r.others(candidates)
	return r.Costs.Confirm(others)
}

func (r *refugeCosts) Below(worker, candidate int, radius []float32, limit float32) kernels.List {
	if candidate == int(r.refuge) {
		return kernels.List{Clients: layout.Sequence(len(r.costs)), Costs: r.costs}
	}
	return r.Costs.Below(worker, candidate, radius, limit)
}

func (r *refugeCosts) Near(candidates []int32, radius []float32, store *layout.Store) (lists []kernels.List, err error) {
	others, at := r.others(candidates)
	if len(others) > 0 {
		lists, err = r.Costs.Near(others, radius, store)
	}
	if at < 0 || err != nil {
		return lists, err
	}
	space, count := store.Reserve(0, len(r.costs)), 0
	for j, cost := range r.costs {
		if cost < radius[j] {
			space.Clients[count], space.Costs[count] = int32(j), cost
			count++
		}
	}
	return slices.Insert(lists, at, store.Keep(0, count)), store.Charge(count)
}
