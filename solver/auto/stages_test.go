package auto

import (
	"math"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/solver/internal/solvertest"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

func TestStopperFollowsThePlan(t *testing.T) {
	plan := model.Plan{Gap: 0.01, MostRounds: 20, Patience: 5, LeastProgress: 0.02}
	early := plan
	early.GivesUpEarly = true
	inst := solvertest.Instance(t, solvertest.Task(t, 1, 3, 1))
	for name, c := range map[string]struct {
		plan        model.Plan
		gap, shrink float64 // the first gap, and its factor in each round
		round       int
		stop        model.Stop
		action      action
	}{
		"far inside the gap":    {plan, 0.001, 1, 0, model.GapMet, endNow},
		"just inside the gap":   {plan, 0.03, 0.5, 2, model.GapMet, endAfterRound},
		"out of rounds":         {plan, 0.5, 0.9, 20, model.Spent, endAfterRound},
		"flat":                  {plan, 0.03, 1, 5, model.Stalled, endAfterLongAscent},
		"flat, giving up early": {early, 0.03, 1, 2, model.Stalled, endAfterSettling},
		"flat above the factor": {plan, 9, 1, 20, model.Stalled, endAfterLongAscent},
	} {
		s, best := stopper{plan: c.plan, factor: 5.83}, search.NewBest(inst)
		best.Dual.Bound = 1000
		for round := 0; ; round++ {
			best.Cost = 1000 * (1 + c.gap*math.Pow(c.shrink, float64(round)))
			if stop, action := s.decide(round, best, 1000); action != goOn {
				if round != c.round || stop != c.stop || action != c.action {
					t.Errorf("%s: stop %v and action %v in round %d", name, stop, action, round)
				}
				break
			}
		}
	}
}

// started returns a search after its first answer, with each client's cheapest candidate.
func started(t *testing.T) (improver, *model.Instance, []int32) {
	task := solvertest.Task(t, 3, 1500, 4)
	inst, random := solvertest.Instance(t, task), task.NewRandom()
	set, best := workset.New(inst, workset.NewStore(inst)), search.NewBest(inst)
	seeds, err := search.Seed(inst, best, random)
	solvertest.Must(t, err)
	seeded := best.Cost
	solvertest.Must(t, firstAnswer(task, seeds, set, best, random))
	if best.Cost >= seeded || len(best.Centers) != 4 || len(set.Lists) != 7*4+150 {
		t.Fatalf("from %v to %v, with %d centres and %d lists", seeded, best.Cost, len(best.Centers), len(set.Lists))
	}
	return improver{task.Machine, task.Plan(), set, best, random, false}, inst, seeds.Seeder.Cheapest
}

func TestRenewalTakesInTheAnswerAndTheHighestBid(t *testing.T) {
	m, inst, cheapest := started(t)
	ascent := firstAscent(m.machine, 120, make([]float32, len(cheapest)), m.set)
	solvertest.Must(t, m.finish(m.warmUp(ascent)))
	net, _, err := search.Price(inst, m.set, m.best, ascent.Level)
	solvertest.Must(t, err)
	outsider := slices.IndexFunc(cheapest, func(i int32) bool { return !m.set.Pool.Has(i) })
	net[outsider] = 2 * slices.Max(net)
	r := renewer{machine: m.machine, costs: inst.Costs, cheapest: cheapest, pool: m.set.Pool, set: m.set, best: m.best, random: m.random}
	solvertest.Must(t, r.renew(ascent, net, false))
	if m.set.ListsOf(m.best.Centers) == nil || !m.set.Pool.Has(int32(outsider)) || len(ascent.Usage) != len(m.set.Lists) {
		t.Errorf("the new set of %d lacks a centre or candidate %d, or the ascent is not on it", len(m.set.Lists), outsider)
	}
	for j, level := range ascent.Level {
		if level > m.set.Radius[j] {
			t.Fatalf("client %d has the level %v and the radius %v", j, level, m.set.Radius[j])
		}
	}
}

func TestSettlingImprovesCentersFromAThinSet(t *testing.T) {
	m, inst, cheapest := started(t)
	m.best = search.NewBest(inst)
	_, err := m.best.Evaluate(m.set.Pool.Members[:4]) // the seeds
	solvertest.Must(t, err)
	before := m.best.Cost
	solvertest.Must(t, m.settle(cheapest))
	if m.best.Cost >= before || !solvertest.Close(m.best.Cost, solvertest.Cost(inst.Task, m.best.Centers)) {
		t.Errorf("settling went from %v to %v", before, m.best.Cost)
	}
}
