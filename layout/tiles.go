package layout

import (
	"errors"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// TileBytes returns the memory that Build needs for an input.
func TileBytes(in *Input) float64 {
	return 4 * float64(in.Candidates) * float64(RoundUpTo(in.Clients, kernels.Lanes))
}

// Build stores an input's costs, divided by about 2^exponent, in tiles whose lines
// are candidates. The cells are int32 if every cost is an integer that fits.
func Build(machine Machine, in *Input, rule Rule, exponent int) (*Matrix, error) {
	m := &Matrix{form: kernels.Form{Scale: 1}, lines: in.Candidates, length: in.Clients}
	m.padded = RoundUpTo(m.length, kernels.Lanes)
	m.width = min(m.padded, tileCells)
	m.cells = Aligned[uint32](m.lines * m.padded)
	how, exponent := rule.Scaled(exponent, 1000)
	m.exponent = exponent

	if in.Source != nil {
		how.Int = exponent == 0 && rule.FitsInt32(in.Source)
		m.form.Int = how.Int
		if filler, ok := in.Source.(Filler); ok {
			return m, filler.Fill(machine, m, how)
		}
		if in.fillsWide() {
			return m, m.fillWide(machine, in, how)
		}
		return m, m.fillFromBlocks(machine, in, how)
	}
	// Try int32 first. That wastes little: most inputs that are not whole show it in their first cells.
	err := errNotWhole
	how.Int = exponent == 0
	if how.Int {
		err = m.fillFromBlocks(machine, in, how)
	}
	if err == errNotWhole {
		how.Int = false
		err = m.fillFromBlocks(machine, in, how)
	}
	m.form.Int = how.Int
	return m, err
}

// Put encodes the values of one line's cells from position at, within one tile, and may
// overwrite them. It is for a Filler, while Build runs.
func (m *Matrix) Put(set *kernels.Set, line, at int, values []float64, how Encoding) {
	offset, _ := m.locate(line, at)
	how.Encode(set, values, m.cells[offset:])
}

// CellsFrom returns the cells that start at one position of a line, and the stride to the
// next line of their tile. It is for a Filler that encodes costs itself, while Build runs.
func (m *Matrix) CellsFrom(line, at int) (cells []uint32, stride int) {
	offset, stride := m.locate(line, at)
	return m.cells[offset:], stride
}

// EachTile shares the tiles among the workers. A tile holds the candidates in
// [first, last) and the clients in [from, to).
func (m *Matrix) EachTile(machine Machine, fill func(worker, first, last, from, to int) error) error {
	across := team.Parts(m.length, m.width)
	return machine.Pass(team.Parts(m.lines, TileLines)*across, func(worker, tile int) error {
		first, last := team.Part(m.lines, TileLines, tile/across)
		from, to := team.Part(m.length, m.width, tile%across)
		return fill(worker, first, last, from, to)
	})
}

var errNotWhole = errors.New("a cost is no int32")

// fillFromBlocks fails with errNotWhole if the encoding is for integers, and a cost is none.
func (m *Matrix) fillFromBlocks(machine Machine, in *Input, how Encoding) error {
	mustCheck := how.Int && in.Source == nil
	scratch := make([][TileLines]uint32, machine.Team.Size())
	return in.eachColumn(machine, func(worker int, candidate int32, clients []int32, values []float64) error {
		if mustCheck && slices.ContainsFunc(values, func(value float64) bool { return !isInt32(how.Apply(value)) }) {
			return errNotWhole
		}
		if in.Order == nil {
			m.Put(machine.Kernels, int(candidate), int(clients[0]), values, how)
			return nil
		}
		cells := scratch[worker][:]
		how.Encode(machine.Kernels, values, cells)
		for at, client := range clients {
			offset, _ := m.locate(int(candidate), int(client))
			m.cells[offset] = cells[at]
		}
		return nil
	})
}

func isInt32(x float64) bool { return x <= math.MaxInt32 && x == math.Floor(x) }
