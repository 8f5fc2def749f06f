package layout

import "sync/atomic"

// A Cache keeps what a problem's solves built. Solves that start together each build
// their own, so that none waits on another's context.
type Cache struct {
	arranged [MergeCandidates + 1]atomic.Pointer[Arrangement]
	balls    atomic.Pointer[Balls]
	tiles    atomic.Pointer[built]
}

type built struct {
	in       *Input
	rule     Rule
	exponent int
	matrix   *Matrix
}

// Arrange is the package's Arrange for the problem's own input.
func (c *Cache) Arrange(machine Machine, in *Input, liberty Liberty) *Arrangement {
	kept := &c.arranged[liberty]
	if kept.Load() == nil {
		a := Arrange(machine.Team, in, liberty)
		if machine.Team.Stopped() {
			return a
		}
		kept.CompareAndSwap(nil, a)
	}
	return kept.Load()
}

// Balls is NewBalls, and keeps its last result.
func (c *Cache) Balls(machine Machine, p *Points) *Balls {
	b := c.balls.Load()
	if b == nil || b.Points != p {
		b = NewBalls(machine, p)
		c.balls.Store(b)
	}
	return b
}

// TileBytes returns the size of the tiles that it keeps.
func (c *Cache) TileBytes() int64 {
	if b := c.tiles.Load(); b != nil {
		return 4 * int64(len(b.matrix.cells))
	}
	return 0
}

// Build is the package's Build, and keeps its last result.
func (c *Cache) Build(machine Machine, in *Input, rule Rule, exponent int) (*Matrix, error) {
	if b := c.tiles.Load(); b != nil && b.in == in && b.rule == rule && b.exponent == exponent {
		return b.matrix, nil
	}
	c.tiles.Store(nil) // let the old tiles go first
	matrix, err := Build(machine, in, rule, exponent)
	if err != nil {
		return nil, err
	}
	c.tiles.Store(&built{in, rule, exponent, matrix})
	return matrix, nil
}
