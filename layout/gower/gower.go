// Package gower computes costs between rows of numbers, categories and missing cells. With
// missing cells Gower's distance is no metric, so every pair is computed.
//
// It is an implementation detail of package dualfit and may change.
package gower

import (
	"math"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Rows are the clients and the candidates, each with a cell for each range. NaN is a missing cell.
type Rows struct {
	Clients, Candidates [][]float64
	// Symmetric says that the candidates are the clients.
	Symmetric bool
	// Ranges holds the gap that counts as 1 in each column of numbers, and 0 for categories.
	Ranges []float64
}

// Input returns the rows as an input.
func (r *Rows) Input() *layout.Input {
	columns := float64(len(r.Ranges))
	return &layout.Input{
		Clients: len(r.Clients), Candidates: len(r.Candidates), Value: r.Value, Source: r, Symmetric: r.Symmetric,
		Error: layout.Error{Terms: len(r.Ranges)}, Work: layout.Work{Pair: 5 + float64(2*columns), Block: 1 + columns},
	}
}

// IsWhole is part of layout.Source.
func (r *Rows) IsWhole(layout.Rule) bool { return false }

// Block is part of layout.Source. It goes a column at a time along the clients, whose sums do
// not wait for each other.
func (r *Rows) Block(_ *kernels.Set, clients, candidates []int32, values []float64) {
	count := len(clients)
	columns, shared := make([]float64, len(r.Ranges)*count), make([]float64, count)
	for at, client := range clients {
		for column, x := range r.Clients[client] {
			columns[column*count+at] = x
		}
	}
	for line, candidate := range candidates {
		sums := values[line*count:][:count]
		clear(sums)
		clear(shared)
		for column, y := range r.Candidates[candidate] {
			width := r.Ranges[column]
			for at, x := range columns[column*count:][:count] {
				if gap := math.Abs(x - y); !math.IsNaN(gap) {
					sums[at] += difference(gap, width)
					shared[at]++
				}
			}
		}
		for at := range sums {
			sums[at] = mean(sums[at], shared[at])
		}
	}
}

// Value is the mean, over the columns that both rows have, of how much they differ there.
func (r *Rows) Value(client, candidate int) float64 {
	var sum, shared float64
	for column, width := range r.Ranges {
		if gap := math.Abs(r.Clients[client][column] - r.Candidates[candidate][column]); !math.IsNaN(gap) {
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
