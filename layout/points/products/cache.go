package products

import (
	"github.com/dualfit/dualfit/internal/machine/once"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// A Cache keeps the points that a problem's last solve packed.
type Cache struct {
	input once.Cache[*points.Points, layout.Input]
}

// Input returns an input of points with products as its Source. It fails only with team.ErrStopped.
func (c *Cache) Input(machine layout.Machine, in *layout.Input) (*layout.Input, error) {
	return c.input.Get(machine.Team, points.Of(in), func() (*layout.Input, error) {
		packed, err := Pack(machine, points.Of(in))
		if err != nil {
			return nil, err
		}
		withProducts := *in
		withProducts.Source = packed
		return &withProducts, nil
	})
}

// Drop forgets the packed points.
func (c *Cache) Drop() { c.input.Drop() }
