package dataset

import (
	"math"
	"slices"
	"sort"
)

// Dropped are the rows of a file that --missing drop left out. A Problem counts only the others, by their
// index. Whatever the user gives or sees counts all rows, by their place. The zero value drops none.
type Dropped struct {
	Rows  []int    // their places, ascending
	Names []string // nil where the rows have none
}

// Index returns the index of the row at a place, or −1 if it was dropped.
func (d Dropped) Index(place int) int {
	before, isDropped := slices.BinarySearch(d.Rows, place)
	if isDropped {
		return -1
	}
	return place - before
}

// Places returns the places of the rows with some indices.
func (d Dropped) Places(indices []int) []int {
	places := slices.Clone(indices)
	for at, index := range indices {
		places[at] += sort.Search(len(d.Rows), func(before int) bool { return d.Rows[before]-before > index })
	}
	return places
}

// AllNames returns the name of every row, given those of the rows that were kept.
func (d Dropped) AllNames(kept []string) []string {
	all := With(d, kept, "")
	for at, name := range d.Names {
		if all != nil {
			all[d.Rows[at]] = name
		}
	}
	return all
}

// With returns one value for each row, given one for each that was kept. Nil stays nil.
func With[T any](d Dropped, kept []T, filler T) []T {
	if kept == nil || d.Rows == nil {
		return kept
	}
	all := make([]T, 0, len(kept)+len(d.Rows))
	for _, place := range d.Rows {
		run := place - len(all)
		all = append(append(all, kept[:run]...), filler)
		kept = kept[run:]
	}
	return append(all, kept...)
}

// Without undoes [With].
func Without[T any](d Dropped, all []T) []T {
	if all == nil || d.Rows == nil {
		return all
	}
	kept := make([]T, 0, len(all))
	for place, value := range all {
		if d.Index(place) >= 0 {
			kept = append(kept, value)
		}
	}
	return kept
}

// DropIncompleteClients removes the clients that have NaN for a coordinate, but for that after the end of a series.
func (d *Dataset) DropIncompleteClients() {
	points := d.Clients
	kept := points.Flat[:0]
	for row := range points.Len() {
		needed := points.At(row)
		if d.Spec.Metric == DTW {
			CloseUp(needed, d.Spec.ChannelCount())
			needed = points.Series(row)
		}
		if len(needed) == 0 || slices.ContainsFunc(needed, math.IsNaN) {
			d.Dropped.Rows = append(d.Dropped.Rows, row)
		} else {
			kept = append(kept, points.At(row)...)
		}
	}
	points.Flat = kept
}
