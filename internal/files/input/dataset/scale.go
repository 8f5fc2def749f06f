package dataset

import (
	"math"
	"slices"
)

// A Scale standardizes points: a coordinate becomes (x − Mean) / Deviation.
type Scale struct {
	Mean      []float64 `json:"mean"`
	Deviation []float64 `json:"deviation"`
}

// ScaleOf gives each column a mean of 0 and a mean square of 1. A constant column keeps a Deviation of 1.
// Every machine gets the same bits, since verify compares them.
func ScaleOf(p *Points) *Scale {
	s := &Scale{make([]float64, p.Dims), make([]float64, p.Dims)}
	flat := p.wide()
	n, first := float64(p.Len()), p.At(0)
	widest := make([]float64, p.Dims) // the unit in which squares neither overflow nor vanish
	for point := range slices.Chunk(flat, p.Dims) {
		for c, x := range point {
			s.Mean[c] += (x - first[c]) / n
			widest[c] = max(widest[c], math.Abs(x-first[c]))
		}
	}
	for c := range s.Mean {
		s.Mean[c] += first[c]
	}
	for point := range slices.Chunk(flat, p.Dims) {
		for c, x := range point {
			share := (x - s.Mean[c]) / widest[c]
			s.Deviation[c] += float64(share * share) // the conversion forbids fusing
		}
	}
	for c, squares := range s.Deviation {
		s.Deviation[c] = widest[c] * math.Sqrt(squares/n)
		if !(s.Deviation[c] > 0) {
			s.Deviation[c] = 1
		}
	}
	return s
}

// Apply returns the standardized points, or p itself if s is nil.
func (s *Scale) Apply(p *Points) *Points {
	if s == nil {
		return p
	}
	scaled := &Points{Flat: make([]float64, p.Len()*p.Dims), Dims: p.Dims}
	for at, x := range p.wide() {
		scaled.Flat[at] = (x - s.Mean[at%p.Dims]) / s.Deviation[at%p.Dims]
	}
	return scaled
}

// Equal reports whether two scales are the same, or both nil.
func (s *Scale) Equal(other *Scale) bool {
	if s == nil || other == nil {
		return s == other
	}
	return slices.Equal(s.Mean, other.Mean) && slices.Equal(s.Deviation, other.Deviation)
}
