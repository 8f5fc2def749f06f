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
	// Ranges holds the gap that counts as 1 in each column of numbers, and 0 for categories.
	Ranges []float64
}

// Input returns the rows as an input.
func (r *Rows) Input() *layout.Input {
	return &layout.Input{Clients: len(r.Clients), Candidates: len(r.Candidates), Value: r.Value, Source: r}
}

// IsWhole is part of layout.Source.
func (r *Rows) IsWhole(layout.Rule) bool { return false }

// Terms returns the most terms in the sum for a pair.
func (r *Rows) Terms() int { return len(r.Ranges) }

// Fill computes every pair, for layout.Build. It goes a column at a time along a run of clients,
// whose sums do not wait for each other.
func (r *Rows) Fill(machine layout.Machine, tiles *layout.Matrix, how kernels.Encoding) error {
	const run = 256
	columns := make([][]float64, len(r.Ranges))
	for column := range columns {
		columns[column] = make([]float64, len(r.Clients))
		for client, row := range r.Clients {
			columns[column][client] = row[column]
		}
	}
	return tiles.EachTile(machine.Team, func(_, first, last, from, to int) error {
		var sums, shared [run]float64
		for ; from < to; from += run {
			count := min(run, to-from)
			for candidate := first; candidate < last; candidate++ {
				clear(sums[:])
				clear(shared[:])
				for column, y := range r.Candidates[candidate] {
					width := r.Ranges[column]
					for at, x := range columns[column][from:][:count] {
						if gap := math.Abs(x - y); !math.IsNaN(gap) {
							sums[at] += difference(gap, width)
							shared[at]++
						}
					}
				}
				for at := range count {
					sums[at] = mean(sums[at], shared[at])
				}
				tiles.Put(machine.Kernels, candidate, from, sums[:count], how)
			}
		}
		return nil
	})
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
