package solver

import (
	"math"

	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/search"
	"github.com/dualfit/dualfit/solver/workset"
)

// A search may read the rows of a matrix for its columns, on the guess that it is symmetric.
// This file decides when a guess that is slightly wrong will do.

// harmlessSkew returns the share by which a search may misjudge costs. It is small beside the gap asked for.
func harmlessSkew(t *model.Task) float64 {
	if t.Algorithm != model.Auto || t.Plan().Gap < 1e-3 {
		return 0
	}
	return min(t.Plan().Gap/100, 1e-4)
}

// guessWasHarmless measures the best centres on true lists, and reports whether they cost about what the search believed.
func guessWasHarmless(inst *model.Instance, set *workset.Set, best *search.Best) bool {
	skew, believed := harmlessSkew(inst.Task), best.Cost
	if skew == 0 || set.NextRadius == nil || listCenters(set, best.Centers) != nil {
		return false
	}
	set.Load(best.Centers)
	cost, err := best.OfferListed(set, &set.Solution)
	best.Cost = cost
	best.WasMisled = true
	return err == nil && math.Abs(cost-believed) <= skew*believed
}

// listCenters makes the set list some centres alone.
func listCenters(set *workset.Set, centers []int32) error {
	return set.Build(set.NewPool(centers), len(centers), len(centers))
}
