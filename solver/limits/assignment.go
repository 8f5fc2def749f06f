package limits

import (
	"cmp"
	"math"
	"slices"

	"github.com/dualfit/dualfit/solver/label"
	"github.com/dualfit/dualfit/solver/limits/loads"
	"github.com/dualfit/dualfit/solver/limits/outliers"
	"github.com/dualfit/dualfit/solver/limits/region"
	"github.com/dualfit/dualfit/solver/model"
)

// An assignment is centres and their clients. It may break limits, and its score says by how much.
type assignment struct {
	clusters []cluster
	unserved []int32
	score    region.Score
}

// A cluster's members all reach its centre.
type cluster struct {
	center  int32
	members []int32
	// price is what a flow last charged here for each unit of demand.
	price float64
	// paid, which includes the opening cost, and breach follow from the centre and the members.
	paid, breach float64
}

func (p *problem) newCluster(center int32, members []int32, price float64) cluster {
	c := cluster{center: center, members: members, price: price, paid: p.opening(center), breach: p.Breach(center, p.Load(members))}
	for _, j := range members {
		c.paid += p.pays(int(j), center)
	}
	if p.Rounded && c.breach == 0 && !p.keepsGivenLimits(center, members) {
		c.breach = 1
	}
	return c
}

// keepsGivenLimits judges a load by the demands as they were given.
func (p *problem) keepsGivenLimits(center int32, members []int32) bool {
	var load model.Sum
	for _, j := range members {
		load.Add(p.limits.Demand[j])
	}
	least, most := loads.Range(p.limits, center, p.slack*1.001) // the excess is for sums in another order
	return load.Value() >= least && load.Value() <= most
}

// rescore must follow any change to an assignment.
func (p *problem) rescore(a *assignment) {
	a.score = region.Score{}
	for _, c := range a.clusters {
		a.score.Cost += c.paid
		a.score.Breach += c.breach
	}
	if extra := len(a.unserved) - p.limits.Outliers; extra > 0 {
		a.score.Breach += float64(float64(extra) * math.Ceil((p.Total+1)/float64(len(p.Demand))))
	}
}

func (a *assignment) centers() []int32 {
	centers := make([]int32, len(a.clusters))
	for at, c := range a.clusters {
		centers[at] = c.center
	}
	return centers
}

// assignmentOf reads an answer's centres and labels. A client that does not reach its centre is unserved.
func (p *problem) assignmentOf(answer model.Answer) *assignment {
	a := &assignment{}
	members := make([][]int32, len(answer.Centers))
	for j, label := range answer.Labels {
		if label < 0 || math.IsInf(p.pays(j, answer.Centers[label]), 1) {
			a.unserved = append(a.unserved, int32(j))
		} else {
			members[label] = append(members[label], int32(j))
		}
	}
	for at, center := range answer.Centers {
		a.clusters = append(a.clusters, p.newCluster(center, members[at], 0))
	}
	p.rescore(a)
	return a
}

// answerOf returns an assignment's centres, labels and true cost.
func (p *problem) answerOf(a *assignment) (model.Answer, error) {
	t := p.task
	if !p.limits.OnLoads() && p.homes != nil { // the search may have left a client at a centre that is nearest only within rounding
		answer, err := label.Clients(t, a.centers(), nil)
		if err == nil {
			outliers.Drop(t, &answer, p.limits.Outliers)
		}
		return answer, err
	}
	clusters := slices.SortedFunc(slices.Values(a.clusters), func(x, y cluster) int { return cmp.Compare(x.center, y.center) })
	answer := model.Answer{Labels: slices.Repeat([]int{-1}, len(p.Demand))}
	for at, c := range clusters {
		answer.Centers = append(answer.Centers, c.center)
		for _, j := range c.members {
			answer.Labels[j] = at
		}
	}
	var cost model.Sum
	for j := range answer.Labels {
		if t.Weight(j) == 0 && p.Demand[j] == 0 {
			answer.Labels[j] = p.nearest(j, answer.Centers)
		} else if at := answer.Labels[j]; at >= 0 && t.Weight(j) > 0 {
			cost.Add(float64(t.Weight(j) * t.Cost(j, answer.Centers[at])))
		}
	}
	if t.K == 0 {
		for _, i := range answer.Centers {
			cost.Add(t.Opening[i])
		}
	}
	answer.Cost = cost.Value()
	return answer, nil
}

// nearest returns the position of a client's nearest centre.
func (p *problem) nearest(client int, centers []int32) (position int) {
	least := math.Inf(1)
	for at, i := range centers {
		if cost := p.estimate(client, i); cost < least {
			position, least = at, cost
		}
	}
	return position
}

// finish says why the search stopped.
func finish(t *model.Task, answer *model.Answer) error {
	if math.IsInf(answer.Cost, 1) {
		return model.ErrOverflow
	}
	if err := answer.LowerToCost(); err != nil {
		return err
	}
	switch {
	case t.Machine.Team.Stopped():
		answer.Stop = model.Interrupted
	case answer.Within(model.ClosedGap):
		answer.Stop = model.Optimal
	case answer.Within(t.Plan().Gap):
		answer.Stop = model.GapMet
	default:
		answer.Stop = model.Spent
	}
	return nil
}
