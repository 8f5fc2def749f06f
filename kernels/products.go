package kernels

import "math"

// The routines for wide points work on panels and blocks. A panel holds Group points as
// int16 numbers: word w*Group+p has coordinate 2w of point p in its low half, and
// coordinate 2w+1 in its high half. A block holds one number for each pair of two panels.

const (
	// SlabWords is the most words of a point that Products adds as int32, before the sum
	// becomes a float32. It fixes the order of sums, and so changes results.
	SlabWords = 128
	// RowsAtOnce is the number of a block's rows that Products computes together.
	RowsAtOnce = 8
)

// A Block holds a number for each row and column, row by row.
type Block [Group * Group]float32

// Terms are what Bounds needs to know of a panel's points.
type Terms struct {
	// A pair's value is the sum of their Base, less their product times both their Unit.
	Base, Unit [Group]float32
	// A value below the sum of their Least is too uncertain to use.
	Least [Group]float32
	// A pair is marked if it costs less than either point's Radius.
	Radius [Group]float32
}

// A Power turns a value into a cost.
type Power int

// The powers.
const (
	Plain Power = iota
	Root
	Square
)

// Marks hold one bit for each column of each row of a block.
type Marks [Group]uint32

// WideRoutines are what an instruction set supplies for wide points. Each does what the
// portable routine of its name does.
type WideRoutines struct {
	Products  func(rows, columns []uint32, count int, block *Block, resume bool)
	Bounds    func(block *Block, count int, rows, columns *Terms, power Power, marks *Marks)
	Transpose func(from, to *Block)
	Stream    func(block *Block, cells []uint32, stride int)
	Squares32 func(a, b []float32, scaleA, scaleB float64) float64
	Squares64 func(a, b []float64) float64
	Rows      RowRoutines
}

// PortableWide returns the routines for wide points that are written in Go.
func PortableWide() WideRoutines {
	return WideRoutines{
		Products: products, Bounds: bounds, Transpose: transpose, Stream: stream,
		Squares32: squares32, Squares64: squares64, Rows: PortableRows(),
	}
}

// Products sets the first count rows of a block, and perhaps a few more, to the products of
// two panels' points. Each slab's part of a product must fit an int32.
func (s *Set) Products(rows, columns []uint32, count int, block *Block) {
	const slab = SlabWords * Group
	count = min((count+RowsAtOnce-1)&^(RowsAtOnce-1), Group)
	for from := 0; from < len(rows) && count > 0; from += slab {
		to := min(from+slab, len(rows)&^(Group-1))
		s.Routines.Wide.Products(rows[from:to], columns[from:to], count, block, from > 0)
	}
}

// Bounds turns the products in a block's first count rows into costs, and marks those that
// lie within a radius. An uncertain pair gets the cost 0.
func (s *Set) Bounds(block *Block, count int, rows, columns *Terms, power Power, marks *Marks) {
	if count > 0 {
		s.Routines.Wide.Bounds(block, min(count, Group), rows, columns, power, marks)
	}
}

// Transpose makes one block's rows the columns of another.
func (s *Set) Transpose(from, to *Block) { s.Routines.Wide.Transpose(from, to) }

// Stream copies a block's rows to cells, stride apart, and keeps them out of the caches.
// Each row must start on a cache line. Other threads see the cells after this one's next
// atomic write.
func (s *Set) Stream(block *Block, cells []uint32, stride int) {
	s.Routines.Wide.Stream(block, cells[:(Group-1)*stride+Group], stride)
}

// Squares32 returns the squared distance from scaleA·a to scaleB·b, computed in float64.
func (s *Set) Squares32(a, b []float32, scaleA, scaleB float64) (sum float64) {
	body := len(a) &^ (Lanes - 1)
	if body > 0 {
		sum = s.Routines.Wide.Squares32(a[:body], b[:body], scaleA, scaleB)
	}
	for d := body; d < len(a); d++ {
		difference := float64(float64(a[d])*scaleA) - float64(float64(b[d])*scaleB)
		sum += float64(difference * difference)
	}
	return sum
}

// Squares64 returns the squared distance from a to b.
func (s *Set) Squares64(a, b []float64) (sum float64) {
	body := len(a) &^ (Lanes - 1)
	if body > 0 {
		sum = s.Routines.Wide.Squares64(a[:body], b[:body])
	}
	for d := body; d < len(a); d++ {
		difference := a[d] - b[d]
		sum += float64(difference * difference)
	}
	return sum
}

// products handles one slab. With resume it adds to the block, and otherwise overwrites it.
func products(rows, columns []uint32, count int, block *Block, resume bool) {
	// Two columns share an int64, so one multiplication serves both.
	var lows, highs [SlabWords]int64
	words := len(rows) / Group
	for column := 0; column < Group; column += 2 {
		for w := range words {
			left, right := columns[w*Group+column], columns[w*Group+column+1]
			lows[w] = int64(int16(left)) + int64(int16(right))<<32
			highs[w] = int64(int16(left>>16)) + int64(int16(right>>16))<<32
		}
		for row := range count {
			var both int64
			for w := range words {
				word := rows[w*Group+row]
				both += int64(int16(word))*lows[w] + int64(int16(word>>16))*highs[w]
			}
			left := int32(both)
			right := int32((both - int64(left)) >> 32)
			sums := block[row*Group+column:][:2]
			if !resume {
				clear(sums)
			}
			sums[0] += float32(left)
			sums[1] += float32(right)
		}
	}
}

// BoundsAt is Set.Bounds for the products at some places of a block. It writes the costs of the pairs
// that Bounds would mark, moves their places to the front, and counts them.
func BoundsAt(products []float32, places []uint16, rows, columns *Terms, power Power, block *Block) (count int) {
	for at, place := range places[:len(products)] {
		row, column := int(place/Group%Group), int(place%Group)
		cost := power.of(valueOf(products[at], rows, row, columns, column))
		block[place%(Group*Group)] = cost
		places[count] = place
		// Neither is negative, so their bits order as they do, and a difference's sign compares them without a branch.
		radius := max(math.Float32bits(rows.Radius[row]), math.Float32bits(columns.Radius[column]))
		count += int((math.Float32bits(cost) - radius) >> 31)
	}
	return count
}

func valueOf(product float32, rows *Terms, row int, columns *Terms, column int) float32 {
	unit := float32(rows.Unit[row] * columns.Unit[column])
	value := float32(rows.Base[row]+columns.Base[column]) - float32(unit*product)
	if value < rows.Least[row]+columns.Least[column] {
		return 0
	}
	return value
}

func (p Power) of(value float32) float32 {
	switch p {
	case Root:
		return float32(math.Sqrt(float64(value)))
	case Square:
		return value * value
	}
	return value
}

func bounds(block *Block, count int, rows, columns *Terms, power Power, marks *Marks) {
	for row := range count {
		marks[row] = 0
		for column := range Group {
			cell := &block[row*Group+column]
			cost := power.of(valueOf(*cell, rows, row, columns, column))
			*cell = cost
			if cost < rows.Radius[row] || cost < columns.Radius[column] {
				marks[row] |= 1 << column
			}
		}
	}
}

func transpose(from, to *Block) {
	for row := range Group {
		for column := range Group {
			to[column*Group+row] = from[row*Group+column]
		}
	}
}

func stream(block *Block, cells []uint32, stride int) {
	for row := range Group {
		for column, cost := range block[row*Group:][:Group] {
			cells[row*stride+column] = math.Float32bits(cost)
		}
	}
}

func squares32(a, b []float32, scaleA, scaleB float64) float64 {
	var lanes [Lanes]float64
	for d, x := range a {
		difference := float64(float64(x)*scaleA) - float64(float64(b[d])*scaleB)
		lanes[d%Lanes] += float64(difference * difference)
	}
	return fold(lanes[:])
}

func squares64(a, b []float64) float64 {
	var lanes [Lanes]float64
	for d, x := range a {
		difference := x - b[d]
		lanes[d%Lanes] += float64(difference * difference)
	}
	return fold(lanes[:])
}
