// Package model holds what the stages of a solve pass to one another: the task, the work
// that its effort allows, its scaled instance and the answer.
//
// It is an implementation detail of package dualfit and may change.
package model

import (
	"io"
	"math"
	"math/rand/v2"
	"time"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
)

// A Task is a checked problem and its options, in the input's own units. Stages only read it.
type Task struct {
	Machine layout.Machine
	Input   *layout.Input
	Cache   *Cache
	Rule    layout.Rule
	Greedy  core.Greedy

	K            int       // or 0, with Opening
	Opening      []float64 // per candidate
	Weights      []float64 // per client, or nil
	Fixed, Start []int32

	// Copies names a merged candidate once for each further copy that it stands for.
	Copies []int32

	// FractionalWeights says that some of the weights that were merged are not whole.
	FractionalWeights bool
	Limits            Limits
	// Branches says that branch and bound follows the search. Even a small problem's tree can be large.
	Branches bool
	// Proof, if set, receives that tree as it grows, and TreeProgress hears of it.
	Proof        io.Writer
	TreeProgress func(cost, bound float64, nodes int64)
	// InPlace forbids storing the costs.
	InPlace bool

	Algorithm   Algorithm
	Epsilon     float64
	FreeCenters bool
	Tolerance   float64 // for their draft, or 0 for the default
	Effort      Effort
	Gap         float64 // or 0 for the effort's own
	Seed        uint64
	Memory      int64
	Progress    func(stage string, cost, bound float64)
	Forecast    func(time.Duration)
}

// An Algorithm is a method of solving.
type Algorithm int

// The algorithms.
const (
	Auto Algorithm = iota
	Greedy
	LocalSearch
	Bicriteria
	Stable
	Paper
)

// A Cache keeps what one solve of a problem built, for the next.
type Cache struct {
	Tiles    layout.Cache
	Points   points.Cache
	Products products.Cache
}

// Cost returns one cost, from the input in float64.
func (t *Task) Cost(client int, candidate int32) float64 {
	return t.Rule.Cost(t.Input.Value(client, int(candidate)))
}

// Reaches reports whether a candidate can serve a client at all.
func (t *Task) Reaches(client, candidate int) bool {
	return !math.IsInf(t.Rule.Cut(t.Input.Value(client, candidate)), 1)
}

// Costs writes the costs of some candidates to some clients, as layout.Input.Block does their values.
func (t *Task) Costs(clients, candidates []int32, costs []float64) error {
	costs = costs[:len(clients)*len(candidates)]
	t.Input.Block(t.Machine.Kernels, clients, candidates, costs)
	if err := layout.CheckBlock(clients, candidates, costs); err != nil {
		return err
	}
	for at, value := range costs {
		costs[at] = t.Rule.Cost(value)
	}
	return nil
}

// CostError returns how far the costs may be from the exact ones. Flat ones have no error.
func (t *Task) CostError() layout.Error {
	if t.Rule.IsFlat() {
		return layout.Error{}
	}
	return t.Input.Error
}

// Weight returns a client's weight.
func (t *Task) Weight(client int) float64 {
	if t.Weights == nil {
		return 1
	}
	return t.Weights[client]
}

// Cells returns the number of pairs of a client and a candidate.
func (t *Task) Cells() float64 { return float64(t.Input.Clients) * float64(t.Input.Candidates) }

// Squared reports whether costs are squared distances.
func (t *Task) Squared() bool { return t.Greedy == core.ForSquares() }

// Complete returns a valid answer: the fixed centres, the given ones, and any others it takes.
func (t *Task) Complete(centers []int32) []int32 {
	pool := core.NewPool(t.Input.Candidates)
	pool.Add(t.Fixed...)
	pool.Add(centers...)
	pool.Fill(max(t.K, 1), rand.New(rand.NewPCG(t.Seed, 2)))
	if t.K > 0 {
		return pool.Members[:t.K]
	}
	return pool.Members
}

// NewRandom returns the source of one search's draws.
func (t *Task) NewRandom() *rand.Rand { return rand.New(rand.NewPCG(t.Seed, 1)) }
