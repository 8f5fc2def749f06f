package dualfit

import (
	"fmt"
	"math"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver"
)

// A Problem holds the distances from clients to candidates. It can be solved
// many times, with any options, and from several goroutines at once.
//
// A distance is a number from 0 to +Inf, which means unreachable. Distances need
// not be symmetric or obey the triangle inequality. Matrices and functions are
// read in place and never changed; the caller must not change them either while
// the Problem is in use. Their values are checked by [Solve], as it reads them.
type Problem struct {
	input layout.Input
	// measure is nil where the caller supplies the distances.
	measure measurer
	// noise is nil unless the kernels read the caller's matrix.
	noise *noiseFilter
	// free is nil unless centres may be free.
	free *freeSpace
	// filledIn is nil unless the points are sparse, and some options need their zeros.
	filledIn func() (*Problem, error)
	cache    solver.Cache
}

// Number is the type of a coordinate or a distance.
type Number interface {
	~float32 | ~float64 | ~int | ~int32 | ~int64
}

// Dims returns the numbers of clients and candidates.
func (p *Problem) Dims() (clients, candidates int) {
	if p == nil {
		return 0, 0
	}
	return p.input.Clients, p.input.Candidates
}

// Distance returns the distance from a client to a candidate as it was given,
// before any option. It is NaN if an index is out of range.
func (p *Problem) Distance(client, candidate int) float64 {
	clients, candidates := p.Dims()
	if client < 0 || client >= clients || candidate < 0 || candidate >= candidates {
		return math.NaN()
	}
	value := p.input.Value(client, candidate)
	if p.input.Squared {
		return math.Sqrt(value)
	}
	return value
}

// isQuick reports whether waking a second thread would take longer than its share of the work.
func (p *Problem) isQuick() bool {
	const mostPairs, mostWork = 1 << 16, 13
	return p.input.Clients <= mostPairs/p.input.Candidates && p.input.Work.Block <= mostWork
}

// FromFunc makes every item a client and a candidate. The distance function is
// called from several goroutines at once, with the client first.
func FromFunc[T any](items []T, distance func(a, b T) float64) (*Problem, error) {
	return FromFuncAndCandidates(items, items, distance)
}

// FromFuncAndCandidates is [FromFunc] with candidates other than the clients.
func FromFuncAndCandidates[C, F any](clients []C, candidates []F, distance func(client C, candidate F) float64) (*Problem, error) {
	if distance == nil {
		return nil, badField("distances", "found nil, expected a function")
	}
	p, err := fromValues(len(clients), len(candidates), func(j, i int) float64 {
		return distance(clients[j], candidates[i])
	})
	if err == nil {
		const guessedWork = 100 // a function may be slow, so it is asked for a pair only once where memory allows
		p.input.Work = layout.Work{Pair: guessedWork, Block: guessedWork}
	}
	return p, err
}

func fromValues(clients, candidates int, value func(client, candidate int) float64) (*Problem, error) {
	if err := checkDims(clients, candidates); err != nil {
		return nil, err
	}
	return &Problem{input: layout.Input{Clients: clients, Candidates: candidates, Value: value}}, nil
}

func checkDims(clients, candidates int) error {
	if clients < 1 || candidates < 1 || clients > layout.MostLines || candidates > layout.MostLines {
		return badField("distances", fmt.Sprintf(
			"found %d clients and %d candidates, expected 1 to %d of each", clients, candidates, layout.MostLines))
	}
	return nil
}

// Release drops what the problem keeps from its solves for the next one: stored costs, at 4 bytes
// a pair or 12 after limits or [Exact], and prepared points. The garbage collector then frees them, as it does with a whole
// Problem that is no longer used.
//
// The problem can still be solved, and builds them again. Release may be called at any
// time: solves that are running keep what they use until they end.
func (p *Problem) Release() {
	if p != nil {
		p.cache.Tiles.Drop()
		p.cache.Points.Drop()
		p.cache.Products.Drop()
	}
}
