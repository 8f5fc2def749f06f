// Package warp holds the kernel of dynamic time warping, in Go and in assembly.
//
// It is an implementation detail of package dualfit and may change.
package warp

import (
	"math"

	"github.com/dualfit/dualfit/kernels"
)

// Lanes is the number of pairs that a kernel works on at once.
const Lanes = 16

// A Step holds one number for each lane.
type Step [Lanes]float64

// A Kernel does what [Portable] does, bit for bit. It needs at least one column and one channel.
type Kernel func(x []float64, columns, sums []Step)

// For returns the kernel that goes with a set.
func For(set *kernels.Set) Kernel {
	if kernel, found := assembly[set.Name]; found {
		return kernel
	}
	return Portable
}

// Portable advances the lanes' tables by one row, for the step x of the series that they share, which
// has a number for each channel. columns are some consecutive steps of the lanes' own series, with a
// Step for each channel. sums holds the last row's cells for those columns, after the cell for the
// column before them, which the new row cannot reach.
func Portable(x []float64, columns, sums []Step) {
	diagonal := sums[0]
	for lane := range Lanes {
		sums[0][lane] = math.Inf(1)
	}
	for column := range len(sums) - 1 {
		var squares Step
		for channel, own := range x {
			for lane, y := range &columns[column*len(x)+channel] {
				squares[lane] += float64((own - y) * (own - y))
			}
		}
		left, cells := &sums[column], &sums[column+1]
		for lane := range Lanes {
			above := cells[lane]
			cells[lane] = squares[lane] + min(above, diagonal[lane], left[lane])
			diagonal[lane] = above
		}
	}
}
