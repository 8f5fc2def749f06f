// Package mixed holds the kernel of Gower's distance, in Go and in assembly.
//
// It is an implementation detail of package dualfit and may change.
package mixed

import (
	"math"

	"github.com/dualfit/dualfit/kernels"
)

// Lanes is the number of pairs that a kernel works on at once.
const Lanes = 16

// A Column holds one number for each lane.
type Column [Lanes]float64

// A Kernel does what [Portable] does, bit for bit. Its slices have one length, of at least 1.
type Kernel func(row, ranges []float64, columns []Column, means *Column)

// For returns the kernel that goes with a set.
func For(set *kernels.Set) Kernel {
	if kernel, found := assembly[set.Name]; found {
		return kernel
	}
	return Portable
}

// Portable measures from a row to each lane's own row, whose cells are in columns. It is [Pair] for each lane.
func Portable(row, ranges []float64, columns []Column, means *Column) {
	var sums, shared Column
	for at, y := range row {
		width := ranges[at]
		for lane, x := range &columns[at] {
			if gap := math.Abs(x - y); !math.IsNaN(gap) {
				sums[lane] += difference(gap, width)
				shared[lane]++
			}
		}
	}
	for lane := range means {
		means[lane] = mean(sums[lane], shared[lane])
	}
}

// Pair is the mean, over the columns where neither row has NaN, of how much they differ there.
// ranges holds the gap that counts as 1 in each column of numbers, and 0 for categories.
func Pair(a, b, ranges []float64) float64 {
	var sum, shared float64
	for at, width := range ranges {
		if gap := math.Abs(a[at] - b[at]); !math.IsNaN(gap) {
			sum += difference(gap, width)
			shared++
		}
	}
	return mean(sum, shared)
}

// difference is a gap's share of its column's range, or 0 or 1 for categories.
func difference(gap, width float64) float64 {
	if width > 0 {
		return gap / width
	}
	differs := 0 // an integer, which the compiler sets without a branch
	if gap > 0 {
		differs = 1
	}
	return float64(differs)
}

// mean makes rows with no column in common unreachable from each other.
func mean(sum, shared float64) float64 {
	if shared == 0 {
		return math.Inf(1)
	}
	return sum / shared
}
