// Package tally counts the items that one set shares with each of many others, and turns the
// counts into Jaccard and Hamming distances.
//
// The many sets are stored by item: a [Slice] has one bit for each of [Lanes] sets. The one set's
// slices are added up as a circuit would add them, with a register for each binary digit of the
// counts. So the work grows with the items that the set holds, and not with those that it lacks.
//
// The portable routines are the specification, and the assembly gives the same bits.
//
// It is an implementation detail of package dualfit and may change.
package tally

import "github.com/dualfit/dualfit/kernels"

const (
	// Lanes is the number of sets in a Slice.
	Lanes = 512
	// Step is the number of slices that a routine adds at once, and of values that it makes at once.
	Step = 8
	// mostItems is the most steps of items whose count fits a byte.
	mostItems = 31 * Step
)

// Routines are what an instruction set supplies. Each does what the portable routine of its name
// does, but for no empty input, and for items and values only in whole steps.
type Routines struct {
	list       func(words []uint64, first int32, items []int32) int
	count      func(slices []Slice, items []int32, counts *[Lanes]int32)
	jaccard    func(counts, sizes []int32, size int32, values []float64)
	difference func(counts, sizes []int32, size int32, scale float64, values []float64)
}

var portable = Routines{list, count, jaccard, difference}

// For returns the routines that go with a set of kernels.
func For(set *kernels.Set) *Routines {
	if routines, found := assembly[set.Name]; found {
		return routines
	}
	return &portable
}

// List returns the places of the bits that are set, counted from first. They are written to
// items, which must have room for every bit.
func (r *Routines) List(words []uint64, first int32, items []int32) []int32 {
	if len(words) == 0 {
		return items[:0]
	}
	return items[:r.list(words, first, items[:64*len(words)])]
}

// Count adds to each lane's count how many of the items its set holds. The items are places in
// slices, which the caller vouches for, and their number is a multiple of [Step].
func (r *Routines) Count(slices []Slice, items []int32, counts *[Lanes]int32) {
	if len(items)%Step != 0 {
		panic("tally: Count needs whole steps")
	}
	for len(items) > 0 {
		part := min(len(items), mostItems)
		r.count(slices, items[:part], counts)
		items = items[part:]
	}
}

// Jaccard writes [JaccardOf] for a set of one size and sets of other sizes, given what they share.
func (r *Routines) Jaccard(counts, sizes []int32, size int32, values []float64) {
	body := len(values) &^ (Step - 1)
	if body > 0 {
		r.jaccard(counts[:body], sizes[:body], size, values[:body])
	}
	jaccard(counts[body:], sizes[body:], size, values[body:])
}

// Difference is like Jaccard for [DifferenceOf].
func (r *Routines) Difference(counts, sizes []int32, size int32, scale float64, values []float64) {
	body := len(values) &^ (Step - 1)
	if body > 0 {
		r.difference(counts[:body], sizes[:body], size, scale, values[:body])
	}
	difference(counts[body:], sizes[body:], size, scale, values[body:])
}

// bitPlaces lists, for each byte, the places of its bits that are set. The assembly reads it.
var bitPlaces = func() (table [256][8]int32) {
	for octet := range table {
		list([]uint64{uint64(octet)}, 0, table[octet][:])
	}
	return table
}()

var _ = &bitPlaces
