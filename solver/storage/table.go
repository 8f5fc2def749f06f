package storage

import (
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver/model"
)

// WantsTable reports whether a task comes back for exact values that are dear even in bulk.
// Points are left to their pruning and their products, which spare most pairs.
func WantsTable(t *model.Task) bool {
	const dearBlockWork = 8 // several times what storing a value takes
	comesBack := t.Limits.Any() || t.Branches || t.Rule.Cuts()
	return comesBack && t.Input.Work.Block >= dearBlockWork && points.Of(t.Input) == nil
}

// Tabulate gives the task an input that holds its values, if that pays and leaves half of the
// budget, and room for tiles. Each pair is then measured once, however often it is read.
func Tabulate(t *model.Task) error {
	bytes := layout.TableBytes(t.Input)
	if !WantsTable(t) || 2*bytes+leastBytes(t) > float64(t.Memory) {
		return nil
	}
	table, err := t.Cache.Tiles.Tabulate(t.Machine, t.Input)
	switch err {
	case nil:
		t.Input = table
		t.Memory -= int64(bytes)
	case team.ErrStopped: // the solve will only label some centres
	default:
		return err
	}
	return nil
}
