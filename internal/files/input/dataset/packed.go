package dataset

import (
	"fmt"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/message"
)

// This file holds what Points do when they are bits or sparse.

// CountsBits reports whether the metric has kernels for packed bits.
func (m Metric) CountsBits() bool { return m == Jaccard || m == Hamming }

// KeepsBits reports whether points whose coordinates are all 0 or 1 are measured as packed bits.
func (s Spec) KeepsBits() bool { return s.Metric.CountsBits() && !s.Standardize && s.MayBe("points") }

// RowBytes returns the size of one point in Bits.
func (p *Points) RowBytes() int { return (p.Dims + 7) / 8 }

// unpack writes a point of Bits or of Sparse over zeros.
func (p *Points) unpack(index int, point []float64) {
	if s := p.Sparse; s != nil {
		for cell := s.Starts[index]; cell < s.Starts[index+1]; cell++ {
			point[s.Columns[cell]] += s.Values[cell]
		}
		return
	}
	row := p.Bits[index*p.RowBytes():]
	for column := range point {
		point[column] = float64(row[column/8] >> (column % 8) & 1)
	}
}

// bits returns the points as Bits, or nil unless they are all 0 or 1.
func (p *Points) bits() []byte {
	if p.Bits != nil {
		return p.Bits
	}
	width := p.RowBytes()
	bits := make([]byte, p.Len()*width)
	for index := range p.Len() {
		for column, x := range p.At(index) {
			if x != 0 && x != 1 {
				return nil
			}
			bits[index*width+column/8] |= byte(x) << (column % 8)
		}
	}
	return bits
}

// AsSparse returns the points as Sparse.
func (p *Points) AsSparse() *dualfit.SparsePoints {
	if p.Sparse != nil {
		return p.Sparse
	}
	s := &dualfit.SparsePoints{Dims: p.Dims, Starts: []int{0}}
	for index := range p.Len() {
		for column, x := range p.At(index) {
			if x != 0 {
				s.Columns = append(s.Columns, int32(column))
				s.Values = append(s.Values, x)
			}
		}
		s.Starts = append(s.Starts, len(s.Columns))
	}
	return s
}

// CheckSparse refuses what would have to fill in the zeros of sparse points.
func (d *Dataset) CheckSparse(candidates *Points) error {
	switch {
	case d.Clients == nil || d.Clients.Sparse == nil && (candidates == nil || candidates.Sparse == nil):
		return nil
	case d.Spec.Standardize:
		return message.BadFlag("standardize", "found sparse points, whose zeros it would fill in")
	case d.Spec.Metric.TakesNaN():
		return message.BadFlag("metric", fmt.Sprintf("found %v with sparse points, expected euclidean, cosine, jaccard or hamming", d.Spec.Metric))
	}
	return nil
}

// measurePacked returns the distances between points that are sparse on either side, or bits on both. For other points it returns nil.
func measurePacked(clients, candidates *Points, metric Metric) (*dualfit.Problem, error) {
	switch {
	case clients.Sparse != nil && candidates == clients:
		return dualfit.FromSparse(clients.Sparse, nil, dualfit.Metric(metric))
	case clients.Sparse != nil || candidates.Sparse != nil:
		return dualfit.FromSparse(clients.AsSparse(), candidates.AsSparse(), dualfit.Metric(metric))
	case !metric.CountsBits() || clients.Bits == nil && candidates.Bits == nil:
		return nil, nil
	case candidates == clients:
		return dualfit.FromBits(clients.Bits, nil, clients.RowBytes(), dualfit.Metric(metric))
	}
	clientBits, candidateBits := clients.bits(), candidates.bits()
	if clientBits == nil || candidateBits == nil {
		return nil, nil
	}
	return dualfit.FromBits(clientBits, candidateBits, clients.RowBytes(), dualfit.Metric(metric))
}

// CandidateCells returns some candidates as a result saves them, or nil unless they are sparse.
func (d *Dataset) CandidateCells(indices []int) *dualfit.SparsePoints {
	if d.Candidates == nil || d.Candidates.Sparse == nil || len(indices) == 0 {
		return nil
	}
	all := d.Candidates.Sparse
	picked := &dualfit.SparsePoints{Dims: all.Dims, Starts: []int{0}, Columns: []int32{}, Values: []float64{}}
	for _, index := range indices {
		from, to := all.Starts[index], all.Starts[index+1]
		picked.Columns = append(picked.Columns, all.Columns[from:to]...)
		picked.Values = append(picked.Values, all.Values[from:to]...)
		picked.Starts = append(picked.Starts, len(picked.Columns))
	}
	return picked
}

// HasCells reports whether some candidates are these points, however either lists its cells.
func (d *Dataset) HasCells(indices []int, saved *dualfit.SparsePoints) bool {
	if d.Candidates == nil || len(saved.Starts) != len(indices)+1 {
		return false
	}
	own := d.CandidateCells(indices)
	if own == nil && len(indices) > 0 {
		own = PointsOf(d.Candidates.Pick(indices)).AsSparse()
	}
	differences, err := dualfit.FromSparse(own, saved, dualfit.Hamming)
	for at := range indices {
		if err != nil || differences.Distance(at, at) != 0 {
			return false
		}
	}
	return true
}
