package sets

import (
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/inverted"
)

// This file finds the items of points that are not given as bits.

// OfPoints returns the distances between points with any coordinates, unless they have too many items.
func OfPoints(clients, candidates *metric.Vectors, distance Distance) (in *layout.Input, fits bool) {
	onlyBits := true
	clientBits, candidateBits := both(clients, candidates, func(points *metric.Vectors) *metric.Bits {
		nonzero, areBits := points.Nonzero()
		onlyBits = onlyBits && areBits
		return nonzero
	})
	if distance == Jaccard || onlyBits {
		return OfBits(clientBits, candidateBits, distance), clients.Dims <= MostItems
	}
	if max(clients.Len(), candidates.Len()) > MostItems/clients.Dims {
		return nil, false
	}
	// An item is a value in a column. Where two points differ, each has one that the other lacks.
	dims := clients.Dims
	clientItems, candidateItems := both(clients, candidates, func(points *metric.Vectors) *metric.Sparse {
		items := &metric.Sparse{Starts: make([]int, points.Len()+1), Columns: make([]int32, points.Len()*dims)}
		for point := range items.Starts {
			items.Starts[point] = point * dims
		}
		return items
	})
	var names dictionary
	for column := range dims {
		names.forget()
		names.nameColumn(clients, column, clientItems.Columns)
		if candidates != clients {
			names.nameColumn(candidates, column, candidateItems.Columns)
		}
	}
	clientItems.Dims, candidateItems.Dims = int(names.count), int(names.count)
	return ofItems(clientItems, candidateItems, halves), true
}

// OfSparse returns the distances between sparse points.
func OfSparse(clients, candidates *metric.Sparse, distance Distance) *layout.Input {
	clients, candidates = inverted.Narrowed(clients, candidates)
	if distance == Jaccard {
		return ofItems(clients, candidates, distance)
	}
	// A cell is two items: its column, and its value in that column. Where two points differ, either one
	// has both and the other none, or each has a value that the other lacks.
	clientCells, candidateCells := both(clients, candidates, newPairedCells)
	var names dictionary
	for column := range int32(clients.Dims) {
		columnItem := names.count
		names.count++
		names.forget()
		clientCells.nameColumn(column, columnItem, &names)
		if candidates != clients {
			candidateCells.nameColumn(column, columnItem, &names)
		}
	}
	clientCells.items.Dims, candidateCells.items.Dims = int(names.count), int(names.count)
	return ofItems(clientCells.items, candidateCells.items, halves)
}

// pairedCells gives sparse points two items for each cell, a column at a time.
type pairedCells struct {
	lists *inverted.Lists
	items *metric.Sparse
	ends  []int // of each point's items so far
}

func newPairedCells(points *metric.Sparse) *pairedCells {
	items := &metric.Sparse{Starts: make([]int, len(points.Starts)), Columns: make([]int32, 2*len(points.Columns))}
	for point, start := range points.Starts {
		items.Starts[point] = 2 * start
	}
	return &pairedCells{inverted.Invert(points, 0, points.Len()), items, append([]int(nil), items.Starts...)}
}

func (c *pairedCells) nameColumn(column, columnItem int32, names *dictionary) {
	points, values := c.lists.From(column, 0)
	for at, point := range points {
		c.items.Columns[c.ends[point]] = columnItem
		c.items.Columns[c.ends[point]+1] = names.itemOf(values[at])
		c.ends[point] += 2
	}
}

// A dictionary numbers the values of one column after another.
type dictionary struct {
	count int32 // the items so far
	first int32 // the column's first item
	// These hold an item plus 1. The table is for small whole numbers, such as letters.
	table  [256]int32
	others map[float64]int32
}

// forget starts a new column.
func (d *dictionary) forget() {
	d.first = d.count
	if d.others == nil || len(d.others) > 0 {
		d.others = map[float64]int32{}
	}
}

func (d *dictionary) itemOf(value float64) int32 {
	if small := uint8(int32(value)); float64(small) == value {
		if d.table[small] <= d.first {
			d.count++
			d.table[small] = d.count
		}
		return d.table[small] - 1
	}
	if d.others[value] == 0 {
		d.count++
		d.others[value] = d.count
	}
	return d.others[value] - 1
}

// nameColumn writes the items of one column, in the places of its coordinates.
func (d *dictionary) nameColumn(points *metric.Vectors, column int, items []int32) {
	for at := column; at < len(points.Singles); at += points.Dims {
		items[at] = d.itemOf(float64(points.Singles[at]))
	}
	for at := column; at < len(points.Doubles); at += points.Dims {
		items[at] = d.itemOf(points.Doubles[at])
	}
}

// ofItems takes sets as sparse points whose columns are the items, and sorts those into common and rare.
func ofItems(clients, candidates *metric.Sparse, distance Distance) *layout.Input {
	// A bit for every client takes less time than a list of one client in commonFrom, and about as much memory.
	const commonFrom = 64
	holders := make([]int32, clients.Dims)
	for _, item := range clients.Columns {
		holders[item]++
	}
	places := make([]place, clients.Dims)
	var common, rare int32
	for item, count := range holders {
		switch {
		case int(count)*commonFrom >= clients.Len():
			places[item] = place{common, true}
			common++
		case count > 0:
			places[item] = place{rare, false}
			rare++
		default:
			places[item] = place{unshared, false}
		}
	}
	clientSets, candidateSets := both(clients, candidates, func(items *metric.Sparse) *family {
		return newFamily(items, places, int(common), int(rare))
	})
	return newInput(clientSets, candidateSets, distance)
}

// A place is an item's number among the common items, or among the rare.
type place struct {
	number   int32
	isCommon bool
}

// unshared is the number of an item that no client holds.
const unshared = -1

func newFamily(items *metric.Sparse, places []place, common, rare int) *family {
	f := &family{common: metric.NewBits(items.Len(), common), sizes: make([]int32, items.Len())}
	lists := &metric.Sparse{Dims: rare, Starts: make([]int, len(items.Starts))}
	for point := range f.sizes {
		row := f.common.Row(point)
		for _, item := range items.ColumnsOf(point) {
			if p := places[item]; p.isCommon {
				row[p.number/64] |= 1 << (p.number % 64)
			} else if p.number != unshared {
				lists.Columns = append(lists.Columns, p.number)
			}
		}
		f.sizes[point] = int32(len(items.ColumnsOf(point)))
		lists.Starts[point+1] = len(lists.Columns)
	}
	if rare > 0 {
		f.rare = lists
	}
	return f
}
