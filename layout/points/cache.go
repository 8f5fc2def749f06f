package points

import (
	"sync/atomic"

	"github.com/dualfit/dualfit/layout"
)

// A Cache keeps what a problem's solves derived from its points.
type Cache struct {
	arranged [MergeCandidates + 1]atomic.Pointer[Arrangement]
	balls    atomic.Pointer[Balls]
}

// Arrange is the package's Arrange for the problem's own input.
func (c *Cache) Arrange(machine layout.Machine, in *layout.Input, policy CandidatePolicy) *Arrangement {
	kept := &c.arranged[policy]
	if kept.Load() == nil {
		a := Arrange(machine.Team, in, policy)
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
	if b == nil || b.Points != p {
		b = NewBalls(machine, p)
		c.balls.Store(b)
	}
	return b
}
