package points

import (
	"sync/atomic"

	"github.com/dualfit/dualfit/layout"
)

// A Cache keeps what a problem's solves derived from its points.
type Cache struct {
	arranged [2][MergeCandidates + 1]atomic.Pointer[Arrangement] // sorted, and unsorted
	balls    atomic.Pointer[Balls]
}

// Arrange is the package's Arrange for the problem's own input.
func (c *Cache) Arrange(machine layout.Machine, in *layout.Input, style Style) *Arrangement {
	kept := &c.arranged[0][style.Candidates]
	if style.Unsorted {
		kept = &c.arranged[1][style.Candidates]
	}
	if kept.Load() == nil {
		a := Arrange(machine.Team, in, style)
		if machine.Team.Stopped() {
			return a // its order is poor, so it is not kept
		}
		kept.CompareAndSwap(nil, a)
	}
	return kept.Load()
}

// Balls is NewBalls, and keeps its last result.
func (c *Cache) Balls(machine layout.Machine, p *Points) *Balls {
	b := c.balls.Load()
	if b == nil || b.given != p {
		b = NewBalls(machine, p)
		c.balls.Store(b)
	}
	return b
}
