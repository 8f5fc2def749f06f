// Package coarse holds the routines that let a pass skip most int16 products: products of int8
// numbers, a test that rules pairs out by them, and int16 products of the few pairs that are left.
// Every instruction set gives the same bits.
//
// It is an implementation detail of package dualfit and may change.
package coarse

import "github.com/dualfit/dualfit/kernels"

// A coarse panel holds kernels.Group points as int8 numbers. Word (1+w)*Group+p has
// coordinates 4w to 4w+3 of point p, from its lowest byte up.
//
// x86 multiplies unsigned bytes by signed ones. So it adds Largest to the columns' numbers,
// and starts each sum at word p of the rows' panel: −Largest times the sum of p's numbers.

const (
	// Largest is the greatest size of a number. Two products of 2·Largest and Largest
	// must fit the int16 in which AVX2 adds them.
	Largest = 90
	// MostDims keeps a product within an int32.
	MostDims = 1 << 18
	// PairWords divides the number of words that each point has for Pairs.
	PairWords = 16
	// PairsAtOnce divides the number of places for Pairs.
	PairsAtOnce = 4
)

// Places name pairs of a block.
type Places [len(kernels.Block{})]uint16

// Routines are those of one instruction set.
type Routines struct {
	products func(rows, columns []uint32, count int, block *kernels.Block)
	pairs    func(rows, columns []uint32, stride, words int, places []uint16, products []float32)
	// Sift lists the places of a block's products whose values lie below either radius, ascending, and
	// counts them. A value is as in kernels.Terms, where Least is not read. A Base of +Inf lists nothing.
	Sift func(block *kernels.Block, rows, columns *kernels.Terms, places *Places) int
	// Work is the time that Products takes, as a share of that of kernels.Set.Products. PairWork is the
	// time of Pairs over that of kernels.Set.Products, as a share of the same ratio with VNNI.
	Work, PairWork float64
}

// For returns the routines that go with a kernel set.
func For(set *kernels.Set) Routines {
	if routines, found := assembly(set.Name); found {
		return routines
	}
	return Routines{products: products, pairs: pairs, Sift: sift, Work: 0.75, PairWork: 0.5}
}

// PanelWords returns the length of a coarse panel.
func PanelWords(dims int) int { return (1 + (dims+3)/4) * kernels.Group }

// Put writes a point to one lane of a panel. No number's size may pass Largest.
func Put(panel []uint32, lane int, numbers []int8) {
	sum := int32(0)
	for at := kernels.Group + lane; len(numbers) > 0; at += kernels.Group {
		var four [4]int8
		if len(numbers) >= len(four) {
			four, numbers = [4]int8(numbers), numbers[len(four):]
		} else {
			numbers = numbers[copy(four[:], numbers):]
		}
		panel[at] = uint32(uint8(four[0])) | uint32(uint8(four[1]))<<8 | uint32(uint8(four[2]))<<16 | uint32(uint8(four[3]))<<24
		sum += int32(four[0]) + int32(four[1]) + int32(four[2]) + int32(four[3])
	}
	panel[lane] = uint32(-Largest * sum)
}

// Products sets the first count rows of a block, and perhaps a few more, to the products of
// two coarse panels' points. Each is rounded once, to float32.
func (r Routines) Products(rows, columns []uint32, count int, block *kernels.Block) {
	count = min((count+kernels.RowsAtOnce-1)&^(kernels.RowsAtOnce-1), kernels.Group)
	length := len(rows) &^ (kernels.Group - 1)
	if count > 0 && length > kernels.Group {
		r.products(rows[:length], columns[:length], count, block)
	}
}

// Pairs sets products to what kernels.Set.Products gives at some places of a block. Rows and
// columns each hold the int16 words of kernels.Group points, one whole point after another.
func (r Routines) Pairs(rows, columns []uint32, places []uint16, products []float32) {
	stride := len(rows) / kernels.Group
	if stride%PairWords != 0 || len(places)%PairsAtOnce != 0 || len(columns) != len(rows) {
		panic("the points or the places are not padded")
	}
	products = products[:len(places)]
	clear(products)
	for from := 0; from < stride && len(places) > 0; from += kernels.SlabWords {
		r.pairs(rows[from:], columns[from:], stride, min(kernels.SlabWords, stride-from), places, products)
	}
}

func products(rows, columns []uint32, count int, block *kernels.Block) {
	// Two columns share an int64, so one multiplication serves both.
	const half = kernels.Group / 2
	var sums [kernels.Group][half]int64
	for at := kernels.Group; at < len(rows); at += kernels.Group {
		var both [half][4]int64
		for column := range both {
			left, right := columns[at+2*column], columns[at+2*column+1]
			for d := range both[column] {
				both[column][d] = int64(int8(left>>(8*d))) + int64(int8(right>>(8*d)))<<32
			}
		}
		for row, word := range rows[at:][:count] {
			a, b, c, d := int64(int8(word)), int64(int8(word>>8)), int64(int8(word>>16)), int64(int8(word>>24))
			for column := range both {
				y := &both[column]
				sums[row][column] += a*y[0] + b*y[1] + c*y[2] + d*y[3]
			}
		}
	}
	for row := range count {
		for column, both := range sums[row] {
			left := int32(both)
			block[row*kernels.Group+2*column] = float32(left)
			block[row*kernels.Group+2*column+1] = float32(int32((both - int64(left)) >> 32))
		}
	}
}

func sift(block *kernels.Block, rows, columns *kernels.Terms, places *Places) int {
	count := 0
	for row := range kernels.Group {
		for column, product := range block[row*kernels.Group:][:kernels.Group] {
			unit := float32(rows.Unit[row] * columns.Unit[column])
			value := float32(rows.Base[row]+columns.Base[column]) - float32(unit*product)
			if value < rows.Radius[row] || value < columns.Radius[column] {
				places[count] = uint16(row*kernels.Group + column)
				count++
			}
		}
	}
	return count
}

// pairs adds one slab's part to each product. Points are stride words apart.
func pairs(rows, columns []uint32, stride, words int, places []uint16, products []float32) {
	for at, place := range places {
		row := rows[int(place/kernels.Group%kernels.Group)*stride:][:words]
		column := columns[int(place%kernels.Group)*stride:][:words]
		sum := int32(0)
		for w, x := range row {
			y := column[w]
			sum += int32(int16(x))*int32(int16(y)) + int32(int16(x>>16))*int32(int16(y>>16))
		}
		products[at] += float32(sum)
	}
}
