package measure

import (
	"math/bits"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
)

// Bits are points that lie one after another, with a bit for each coordinate.
type Bits struct {
	Words []uint64
	Width int // the words in a point
}

// A BitSpace is a [Space] of bits.
type BitSpace struct {
	Clients, Candidates *Bits
	ForRounding         bool
}

func (b *Bits) count() int { return len(b.Words) / b.Width }

func (b *Bits) row(point int) []uint64 { return b.Words[point*b.Width:][:b.Width] }

// ones returns the number of bits that are set in each point.
func (b *Bits) ones() []int {
	ones := make([]int, b.count())
	for point := range ones {
		for _, word := range b.row(point) {
			ones[point] += bits.OnesCount64(word)
		}
	}
	return ones
}

func (s BitSpace) distances(value func(client, candidate int) float64) check.Distances {
	return describe(s.Clients.count(), s.Candidates.count(), s.Clients == s.Candidates, s.ForRounding, value)
}

// HammingOfBits gives the number of bits that differ.
func HammingOfBits(s BitSpace) check.Distances {
	d := s.distances(func(client, candidate int) float64 {
		return float64(differingBits(s.Clients.row(client), s.Candidates.row(candidate)))
	})
	d.Whole = func() bool { return true }
	d.Floors = s.floors(false)
	return d
}

// JaccardOfBits gives, of the bits that are set in either point, the share that are set in only one.
func JaccardOfBits(s BitSpace) check.Distances {
	clientOnes, candidateOnes := s.Clients.ones(), s.Candidates.ones()
	d := s.distances(func(client, candidate int) float64 {
		return shareInOne(differingBits(s.Clients.row(client), s.Candidates.row(candidate)), clientOnes[client]+candidateOnes[candidate])
	})
	d.Floors = s.floors(true)
	return d
}

// shareInOne is the Jaccard distance of two sets, given how many members are in only one, and the sum of their sizes.
func shareInOne(inOne, sizes int) float64 {
	union := (sizes + inOne) >> 1
	return float64(inOne) / float64(max(union, 1))
}

func differingBits(a, b []uint64) (count int) {
	b = b[:len(a)]
	for at := range a {
		count += bits.OnesCount64(a[at] ^ b[at])
	}
	return count
}

// Jaccard takes each point for the set of its nonzero coordinates. It gives the share of
// the union that is in only one of the sets.
func Jaccard(s Space) check.Distances {
	return JaccardOfBits(s.spelled(1, func(x float64) uint64 {
		if x == 0 {
			return 0
		}
		return 1
	}))
}

// Hamming gives the number of coordinates that differ. It gives each value a code, and compares
// one binary digit of 64 coordinates' codes at a time.
func Hamming(s Space) check.Distances {
	codes := codesOf(s)
	if codes == nil {
		return s.byPair(differingCoordinates)
	}
	digits := max(1, bits.Len64(codes.count-1))
	spelled := s.spelled(digits, codes.of)
	if digits == 1 {
		return HammingOfBits(spelled)
	}
	return spelled.distances(func(client, candidate int) float64 {
		return float64(differingCodes(spelled.Clients.row(client), spelled.Candidates.row(candidate), digits))
	})
}

func differingCoordinates(a, b []float64) (count float64) {
	for d := range a {
		if a[d] != b[d] {
			count++
		}
	}
	return count
}

func differingCodes(a, b []uint64, digits int) (count int) {
	b = b[:len(a)]
	for at := 0; at < len(a); {
		var differing uint64
		for end := at + digits; at < end; at++ {
			differing |= a[at] ^ b[at]
		}
		count += bits.OnesCount64(differing)
	}
	return count
}

// spelled writes the coordinates' codes in binary. Each 64 coordinates get a word for each digit.
func (s Space) spelled(digits int, codeOf func(float64) uint64) BitSpace {
	clients, candidates := both(s, func(p *Points) *Bits {
		b := &Bits{Width: digits * ((p.Dims + 63) / 64)}
		b.Words = make([]uint64, p.count()*b.Width)
		coordinates := make([]float64, p.Dims)
		for point := range p.count() {
			p.read(point, coordinates)
			row := b.row(point)
			for d, x := range coordinates {
				code, words := codeOf(x), row[d/64*digits:][:digits]
				for digit := range words {
					words[digit] |= code & 1 << (d % 64)
					code >>= 1
				}
			}
		}
		return b
	})
	return BitSpace{clients, candidates, s.ForRounding}
}

// A codebook numbers values from 0, as it meets them.
type codebook struct {
	count uint64
	// These hold a code plus 1. The table is for small whole numbers, such as letters.
	table  [256]uint64
	others map[float64]uint64
}

// codesOf returns the codes of all coordinates, or nil if there are too many for that to save time.
func codesOf(s Space) *codebook {
	const mostCodes = 1 << 16
	codes := &codebook{others: map[float64]uint64{}}
	for _, p := range slices.Compact([]*Points{s.Clients, s.Candidates}) {
		coordinates := make([]float64, p.Dims)
		for point := 0; point < p.count() && codes.count <= mostCodes; point++ {
			p.read(point, coordinates)
			for _, x := range coordinates {
				codes.of(x)
			}
		}
	}
	if codes.count > mostCodes {
		return nil
	}
	return codes
}

func (c *codebook) of(x float64) uint64 {
	if small := int(x); small >= 0 && small < len(c.table) && float64(small) == x {
		if c.table[small] == 0 {
			c.count++
			c.table[small] = c.count
		}
		return c.table[small] - 1
	}
	if c.others[x] == 0 {
		c.count++
		c.others[x] = c.count
	}
	return c.others[x] - 1
}
