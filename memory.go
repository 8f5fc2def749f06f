package dualfit

import (
	"context"

	"github.com/dualfit/dualfit/internal/machine/budget"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/storage"
)

// Release drops what the problem keeps from its solves for the next one: stored costs, at 4 bytes
// a pair, and prepared points. The garbage collector then frees them, as it does with a whole
// Problem that is no longer used.
//
// The problem can still be solved, and builds them again. Release may be called at any
// time: solves that are running keep what they use until they end.
func (p *Problem) Release() {
	if p != nil {
		p.cache.Tiles.Drop()
		p.cache.Points.Drop()
		p.cache.Products.Drop()
	}
}

// A tileKey is equal for the solves that use the same tiles.
type tileKey struct {
	input *layout.Input
	rule  layout.Rule
}

// ledger shares the free memory among all the solves of the process.
var ledger budget.Ledger[tileKey]

// claimMemory gives a task the default budget if it has none, and keeps other solves from
// counting on that memory until release is called. It waits while they leave too little.
func claimMemory(ctx context.Context, t *model.Task) (release func()) {
	key := tileKey{t.Input, t.Rule}
	switch {
	case t.Memory > 0:
		return ledger.Record(t.Memory, key, storage.Need(t))
	case isSmall(t.Input) && !t.Branches:
		t.Memory = 64 << 20 // ample, and asking the system would take a good part of the solve
		return func() {}
	}
	t.Memory, release = ledger.Claim(ctx.Done(), key, storage.Need(t))
	return release
}

func isSmall(in *layout.Input) bool {
	coordinates := points.Of(in)
	return max(in.Clients, in.Candidates) <= 1000 && (coordinates == nil || coordinates.Dims <= 100)
}
