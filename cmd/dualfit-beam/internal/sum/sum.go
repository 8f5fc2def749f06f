// Package sum adds floating-point numbers so that their order and grouping do not matter.
package sum

import "math"

const (
	// MostTerms is how many numbers a Sum can take before a limb may overflow.
	MostTerms = 1 << (63 - width)
	// Error bounds the error of Value, as a share of the sum of the terms' sizes. Each term
	// loses less than 2⁻⁷⁹ of the largest, which makes 2⁻⁴³, and Value rounds seven times.
	Error = 0x1p-42

	width = 27
	mask  = 1<<width - 1
)

// A Sum cuts each term at fixed powers of two, adds the pieces as integers with no carry,
// and keeps the highest four places. Which pieces it drops depends only on the largest term.
// The zero value is 0.
type Sum struct {
	// Limbs[i] counts units of 2^(width·(Top−i) − 1074).
	Top   int
	Limbs [4]int64
}

// Add adds a finite number.
func (s *Sum) Add(x float64) {
	bits := math.Float64bits(x)
	mantissa := bits & (1<<52 - 1)
	exponent := uint(bits >> 52 & 0x7ff)
	if exponent > 0 {
		mantissa |= 1 << 52
		exponent--
	}
	top := int(exponent/width) + 2
	shift := exponent % width
	sign := 1 - 2*int64(bits>>63)
	rest := mantissa >> (width - shift)
	s.raise(top)
	for at, piece := range [...]uint64{rest >> width, rest & mask, mantissa << shift & mask} {
		at += s.Top - top
		if at < len(s.Limbs) {
			s.Limbs[at] += sign * int64(piece)
		}
	}
}

// Merge adds the terms of another sum.
func (s *Sum) Merge(other Sum) {
	s.raise(other.Top)
	other.raise(s.Top)
	for at, limb := range other.Limbs {
		s.Limbs[at] += limb
	}
}

func (s *Sum) raise(top int) {
	if top > s.Top {
		var limbs [len(s.Limbs)]int64
		copy(limbs[min(top-s.Top, len(limbs)):], s.Limbs[:])
		s.Top = top
		s.Limbs = limbs
	}
}

// Value returns the sum.
func (s *Sum) Value() (value float64) {
	for at, limb := range s.Limbs {
		value += math.Ldexp(float64(limb), width*(s.Top-at)-1074)
	}
	return value
}
