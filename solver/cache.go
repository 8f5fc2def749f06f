package solver

import (
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// A Cache keeps what one solve of a problem built, for the next.
type Cache struct {
	Tiles  layout.Cache
	Points points.Cache
}
