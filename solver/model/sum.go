package model

import "math"

// A Sum is compensated (Neumaier), so that its error does not grow with its length.
type Sum struct{ total, lost float64 }

// Add adds a term.
func (s *Sum) Add(x float64) {
	next := s.total + x
	if math.Abs(s.total) >= math.Abs(x) {
		s.lost += s.total - next + x
	} else {
		s.lost += x - next + s.total
	}
	s.total = next
}

// Value returns the sum so far.
func (s *Sum) Value() float64 {
	if math.IsInf(s.total, 0) {
		return s.total
	}
	return s.total + s.lost
}
