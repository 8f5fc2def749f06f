package products

import (
	"sync/atomic"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// A Cache keeps the points that a problem's last solve packed.
type Cache struct {
	input atomic.Pointer[layout.Input]
}

// Input returns an input of points with products as its Source. It fails only with team.ErrStopped.
func (c *Cache) Input(machine layout.Machine, in *layout.Input) (*layout.Input, error) {
	if kept := c.input.Load(); kept != nil && points.Of(kept) == points.Of(in) {
		return kept, nil
	}
	packed, err := Pack(machine, points.Of(in))
	if err != nil {
		return nil, err
	}
	withProducts := *in
	withProducts.Source = packed
	c.input.Store(&withProducts)
	return &withProducts, nil
}
