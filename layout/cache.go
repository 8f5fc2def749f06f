package layout

import "github.com/dualfit/dualfit/internal/machine/once"

// A Cache keeps the tiles and the table that a problem's last solve used. Solves that run at once build them once.
type Cache struct {
	tiles once.Cache[tileKey, Matrix]
	table once.Cache[*Input, Input]
}

type tileKey struct {
	in       *Input
	rule     Rule
	exponent int
}

// TileBytes returns the size of the tiles that it keeps.
func (c *Cache) TileBytes() int64 {
	if matrix := c.tiles.Peek(); matrix != nil {
		return 4 * int64(len(matrix.cells))
	}
	return 0
}

// Build is the package's Build, and keeps its last result.
func (c *Cache) Build(machine Machine, in *Input, rule Rule, exponent int) (*Matrix, error) {
	return c.tiles.Get(machine.Team, tileKey{in, rule, exponent}, func() (*Matrix, error) {
		return Build(machine, in, rule, exponent)
	})
}

// Tabulate is the package's Tabulate, and keeps its result.
func (c *Cache) Tabulate(machine Machine, in *Input) (*Input, error) {
	return c.table.Get(machine.Team, in, func() (*Input, error) { return Tabulate(machine, in) })
}

// Drop forgets the tiles and the table.
func (c *Cache) Drop() {
	c.tiles.Drop()
	c.table.Drop()
}
