package draft

import (
	"math"

	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/storage"
)

// Whether a draft pays is decided by counted work, in the nanoseconds of package storage, so that results repeat.
const (
	// A draft measures about so many candidates for each centre. Among twice as many, that is no less than a pass.
	measuredPerCenter = 8
	fewPerCenter      = 2 * measuredPerCenter
	// A pass is cheap if it takes so little in all, or for each client. The search itself takes more.
	cheapPass, cheapPerClient = 1e8, 500
	// From this work on, a caller waits long enough to want an answer before the pass.
	longPass = 2e9
)

// PassIsCheap reports whether the effort Fast would take little longer than a draft.
func PassIsCheap(t *model.Task) bool {
	if t.Input.Candidates <= fewPerCenter*(t.K+leastNominees) {
		return true
	}
	return storage.PassWork(t) <= max(cheapPass, cheapPerClient*float64(t.Input.Clients))
}

// ComesFirst reports whether a task at a higher effort should begin with a draft.
func ComesFirst(t *model.Task) bool {
	// A few dear pairs, as between long strings, make a long pass too. A draft would nearly double its time.
	if points.Of(t.Input) == nil && 4*Work(t) > storage.PassWork(t) {
		return false
	}
	mayDraft := t.K > 0 && t.Algorithm == model.Auto && !t.Rule.Cuts()
	return mayDraft && 2*t.Input.Candidates > 3*fewPerCenter*t.K && !PassIsCheap(t) && storage.PassWork(t) >= longPass
}

// IsGoodStart reports whether the default search should go on from a draft. It then saves about the
// draft's time. But in few dimensions a draft is further off, and the search does as well from its own greedy.
func IsGoodStart(t *model.Task) bool { return points.Of(t.Input) == nil || products.Of(t.Input) != nil }

// Work estimates the nanoseconds that one core takes for a draft.
func Work(t *model.Task) float64 {
	const perClient = 4000 // for nominations and swap search
	// A pass that is not pruned measures a pair once for both directions, which a draft cannot.
	share := 2 * measuredPerCenter * float64(t.K+leastNominees) / float64(t.Input.Candidates)
	return float64(share*storage.PassWork(t)) + float64(perClient*float64(t.Input.Clients))
}

// sampleSize returns how many of some clients or candidates a sample takes. It takes more where that costs next to nothing.
func sampleSize(t *model.Task, all int) int {
	const leastPerCenter, leastShare, mostShare = 4, 16, 4
	work := storage.PassWork(t) / t.Cells()
	if points.Of(t.Input) == nil {
		work = max(work, scatteredWork)
	}
	cheap := max(math.Sqrt(cheapPass/4/work), cheapPerClient/2/work)
	size := max(int(min(cheap, float64(all/mostShare))), all/leastShare, leastPerCenter*(t.K+leastNominees))
	return min(size, all)
}
