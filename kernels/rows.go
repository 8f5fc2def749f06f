package kernels

import "math"

// RowLanes is the number of partial sums along a row of coordinates. It changes results.
const RowLanes = 8

// Ranks is the number of keys that Lowest keeps for each column.
const Ranks = 8

// KeyRows is the number of rows that keys tell apart. A key is the bits of a cost, whose last
// few are replaced by the number of its row. So keys order as their costs do, but for near ties.
const KeyRows = 1 << 10

// Keys hold each column's lowest keys, ascending.
type Keys [Ranks][Group]uint32

// RowRoutines work on a wide point's coordinates, or on a block's rows. Each does what the portable
// routine of its name does, but only for a positive multiple of RowLanes coordinates.
type RowRoutines struct {
	Widen         func(singles []float32, scale float64, doubles []float64)
	AddDifference func(sum, a, b []float64, weight float64)
	Center        func(point, origin, centered []float64) (largest, squares float64)
	Round         func(point []float64, scale float64, words []uint32) (squares, errors float64)
	Prefetch      func(singles []float32)
	Lowest        func(block *Block, factors []float32, first uint32, keys *Keys)
}

// PortableRows returns the routines for rows that are written in Go.
func PortableRows() RowRoutines {
	return RowRoutines{Widen: widen, AddDifference: addDifference, Center: center, Round: round, Prefetch: func([]float32) {}, Lowest: lowest}
}

func wholeRowLanes(length int) int { return length &^ (RowLanes - 1) }

// Widen sets doubles to singles times scale.
func (s *Set) Widen(singles []float32, scale float64, doubles []float64) {
	body := wholeRowLanes(len(singles))
	if body > 0 {
		s.Routines.Wide.Rows.Widen(singles[:body], scale, doubles[:body])
	}
	widen(singles[body:], scale, doubles[body:])
}

// AddDifference adds weight·(a − b) to sum, which may be b itself.
func (s *Set) AddDifference(sum, a, b []float64, weight float64) {
	body := wholeRowLanes(len(sum))
	if body > 0 {
		s.Routines.Wide.Rows.AddDifference(sum[:body], a[:body], b[:body], weight)
	}
	addDifference(sum[body:], a[body:], b[body:], weight)
}

// Center sets centered, which may be the point itself, to point − origin. It returns the size
// of the largest difference, and the sum of their squares.
func (s *Set) Center(point, origin, centered []float64) (largest, squares float64) {
	body := wholeRowLanes(len(point))
	if body > 0 {
		largest, squares = s.Routines.Wide.Rows.Center(point[:body], origin[:body], centered[:body])
	}
	if body < len(point) {
		tailLargest, tailSquares := center(point[body:], origin[body:], centered[body:])
		largest = max(largest, tailLargest)
		squares += tailSquares
	}
	return largest, squares
}

// Round rounds a point times scale to int16 numbers, which must hold them, and writes those to
// the lane of a panel that starts at words[0]. The point's length is even. It returns the sums
// of the squares of those numbers, and of what the rounding changed.
func (s *Set) Round(point []float64, scale float64, words []uint32) (squares, errors float64) {
	body := wholeRowLanes(len(point))
	if body > 0 {
		squares, errors = s.Routines.Wide.Rows.Round(point[:body], scale, words[:(body/2-1)*Group+1])
	}
	if body < len(point) {
		tailSquares, tailErrors := round(point[body:], scale, words[body/2*Group:])
		squares += tailSquares
		errors += tailErrors
	}
	return squares, errors
}

// Prefetch asks for coordinates that will soon be read.
func (s *Set) Prefetch(singles []float32) { s.Routines.Wide.Rows.Prefetch(singles) }

// Lowest merges a block's first rows, each times its factor, into each column's keys. No cost may
// be negative. The rows are numbered from first on, and must stay below KeyRows.
func (s *Set) Lowest(block *Block, factors []float32, first uint32, keys *Keys) {
	if len(factors) > 0 {
		s.Routines.Wide.Rows.Lowest(block, factors[:min(len(factors), Group)], first, keys)
	}
}

func widen(singles []float32, scale float64, doubles []float64) {
	for d, x := range singles {
		doubles[d] = float64(x) * scale
	}
}

func addDifference(sum, a, b []float64, weight float64) {
	for d := range sum {
		sum[d] += float64(weight * (a[d] - b[d]))
	}
}

func center(point, origin, centered []float64) (largest, squares float64) {
	var lanes [RowLanes]float64
	for d, x := range point {
		x -= origin[d]
		centered[d] = x
		if size := math.Abs(x); size > largest {
			largest = size
		}
		lanes[d%RowLanes] += float64(x * x)
	}
	return largest, fold(lanes[:])
}

func round(point []float64, scale float64, words []uint32) (squares, errors float64) {
	// Adding this rounds to a whole number, and leaves that in the sum's lowest bits.
	const rounder = 0x1.8p52
	var lanes [RowLanes]float64
	var word uint32
	for d, x := range point {
		scaled := float64(x * scale)
		shifted := scaled + rounder
		whole := shifted - rounder
		squares += float64(whole * whole) // is exact, in any order
		lanes[d%RowLanes] += float64((scaled - whole) * (scaled - whole))
		word = word>>16 | uint32(math.Float64bits(shifted))<<16
		words[d/2*Group] = word
	}
	return squares, fold(lanes[:])
}

func lowest(block *Block, factors []float32, first uint32, keys *Keys) {
	for row, factor := range factors {
		for column, cost := range block[row*Group:][:Group] {
			key := math.Float32bits(cost*factor)&^(KeyRows-1) | (first + uint32(row))
			if key >= keys[Ranks-1][column] {
				continue
			}
			for rank := range keys {
				kept := &keys[rank][column]
				*kept, key = min(*kept, key), max(*kept, key)
			}
		}
	}
}
