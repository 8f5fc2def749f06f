package layout

import (
	"math"
	"sync/atomic"
	"unsafe"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// fillsWide reports whether a source is so quick that moving its values counts as much as making them.
func (in *Input) fillsWide() bool {
	return in.Source != nil && in.Order == nil && in.Work.Block <= dearWork
}

// wideClients is the width of a block in fillWide. Its values stay in a core's own cache.
const wideClients = 512

// A wideFill is one worker's scratch space in fillWide.
type wideFill struct {
	values         []float64
	cells          []uint32
	square, turned *kernels.Block
}

// fillWide is fillFromBlocks in wide blocks. The kernels turn its squares round, and write them past the caches.
func (m *Matrix) fillWide(machine Machine, in *Input, how Encoding) error {
	all := Sequence(max(in.Clients, in.Candidates))
	scratch := make([]wideFill, machine.Team.Size())
	runs := team.Parts(in.Clients, wideClients)
	var done atomic.Int64
	defer machine.ReportPass(1)
	return machine.Team.Try(team.Parts(in.Candidates, TileLines)*runs, func(worker, task int) error {
		first, last := team.Part(in.Candidates, TileLines, task/runs)
		from, to := team.Part(in.Clients, wideClients, task%runs)
		if in.Symmetric {
			to = min(to, last) // later clients meet these candidates with the roles exchanged
		}
		if from >= to {
			return nil
		}
		s := &scratch[worker]
		if s.values == nil {
			*s = newWideFill(machine.Team, min(TileLines, in.Candidates)*min(wideClients, in.Clients))
		}
		values := s.values[:(to-from)*(last-first)]
		in.Block(machine.Kernels, all[from:to], all[first:last], values)
		how.Encode(machine.Kernels, values, s.cells)
		pairs := 0
		for client := from; client < to; client += kernels.Group {
			for candidate := first; candidate < last; candidate += kernels.Group {
				rows, columns := min(kernels.Group, last-candidate), min(kernels.Group, to-client)
				s.cutSquare(s.cells[(candidate-first)*(to-from)+client-from:], to-from, rows, columns)
				pairs += m.putSquare(machine.Kernels, s.square, candidate, client, rows, columns)
				if in.Symmetric && client < first {
					machine.Kernels.Transpose(s.square, s.turned)
					pairs += m.putSquare(machine.Kernels, s.turned, client, candidate, columns, rows)
				}
			}
		}
		if sum := done.Add(int64(pairs)); worker == 0 {
			machine.ReportPass(float64(sum) / float64(in.Clients) / float64(in.Candidates))
		}
		return nil
	})
}

func newWideFill(workers *team.Team, pairs int) wideFill {
	newSquare := func() *kernels.Block { return (*kernels.Block)(Scratch[float32](workers, len(kernels.Block{}))) }
	return wideFill{Scratch[float64](workers, pairs), Scratch[uint32](workers, pairs), newSquare(), newSquare()}
}

// cutSquare copies some rows of cells, stride apart, to the square. It only moves their bits, so they may be integers.
func (s *wideFill) cutSquare(cells []uint32, stride, rows, columns int) {
	square := unsafe.Slice((*uint32)(unsafe.Pointer(s.square)), len(s.square))
	for row := range rows {
		copy(square[row*kernels.Group:], cells[row*stride:][:columns])
	}
}

// putSquare writes a part of a square to the lines from one on, and counts its cells.
func (m *Matrix) putSquare(set *kernels.Set, square *kernels.Block, line, at, rows, columns int) int {
	cells, stride := m.CellsFrom(line, at)
	if rows == kernels.Group && columns == kernels.Group {
		set.Stream(square, cells, stride)
		return rows * columns
	}
	for row := range rows {
		for column, cost := range square[row*kernels.Group:][:columns] {
			cells[row*stride+column] = math.Float32bits(cost)
		}
	}
	return rows * columns
}
