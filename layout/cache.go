package layout

import "sync/atomic"

// A Cache keeps the tiles that a problem's last solve built. Solves that start
// together each build their own, so that none waits on another's context.
type Cache struct {
	last atomic.Pointer[built]
}

type built struct {
	rule     Rule
	exponent int
	matrix   *Matrix
}

// Find returns the tiles kept for these arguments of Build, or nil.
func (c *Cache) Find(rule Rule, exponent int) *Matrix {
	if b := c.last.Load(); b != nil && b.rule == rule && b.exponent == exponent {
		return b.matrix
	}
	return nil
}

// Build is the package's Build, and keeps its result.
func (c *Cache) Build(machine Machine, in *Input, rule Rule, exponent int) (*Matrix, error) {
	c.last.Store(nil) // let the old tiles go first
	matrix, err := Build(machine, in, rule, exponent)
	if err != nil {
		return nil, err
	}
	c.last.Store(&built{rule, exponent, matrix})
	return matrix, nil
}
