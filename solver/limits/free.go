package limits

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver/model"
)

// SolveFree moves from an answer of Solve among the points to free centres, whose limits are the
// same for all. A cluster's best own point costs at most twice what its mean does, so half of the bound holds.
func SolveFree(t *model.Task, start model.Answer) (model.Answer, error) {
	// The centroids stand in as the candidates of a task in which all are fixed.
	given := points.Of(t.Input)
	space := *given
	space.Clients = given.Clients.Widened()
	space.Candidates = space.Clients.Pick(start.Centers)
	fixed := *t
	fixed.Input, fixed.Fixed = space.Input(t.Input.Squared), layout.Sequence(t.K)
	l := &fixed.Limits
	l.Least, l.Most = l.Least[:min(len(l.Least), t.K)], l.Most[:min(len(l.Most), t.K)]
	_, unit := math.Frexp(start.Cost)
	sites := &centroids{newProblem(&fixed, unit), &space}
	s := &search{problem: sites.problem, plan: newPlan(t), random: rand.New(rand.NewPCG(t.Seed, 5))}
	if start.Bound > 0x1p-1021 { // among subnormal numbers, halving may round up
		s.bound = start.Bound / 2
	}

	start.Centers = fixed.Fixed
	s.offer(s.assignmentOf(start))
	if err := s.moveCentroids(sites); err != nil && err != team.ErrStopped {
		return start, err
	}
	sites.recenter(s.best.membersByCenter())
	answer, err := s.answerOf(s.best)
	if err != nil {
		return answer, err
	}
	answer.Centers, answer.Centroids = nil, space.Candidates.Doubles
	answer.Dual, answer.Bound = start.Dual, s.bound
	return answer, finish(t, &answer)
}

// moveCentroids leaves in best an assignment whose clusters are good, wherever the centroids end.
func (s *search) moveCentroids(sites *centroids) error {
	sites.recenter(s.best.membersByCenter())
	settler := s.newSettler(sites, s.task.K, s.plan)
	if err := s.shake(sites, settler); err != nil {
		return err
	}
	score, err := settler.settle(s.plan.settleRounds)
	if err != nil {
		return err
	}
	s.offerFlow(s.task.Fixed, settler.flow)
	s.report("centroids")
	if !s.canJump() {
		return nil
	}
	if err := settler.jump(score, s.plan.jumpWork, s.random); err != nil {
		return err
	}
	s.offerFlow(s.task.Fixed, settler.flow)
	s.report("jump")
	return nil
}

// shake takes turns in which each centroid lands part of the way toward one of its members, and ever less so.
// That carries the clusters past the many shallow optima at which plain turns stop.
func (s *search) shake(sites *centroids, settler *settler) error {
	const firstShare, roundsPerLook = 0.8, 16
	for round := range s.plan.shakeRounds {
		if _, err := settler.assign(round%roundsPerLook == 0); err != nil {
			return err
		}
		members := settler.flow.Members()
		sites.recenter(members)
		share := firstShare * float64(s.plan.shakeRounds-1-round) / float64(s.plan.shakeRounds)
		for center, clients := range members[:s.task.K] {
			if len(clients) == 0 {
				continue
			}
			centroid := sites.at(center)
			for d, x := range sites.space.Clients.Row(int(clients[s.random.IntN(len(clients))]), nil) {
				centroid[d] += float64(share * (x - centroid[d]))
			}
		}
	}
	return nil
}

// membersByCenter needs the centres to be the numbers from 0 on.
func (a *assignment) membersByCenter() [][]int32 {
	members := make([][]int32, len(a.clusters))
	for _, c := range a.clusters {
		members[c.center] = c.members
	}
	return members
}

// centroids are places anywhere. They are the candidates of their space.
type centroids struct {
	*problem
	space *points.Points
}

func (c *centroids) at(center int) []float64 { return c.space.Candidates.Row(center, nil) }

func (c *centroids) pays(client, center int) float64 { return c.problem.pays(client, int32(center)) }

func (c *centroids) limits(center int) (least, most, opening float64) {
	return c.Least[center], c.Most[center], 0
}

func (c *centroids) jump(center int, client int32) {
	copy(c.at(center), c.space.Clients.Row(int(client), nil))
}

func (c *centroids) save() (restore func()) {
	saved := slices.Clone(c.space.Candidates.Doubles)
	return func() { copy(c.space.Candidates.Doubles, saved) }
}

// recenter moves each centroid to its members' weighted mean. It sums offsets from the heaviest
// member, so that points far from the origin lose no digits.
func (c *centroids) recenter(members [][]int32) (moved bool, work int) {
	mean := make([]float64, c.space.Dims)
	for center := range c.task.K {
		heaviest, origin := 0.0, []float64(nil)
		for _, j := range members[center] {
			if w := c.task.Weight(int(j)); w > heaviest {
				heaviest, origin = w, c.space.Clients.Row(int(j), nil)
			}
		}
		if origin == nil {
			continue
		}
		clear(mean)
		total := 0.0
		for _, j := range members[center] {
			w := c.task.Weight(int(j)) / heaviest
			total += w
			for d, x := range c.space.Clients.Row(int(j), nil) {
				mean[d] += float64(w * (x - origin[d]))
			}
		}
		for d := range mean {
			mean[d] = origin[d] + mean[d]/total
		}
		moved = moved || !slices.Equal(mean, c.at(center))
		copy(c.at(center), mean)
		work += len(members[center])
	}
	return moved, work
}
