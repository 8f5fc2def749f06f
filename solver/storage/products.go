package storage

import (
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/model"
)

// ProductsMayServe reports whether products are worth a closer look. The paper's algorithms
// keep exact costs, since their statements are about those.
func ProductsMayServe(t *model.Task) bool {
	const leastDims = 6 // below this, differences cost no more than a product's own overhead
	p := points.Of(t.Input)
	return products.Serves(p, t.Rule) && p.Dims >= leastDims && t.Algorithm == model.Auto && t.Cells() > CachedCells
}

// DifferencesMayWin reports whether differences fit the budget, and would take less work than
// the task's products if balls pruned as well as they could.
func DifferencesMayWin(byProducts *model.Task) bool {
	unpruned := products.Of(byProducts.Input).UnprunedShare(CenterCount(byProducts))
	return bytesWith(byProducts, false) <= float64(byProducts.Memory) && leastDifferenceWork(byProducts, unpruned) < leastProductWork(byProducts)
}

// DifferencesWin compares two arrangements of one task.
func DifferencesWin(byDifferences, byProducts *model.Task) bool {
	return leastDifferenceWork(byDifferences, unprunedShare(byDifferences)) < leastProductWork(byProducts)
}

// Shortfall estimates the share by which the task's float32 costs understate a good answer's.
func Shortfall(t *model.Task) float64 {
	if packed := products.Of(t.Input); packed != nil {
		return packed.Shortfall(t.Rule, CenterCount(t))
	}
	return 0
}

// sievesFit reports whether sieves suit the points, and leave most of the budget to kept pairs and lists.
func sievesFit(t *model.Task, packed *products.Packed) bool {
	return packed.MaySift() && packed.SieveBytes() <= (float64(t.Memory)-leastBytes(t))/4
}

// layOutProducts is LayOut for an input whose Source is packed.
func layOutProducts(t *model.Task, packed *products.Packed, exponent int) (*model.Instance, error) {
	if !packed.Fits(t.Rule, exponent) { // some points are so long that this scale overflows their products
		costs := t.Cache.Points.Balls(t.Machine, packed.Coordinates()).View(t.Machine, t.Rule, exponent)
		return model.NewInstance(t, costs, listBytes(t, float64(t.Memory)-bytesWith(t, false))), nil
	}
	if stored, computed := productLayoutWork(t, packed); stored < computed && TilesFit(t) && !t.InPlace {
		return layOutTiles(t, exponent)
	}
	spare := float64(t.Memory) - leastBytes(t)
	var costs layout.Costs
	if sievesFit(t, packed) {
		spare -= packed.SieveBytes()
		costs = packed.SiftingView(t.Machine, t.Rule, exponent, spare/2, t.Effort != model.Draft)
	} else {
		costs = packed.View(t.Machine, t.Rule, exponent, spare/2)
	}
	inst := model.NewInstance(t, costs, listBytes(t, spare))
	inst.Shortfall = Shortfall(t)
	return inst, nil
}
