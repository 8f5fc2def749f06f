// Package gower computes costs between rows of numbers, categories and missing cells. With
// missing cells Gower's distance is no metric, so every pair is computed.
//
// It is an implementation detail of package dualfit and may change.
package gower

import (
	"sync"
	"unsafe"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/mixed"
	"github.com/dualfit/dualfit/layout"
)

// Rows are the clients and the candidates, each with a cell for each range. NaN is a missing cell.
type Rows struct {
	Clients, Candidates [][]float64
	// Symmetric says that the candidates are the clients.
	Symmetric bool
	// Ranges holds the gap that counts as 1 in each column of numbers, and 0 for categories.
	Ranges []float64

	panels sync.Pool // of *panel
}

// A panel holds some clients, one to a lane, and their values. It is one worker's scratch space.
type panel struct {
	columns []mixed.Column
	means   mixed.Column
}

// Input returns the rows as an input.
func (r *Rows) Input() *layout.Input {
	columns := float64(len(r.Ranges))
	return &layout.Input{
		Clients: len(r.Clients), Candidates: len(r.Candidates), Value: r.Value, Source: r, Symmetric: r.Symmetric,
		Error: layout.Error{Terms: len(r.Ranges)}, Work: layout.Work{Pair: 5 + float64(2*columns), Block: 1 + float64(0.25*columns)},
	}
}

// IsWhole is part of layout.Source.
func (r *Rows) IsWhole(layout.Rule) bool { return false }

// Value measures one pair. It gives the same bits as the kernels.
func (r *Rows) Value(client, candidate int) float64 {
	return mixed.Pair(r.Clients[client], r.Candidates[candidate], r.Ranges)
}

// Block is part of layout.Source.
func (r *Rows) Block(set *kernels.Set, clients, candidates []int32, values []float64) {
	p, reused := r.panels.Get().(*panel)
	if !reused {
		numbers := layout.Aligned[float64](len(r.Ranges) * mixed.Lanes)
		p = &panel{columns: unsafe.Slice((*mixed.Column)(numbers), len(r.Ranges))}
	}
	defer r.panels.Put(p)
	kernel := mixed.For(set)
	for from := 0; from < len(clients); from += mixed.Lanes {
		inLanes := clients[from:min(from+mixed.Lanes, len(clients))]
		for lane, client := range inLanes {
			for column, x := range r.Clients[client] {
				p.columns[column][lane] = x
			}
		}
		for line, candidate := range candidates {
			part := values[line*len(clients)+from:][:len(inLanes)]
			if len(part) == mixed.Lanes {
				kernel(r.Candidates[candidate], r.Ranges, p.columns, (*mixed.Column)(part))
			} else {
				kernel(r.Candidates[candidate], r.Ranges, p.columns, &p.means)
				copy(part, p.means[:])
			}
		}
	}
}
