package measure

import (
	"slices"
	"sync"
)

// productFloors returns [check.Distances.Floors] that follow from the pairs' dot products.
func productFloors(s SparseSpace, floor func(client, candidate int, product float64) float64) func(clients, candidates []int, floors []float64) {
	numbered, columns := s.numbered()
	tables := sync.Pool{New: func() any { return &columnTable{lists: make([]int32, columns)} }}
	return func(clients, candidates []int, floors []float64) {
		table := tables.Get().(*columnTable)
		defer tables.Put(table)
		table.load(numbered.Clients, clients)
		products := make([]float64, len(clients))
		for at, candidate := range candidates {
			table.multiply(numbered.Candidates, candidate, products)
			for position, client := range clients {
				floors[position*len(candidates)+at] = floor(client, candidate, products[position])
			}
		}
	}
}

// numbered returns the points with their columns numbered from 0 as they are met, and how many there are.
func (s SparseSpace) numbered() (SparseSpace, int) {
	numbers := map[int32]int32{}
	renumber := func(p *Sparse) *Sparse {
		columns := make([]int32, len(p.Columns))
		for cell, column := range p.Columns {
			number, found := numbers[column]
			if !found {
				number = int32(len(numbers))
				numbers[column] = number
			}
			columns[cell] = number
		}
		return &Sparse{Starts: p.Starts, Columns: columns, Values: p.Values}
	}
	result := SparseSpace{Clients: renumber(s.Clients)}
	result.Candidates = result.Clients
	if s.Candidates != s.Clients {
		result.Candidates = renumber(s.Candidates)
	}
	return result, len(numbers)
}

// A columnTable holds the cells of a few points by column.
type columnTable struct {
	// lists has each column's list, counted from 1. List 0 is empty.
	lists []int32
	used  []int32 // the columns that have a list
	// List l has the cells from starts[l] up to starts[l+1].
	starts []int
	cells  []listedCell
}

type listedCell struct {
	position int // of its point among the few
	value    float64
}

// load replaces the table's points.
func (t *columnTable) load(p *Sparse, points []int) {
	for _, column := range t.used {
		t.lists[column] = 0
	}
	t.used = t.used[:0]
	t.starts = append(t.starts[:0], 0)
	for _, point := range points {
		for _, column := range p.Columns[p.Starts[point]:p.Starts[point+1]] {
			if t.lists[column] == 0 {
				t.used = append(t.used, column)
				t.lists[column] = int32(len(t.used))
				t.starts = append(t.starts, 0)
			}
			t.starts[t.lists[column]]++
		}
	}
	// Turn the lists' lengths into their ends. Filling them from the back then leaves their starts.
	end := 0
	for list, length := range t.starts {
		end += length
		t.starts[list] = end
	}
	t.starts = append(t.starts, end)
	t.cells = slices.Grow(t.cells[:0], end)[:end]
	for position, point := range points {
		for cell := p.Starts[point]; cell < p.Starts[point+1]; cell++ {
			list := t.lists[p.Columns[cell]]
			t.starts[list]--
			t.cells[t.starts[list]] = listedCell{position, p.Values[cell]}
		}
	}
}

// multiply writes the dot products of the table's points with another.
func (t *columnTable) multiply(p *Sparse, point int, products []float64) {
	clear(products)
	for cell := p.Starts[point]; cell < p.Starts[point+1]; cell++ {
		list, factor := t.lists[p.Columns[cell]], p.Values[cell]
		for _, listed := range t.cells[t.starts[list]:t.starts[list+1]] {
			products[listed.position] += float64(listed.value * factor)
		}
	}
}
