// Package planes holds the kernel of Hamming's distance between strings of one length, in Go and in assembly.
//
// A character is a number of a few bits. A stretch of 64 characters is held as one word for each of
// those bits: its planes. Two strings differ where any of their planes do.
//
// It is an implementation detail of package dualfit and may change.
package planes

import (
	"math/bits"

	"github.com/dualfit/dualfit/kernels"
)

// Lanes is the number of pairs that a kernel works on at once.
const Lanes = 16

// A Word holds one word of each lane's string.
type Word [Lanes]uint64

// A Kernel does what [Portable] does. Its slices have one length, a positive multiple of depth.
type Kernel func(text []uint64, words []Word, depth int, counts *[Lanes]float64)

// For returns the kernel that goes with a set.
func For(set *kernels.Set) Kernel {
	if kernel, found := assembly[set.Name]; found {
		return kernel
	}
	return Portable
}

// Portable counts the characters in which a text differs from each lane's string. Each stretch has depth planes.
func Portable(text []uint64, words []Word, depth int, counts *[Lanes]float64) {
	var sums [Lanes]int
	for from := 0; from < len(text); from += depth {
		var differs Word
		for at, own := range text[from : from+depth] {
			for lane, other := range &words[from+at] {
				differs[lane] |= own ^ other
			}
		}
		for lane, word := range &differs {
			sums[lane] += bits.OnesCount64(word)
		}
	}
	for lane, sum := range &sums {
		counts[lane] = float64(sum)
	}
}
