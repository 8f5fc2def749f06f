package runs

import (
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// mirrorWork is that of copying a cell from across the diagonal. Pairs that take less are measured in both directions.
const mirrorWork = 2.0

// Fill is that of [layout.Filler].
func (s *Source) Fill(machine layout.Machine, tiles *layout.Matrix, how layout.Encoding) error {
	clients, _ := tiles.Dims()
	mirrors := s.Symmetric && s.Work.Block > mirrorWork
	// measured returns how many clients a band of candidates measures, given its first.
	measured := func(first int) int {
		if mirrors {
			return layout.RoundUpTo(first+1, Longest)
		}
		return clients
	}
	scratch := layout.Scratch[float64](machine.Team, machine.Team.Size()*Longest)
	err := tiles.EachTile(machine, func(worker, first, last, from, to int) error {
		for ; from < min(to, measured(first)); from += Longest {
			values := scratch[worker*Longest:][:min(Longest, to-from)]
			for candidate := first; candidate < last; candidate++ {
				if machine.Team.Stopped() { // points may be long
					return team.ErrStopped
				}
				s.Run(machine.Kernels, from, candidate, values)
				tiles.Put(machine.Kernels, candidate, from, values, how)
			}
		}
		return nil
	})
	if err != nil || !mirrors {
		return err
	}
	machine.PassProgress = nil // the pass has been reported
	return tiles.EachTile(machine, func(_, first, _, from, to int) error {
		for from = max(from, measured(first)); from < to; from += side {
			mirror(tiles, first, from, min(side, to-from))
		}
		return nil
	})
}

const side = layout.TileLines

// mirror fills the cells of a whole band of candidates for some clients, from across the diagonal.
func mirror(tiles *layout.Matrix, first, from, count int) {
	// The lines of a tile compete for the same places in the cache, so each is touched only once.
	var square [side][side]uint32
	across, stride := tiles.CellsFrom(from, first)
	for client := range count {
		square[client] = [side]uint32(across[client*stride:])
	}
	cells, stride := tiles.CellsFrom(first, from)
	for candidate := range side {
		line := cells[candidate*stride:][:count]
		for client := range line {
			line[client] = square[client][candidate]
		}
	}
}
