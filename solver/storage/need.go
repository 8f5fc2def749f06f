package storage

import (
	"math"

	"github.com/dualfit/dualfit/internal/machine/budget"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/model"
)

// Need returns how much memory a task can use, whatever its budget.
func Need(t *model.Task) budget.Need {
	const shortLists = 48 << 20 // a third of this is what lists may always take
	byProducts := ProductsMayServe(t)
	least := bytesWith(t, byProducts)
	most := max(least, bytesWith(t, false)) + 3*MostListBytes(t)
	tiles := layout.TileBytes(t.Input)
	if byProducts || t.Algorithm == model.Bicriteria || t.Algorithm == model.Paper {
		most += tiles // kept pairs, or a matrix of integer costs, which solves do not share
	}
	if WantsTable(t) {
		most += 2 * layout.TableBytes(t.Input)
	}
	if layout.Borrowable(t.Input, t.Rule) {
		tiles = 0
	}
	whole := func(bytes float64) int64 { return int64(min(math.Ceil(bytes), 1<<60)) }
	return budget.Need{Enough: whole(least + shortLists), Most: whole(most), Tiles: whole(tiles), Built: t.Cache.Tiles.TileBytes()}
}
