package layout

import (
	"errors"
	"math"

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
		how.Int = exponent == 0 && in.Source.IsWhole(rule)
		m.form.Int = how.Int
		return m, in.Source.Fill(machine, m, how)
	}
	// Try int32 first. That wastes little: most inputs that are not whole show it in their first cells.
	err := errNotWhole
	how.Int = exponent == 0
	if how.Int {
		err = m.fillFromValues(machine, in, how)
	}
	if err == errNotWhole {
		how.Int = false
		err = m.fillFromValues(machine, in, how)
	}
	m.form.Int = how.Int
	if _, bad := errors.AsType[*BadValue](err); bad {
		if first := in.FirstBad(); first != nil {
			err = first
		}
	}
	return m, err
}

// Put encodes the values of one line's cells from position at, within one tile. It is
// for a Source, while Build runs.
func (m *Matrix) Put(set *kernels.Set, line, at int, values []float64, how kernels.Encoding) {
	offset, _ := m.locate(line, at)
	set.Encode(values, how, m.cells[offset:])
}

// CellsFrom returns the cells that start at one position of a line, and the stride to the
// next line of their tile. It is for a Source that encodes costs itself, while Build runs.
func (m *Matrix) CellsFrom(line, at int) (cells []uint32, stride int) {
	offset, stride := m.locate(line, at)
	return m.cells[offset:], stride
}

// EachTile shares the tiles among the workers. A tile holds the candidates in
// [first, last) and the clients in [from, to).
func (m *Matrix) EachTile(workers *team.Team, fill func(worker, first, last, from, to int) error) error {
	across := team.Parts(m.length, m.width)
	return workers.Try(team.Parts(m.lines, TileLines)*across, func(worker, tile int) error {
		first, last := team.Part(m.lines, TileLines, tile/across)
		from, to := team.Part(m.length, m.width, tile%across)
		return fill(worker, first, last, from, to)
	})
}

var errNotWhole = errors.New("a cost is no int32")

func (m *Matrix) fillFromValues(machine Machine, in *Input, how kernels.Encoding) error {
	// A square block reads whole cache lines in either order.
	const side = TileLines
	scratch := make([]float64, machine.Team.Size()*side)
	return m.EachTile(machine.Team, func(worker, first, last, from, to int) error {
		for ; from < to; from += side {
			if machine.Team.Stopped() { // the caller's function may be slow
				return team.ErrStopped
			}
			count := min(side, to-from)
			for i := first; i < last; i++ {
				values := scratch[worker*side:][:count]
				for at := range values {
					value := in.Value(from+at, i)
					if !(value >= 0) {
						return &BadValue{from + at, i, value}
					}
					if how.Int && !isInt32(how.Apply(value)) {
						return errNotWhole
					}
					values[at] = value
				}
				m.Put(machine.Kernels, i, from, values, how)
			}
		}
		return nil
	})
}

func isInt32(x float64) bool { return x <= math.MaxInt32 && x == math.Floor(x) }
