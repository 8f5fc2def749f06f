package solver

import (
	"slices"

	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/storage"
)

// arrangeForSpeed arranges a task for products or for pruning, whichever takes less work.
func arrangeForSpeed(t *model.Task) *arranged {
	if !storage.ProductsMayServe(t) {
		return arrange(t, false)
	}
	byProducts := arrange(t, true)
	packed, err := t.Cache.Products.Input(t.Machine, byProducts.task.Input)
	if err != nil { // the solve was stopped, and will only label some centres
		return byProducts
	}
	byProducts.task.Input = packed
	if !storage.DifferencesMayWin(&byProducts.task) {
		return byProducts
	}
	// Only real balls can tell how much they prune, and they need the points in order.
	byDifferences := arrange(t, false)
	if storage.DifferencesWin(&byDifferences.task, &byProducts.task) {
		return byDifferences
	}
	return byProducts
}

// closeGap follows a solve by products that ended at a gap which their shortfall may explain,
// though a narrower one was asked for. It goes on from that answer with exact costs, and keeps
// the better cost and the better bound.
func closeGap(byProducts model.Task, found model.Answer) (model.Answer, error) {
	shortfall := storage.Shortfall(&byProducts)
	if shortfall == 0 || found.Stop == model.Interrupted || found.Within(byProducts.Plan().Gap) || !found.Within(shortfall) {
		return found, nil
	}
	exact := byProducts
	exact.Input = products.Without(byProducts.Input)
	if !storage.TilesFit(&exact) {
		return found, nil // every pass would take ten times as long
	}
	exact.Start = slices.DeleteFunc(slices.Clone(found.Centers), func(i int32) bool { return slices.Contains(exact.Fixed, i) })
	exact.Progress = nil // its bound starts again from 0
	better, _, err := searchAndProve(exact)
	if err != nil {
		return found, err
	}
	return bestOfBoth(&exact, found, better)
}
