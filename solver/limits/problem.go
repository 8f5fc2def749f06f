package limits

import (
	"math"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/limits/loads"
	"github.com/dualfit/dualfit/solver/model"
)

// A problem is a task and its limits, as the searches read them.
type problem struct {
	task   *model.Task
	limits *model.Limits
	loads.Units
	// slack is the share by which a load may pass its limit.
	slack float64
	// estimate is the quickest way to a cost, and takes costWork reads of a region's table.
	// The answer's own cost does not come from it.
	estimate func(client int, candidate int32) float64
	costWork int
	// scale is a power of two that keeps costs and fines well inside float64's range.
	scale   float64
	isFixed []bool // per candidate
	// homes holds each client's cheapest candidate, or −1. anchors holds a client near each
	// candidate, and anchored the candidates that each client is the anchor of.
	homes, anchors []int32
	anchored       [][]int32
}

// leastCostWork is the work of reading a stored cost out of order.
const leastCostWork = 8

// newProblem takes costs to be of about 2^unit.
func newProblem(t *model.Task, unit int) *problem {
	p := &problem{
		task: t, limits: &t.Limits, Units: loads.InUnits(t, loads.AnswerSlack), slack: loads.Slack(&t.Limits, loads.AnswerSlack),
		estimate: t.Cost, costWork: int(max(t.Input.Work.Pair, leastCostWork)), isFixed: make([]bool, t.Input.Candidates),
	}
	p.scale = math.Ldexp(1, -min(max(unit, -1000), 1000))
	for _, i := range t.Fixed {
		p.isFixed[i] = true
	}
	return p
}

// pays returns a client's scaled cost at a candidate, weight included, or +Inf if it may not go there.
// A client with neither weight nor demand may go anywhere, as it may without limits.
func (p *problem) pays(client int, candidate int32) float64 {
	weight := p.task.Weight(client)
	switch {
	case weight > 0:
		if cost := p.estimate(client, candidate); cost >= 0 {
			return float64(weight * cost * p.scale)
		}
	case p.Demand[client] == 0 || p.task.Reaches(client, int(candidate)):
		return 0
	}
	return math.Inf(1)
}

func (p *problem) opening(candidate int32) float64 {
	if p.task.K > 0 {
		return 0
	}
	return float64(p.task.Opening[candidate] * p.scale)
}

// findHomes ties clients and candidates together, which tells the searches what lies near what.
func (p *problem) findHomes(costs layout.Costs) error {
	homes, lowest, err := costs.Homes()
	if err != nil {
		return err
	}
	clients, candidates := costs.Dims()
	p.homes, p.anchors = homes, layout.Filled[int32](candidates, -1)
	for j, home := range homes {
		if home >= 0 && (p.anchors[home] < 0 || lowest[j] < lowest[p.anchors[home]]) {
			p.anchors[home] = int32(j)
		}
	}
	// A candidate that is nobody's home looks among a sample of the clients.
	const mostPairs, leastSample, size = 20_000_000, 256, 64
	stride := team.Parts(clients, max(leastSample, mostPairs/candidates))
	err = p.task.Machine.Team.Try(team.Parts(candidates, size), func(_, task int) error {
		from, to := team.Part(candidates, size, task)
		for i := from; i < to; i++ {
			if p.anchors[i] >= 0 {
				continue
			}
			p.anchors[i] = int32(i % clients)
			least := math.Inf(1)
			for j := i % stride; j < clients; j += stride {
				if cost := p.estimate(j, int32(i)); cost < least {
					p.anchors[i], least = int32(j), cost
				}
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	p.anchored = make([][]int32, clients)
	for i, j := range p.anchors {
		if p.CanOpen(int32(i)) {
			p.anchored[j] = append(p.anchored[j], int32(i))
		}
	}
	return nil
}

// candidatesNear returns the candidates that some clients are the anchors of.
func (p *problem) candidatesNear(clients []int32) (candidates []int32) {
	if p.anchored == nil {
		return nil
	}
	for _, j := range clients {
		candidates = append(candidates, p.anchored[j]...)
	}
	return candidates
}
