package search

import (
	"math/rand/v2"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// Seeds are what is left of seeding, to choose the first working set with.
type Seeds struct {
	Seeder *core.Seeder
	Ranks  layout.Ranks
}

// Seed offers a first answer: the task's start, filled up by D² sampling.
func Seed(inst *model.Instance, best *Best, random *rand.Rand) (Seeds, error) {
	cheapest, leastCost, err := inst.Costs.Homes()
	if err != nil {
		return Seeds{}, err
	}
	workers := inst.Task.Machine.Team
	seeder := &core.Seeder{Costs: inst.Costs, Goal: inst.Goal, Random: random, Team: workers, Cheapest: cheapest, LeastCost: leastCost}
	ranks := layout.TemporaryRanks(workers, len(cheapest))
	centers, err := seeder.Seed(inst.Task.Start, max(inst.Goal.K, 1), ranks)
	if err != nil {
		best.Centers = centers // of unknown cost, but better than none
		return Seeds{}, err
	}
	best.Offer(centers, inst.Goal.Cost(centers, ranks.First))
	best.Report("seed")
	return Seeds{seeder, ranks}, nil
}
