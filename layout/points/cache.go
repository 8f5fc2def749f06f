package points

import (
	"github.com/dualfit/dualfit/internal/machine/once"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// A Cache keeps what a problem's solves derived from its points.
type Cache struct {
	// One solve may compare several arrangements, so each style has a cache of its own.
	sorted, unsorted [MergeCandidates + 1]once.Cache[*layout.Input, Arrangement]
	balls            once.Cache[*Points, Balls]
}

// Arrange is the package's Arrange, and keeps its results.
func (c *Cache) Arrange(machine layout.Machine, in *layout.Input, style Style) *Arrangement {
	kept := &c.sorted[style.Candidates]
	if style.Unsorted {
		kept = &c.unsorted[style.Candidates]
	}
	a, _ := kept.Get(machine.Team, in, func() (*Arrangement, error) {
		a := Arrange(machine.Team, in, style)
		if machine.Team.Stopped() {
			return a, team.ErrStopped // its order is poor, so it is not kept
		}
		return a, nil
	})
	if a == nil { // the solve was stopped while it waited, and still needs one for its answer
		return Arrange(machine.Team, in, style)
	}
	return a
}

// Balls is NewBalls, and keeps its last result.
func (c *Cache) Balls(machine layout.Machine, p *Points) *Balls {
	b, err := c.balls.Get(machine.Team, p, func() (*Balls, error) { return NewBalls(machine, p), nil })
	if err != nil { // the solve was stopped while it waited
		return NewBalls(machine, p)
	}
	return b
}

// Drop forgets everything.
func (c *Cache) Drop() {
	for policy := range c.sorted {
		c.sorted[policy].Drop()
		c.unsorted[policy].Drop()
	}
	c.balls.Drop()
}
