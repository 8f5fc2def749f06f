package storage

import (
	"math"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/model"
)

// The ways to get costs are compared by counted work, never by a timing, so that results
// repeat. Work is in nanoseconds for each pair, on one core like that of docs/performance.md.
const (
	storeWork = 1.0
	readWork  = 0.1
)

// pageWork is what it costs to take some bytes for each pair from the system, beyond the little
// that storeWork allows. A process soon runs out of pages that are ready for use. The others
// cost from 0.1 ns a byte to 2, where a virtual machine's host must find them first.
func pageWork(t *model.Task, pairBytes float64) float64 {
	const readyBytes, byteWork = 128 << 20, 0.8
	return float64(byteWork * max(0, pairBytes-readyBytes/t.Cells()))
}

func tilePageWork(t *model.Task) float64 { return pageWork(t, layout.TileBytes(t.Input)/t.Cells()) }

// CenterCount returns k, or a guess at it where centres have opening costs.
func CenterCount(t *model.Task) int {
	if t.K > 0 {
		return t.K
	}
	return int(math.Sqrt(float64(t.Input.Clients)))
}

func storedDifferenceWork(t *model.Task, passes float64) float64 {
	return t.Input.Work.Block + storeWork + float64(passes*readWork)
}

// searchWork is what tiles save the search under limits, which reads single pairs out of order.
// Like all work here, it is spread over all pairs.
func searchWork(t *model.Task) float64 {
	const readsPerClient = 4000
	if !t.Limits.OnLoads() || t.FreeCenters || !model.IsDear(t.Input) {
		return 0
	}
	return readsPerClient * (t.Input.Work.Pair - model.ReadWork) / float64(t.Input.Candidates)
}

// unprunedShare draws balls round the task's points, and estimates the share of the pairs that they leave to a pass.
func unprunedShare(t *model.Task) float64 {
	return t.Cache.Points.Balls(t.Machine, points.Of(t.Input)).Share(t.Machine.Kernels, CenterCount(t))
}

// Products and differences give slightly different costs. So the choice between them, and
// between products' layouts, assumes the passes of the standard effort, whatever the task's is.
const usualPasses = 5

// productWork is that of one pair by a product, with its share of the uncertain pairs.
func productWork(packed *products.Packed) float64 {
	dims := float64(packed.Coordinates().Dims)
	return 0.1 + float64(0.01*dims) + float64(packed.UncertainShare()*(10+float64(0.15*dims)))
}

// productLayoutWork returns the work of a solve by products that stores tiles, and of one that does not.
func productLayoutWork(t *model.Task, packed *products.Packed) (stored, computed float64) {
	const streamWork, keptPairWork, keptPairBytes = 0.8, 60, 9
	pair := productWork(packed)
	pass := pair
	if packed.Symmetric() {
		pass /= 2
	}
	// Without tiles, each of about four rounds computes its centres' columns, and those of
	// its working set unless kept pairs serve. About one pair in k bids.
	k, candidates := float64(CenterCount(t)), float64(t.Input.Candidates)
	lists := pass/3 + 0.3
	if share := (float64(8*k) + 300) / candidates; share < products.ManyCandidates {
		lists = float64(4 * share * pair)
	}
	keeping := keptPairWork/(k+10) + pageWork(t, keptPairBytes/(k+1))
	computed = float64(1.1*pass) + lists + float64(4*k/candidates*pair) + keeping + searchWork(t)
	return pass + streamWork + tilePageWork(t) + usualPasses*readWork, computed
}

// leastProductWork returns the work of the faster layout of products that fits.
func leastProductWork(t *model.Task) float64 {
	stored, computed := productLayoutWork(t, products.Of(t.Input))
	if TilesFit(t) {
		return min(stored, computed)
	}
	return computed
}

// leastDifferenceWork returns that of the faster layout of differences, if pruning leaves this share of the pairs.
func leastDifferenceWork(t *model.Task, unpruned float64) float64 {
	pruned := float64(usualPasses*unpruned*t.Input.Work.Block) + searchWork(t)
	if bytesWith(t, false)+1.05*layout.TileBytes(t.Input) <= float64(t.Memory) {
		return min(pruned, storedDifferenceWork(t, usualPasses)+tilePageWork(t))
	}
	return pruned
}
