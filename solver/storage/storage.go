// Package storage decides where a task's costs live, and at what scale.
//
// It is an implementation detail of package dualfit and may change.
package storage

import (
	"fmt"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/kept"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/model"
)

// CachedCells is the size of a matrix that lies in cache in any order.
const CachedCells = 1 << 18

// A MemoryError says what a task needs and what it was given, in bytes.
type MemoryError struct{ Needed, Budget float64 }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("this needs %.1f MiB, and the budget is %.1f MiB", e.Needed/(1<<20), e.Budget/(1<<20))
}

// CheckBudget returns a *MemoryError if no layout fits the task's budget.
func CheckBudget(t *model.Task) error {
	if needed := bytesWith(t, ProductsMayServe(t)); needed > float64(t.Memory) {
		return &MemoryError{needed, float64(t.Memory)}
	}
	return nil
}

// leastBytes returns what a search needs with no tiles and the shortest lists.
func leastBytes(t *model.Task) float64 { return bytesWith(t, products.Of(t.Input) != nil) }

// bytesWith is leastBytes for points that are measured by products, or else by differences.
func bytesWith(t *model.Task, byProducts bool) float64 {
	clients, candidates := float64(t.Input.Clients), float64(t.Input.Candidates)
	search := 384*clients + 256*candidates
	switch p := points.Of(t.Input); {
	case p == nil:
		return search
	case byProducts:
		return search + products.Bytes(p)
	default: // arranged, and grouped for the kernels
		return search + 16*float64(p.Dims)*(clients+candidates)
	}
}

// TilesFit reports whether the budget holds the whole matrix, and lists beside it.
func TilesFit(t *model.Task) bool {
	return leastBytes(t)+1.05*layout.TileBytes(t.Input) <= float64(t.Memory)
}

// MostListBytes returns what near lists may take under any budget.
func MostListBytes(t *model.Task) float64 { return 0.04*4*t.Cells() + (16 << 20) }

// TemporaryBytes returns how much short-lived memory a solve keeps until its end, in place of
// leaving it to the collector. It is about what a few rounds ask for.
func TemporaryBytes(t *model.Task) int {
	const perClient, most = 1 << 10, 16 << 20
	return int(min(perClient*float64(t.Input.Clients), most, float64(t.Memory)/32))
}

// LayOut returns the task with its costs divided by about 2^exponent.
func LayOut(t *model.Task, exponent int) (*model.Instance, error) {
	if packed := products.Of(t.Input); packed != nil {
		return layOutProducts(t, packed, exponent)
	}
	var costs layout.Costs
	spare := float64(t.Memory) - leastBytes(t)
	store := !t.InPlace && !layout.Borrowable(t.Input, t.Rule) && TilesFit(t)
	switch {
	case points.Of(t.Input) != nil && (!store || computingIsFaster(t)):
		costs = t.Cache.Points.Balls(t.Machine, points.Of(t.Input)).View(t.Machine, t.Rule, exponent)
	case store: // asking for values again takes longer than tiles do, even in fresh pages
		return layOutTiles(t, exponent)
	case t.Input.Source != nil:
		costs = kept.View(t.Machine, t.Input, t.Rule, exponent, 0.6*spare)
	default:
		costs = layout.Borrow(t.Input, t.Rule, exponent).View(t.Machine)
	}
	return model.NewInstance(t, costs, listBytes(t, spare)), nil
}

// layOutTiles is LayOut for costs that are stored.
func layOutTiles(t *model.Task, exponent int) (*model.Instance, error) {
	tiles, err := t.Cache.Tiles.Build(t.Machine, t.Input, t.Rule, exponent)
	if err != nil {
		return nil, err
	}
	spare := float64(t.Memory) - leastBytes(t) - layout.TileBytes(t.Input)
	inst := model.NewInstance(t, tiles.View(t.Machine), listBytes(t, spare))
	inst.Tiles = tiles
	inst.Shortfall = Shortfall(t)
	return inst, nil
}

// listBytes returns the near lists' part of the spare memory. A matrix stored by client holds
// its lists twice while it turns them round, and the garbage collector needs room too.
func listBytes(t *model.Task, spare float64) float64 { return min(MostListBytes(t), max(0, spare)/3) }

// computingIsFaster compares computing the pairs that matter in every pass with computing
// all of them once. It counts work and never times it, so that results repeat.
func computingIsFaster(t *model.Task) bool {
	if t.Algorithm == model.Greedy || t.Cells() <= CachedCells {
		return false
	}
	passes := t.Plan().TypicalPasses
	pricing, stored := float64(passes*unprunedShare(t)*t.Input.Work.Block), storedDifferenceWork(t, passes)
	// Where balls prune little, lists and further rounds take twice as long again as pricing.
	// Tiles must save more than their pages cost even so.
	const withLists = 3
	return pricing+searchWork(t) < stored || float64(withLists*pricing)+searchWork(t) < stored+storeWork+tilePageWork(t)
}
