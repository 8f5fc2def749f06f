package table

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A pairMatrix is dense, or where most pairs are absent a map, so that its size follows the file's.
type pairMatrix struct {
	clients, candidates, known int
	dense                      []float64 // NaN where absent
	sparse                     map[[2]int32]float64
}

// newPairMatrix returns nil if there is no room.
func newPairMatrix(s *source.Source, clients, candidates, pairs int) *pairMatrix {
	const entryBytes = 64
	m := &pairMatrix{clients: clients, candidates: candidates}
	cells := int64(clients) * int64(candidates)
	switch size := min(8*cells, entryBytes*int64(pairs)); {
	case !s.Claim(size):
		return nil
	case size == 8*cells:
		m.dense = slices.Repeat([]float64{math.NaN()}, int(cells))
	default:
		m.sparse = make(map[[2]int32]float64, pairs)
	}
	return m
}

func (m *pairMatrix) get(j, i int) (value float64, found bool) {
	if m.dense != nil {
		value = m.dense[j*m.candidates+i]
		return value, !math.IsNaN(value)
	}
	value, found = m.sparse[[2]int32{int32(j), int32(i)}]
	return value, found
}

// set leaves a pair that is known as it is.
func (m *pairMatrix) set(j, i int, value float64) {
	if _, found := m.get(j, i); found {
		return
	}
	m.known++
	if m.dense != nil {
		m.dense[j*m.candidates+i] = value
	} else {
		m.sparse[[2]int32{int32(j), int32(i)}] = value
	}
}

// mirror fills absent pairs from the other direction, and puts each thing at 0 from itself. Both sides must be numbered alike.
func (m *pairMatrix) mirror(clients, candidates *frame.Keys) {
	for row, j := range clients.OfRow {
		if value, found := m.get(int(j), int(candidates.OfRow[row])); found {
			m.set(int(candidates.OfRow[row]), int(j), value)
		}
	}
	for j := range m.clients {
		m.set(j, j, 0)
	}
}

func (m *pairMatrix) Dims() (rows, columns int) { return m.clients, m.candidates }

func (m *pairMatrix) At(j, i int) float64 {
	if value, found := m.get(j, i); found {
		return value
	}
	return math.Inf(1)
}

func (m *pairMatrix) problem() (*dualfit.Problem, error) {
	if m.dense == nil {
		return dualfit.FromDense(m)
	}
	for at, value := range m.dense {
		if math.IsNaN(value) {
			m.dense[at] = math.Inf(1)
		}
	}
	return dualfit.FromMatrix(m.dense, m.clients, m.candidates, dualfit.RowMajor)
}
