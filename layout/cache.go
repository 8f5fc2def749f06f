package layout

import "sync/atomic"

// A Cache keeps the tiles that a problem's last solve built. Solves that start together
// each build their own, so that none waits on another's context.
type Cache struct {
	tiles atomic.Pointer[cachedTiles]
}

type cachedTiles struct {
	in       *Input
	rule     Rule
	exponent int
	matrix   *Matrix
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
	c.tiles.Store(&cachedTiles{in, rule, exponent, matrix})
	return matrix, nil
}
