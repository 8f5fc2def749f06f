package layout

import (
	"math"

	"github.com/dualfit/dualfit/kernels"
)

// Points are coordinates, one point after another.
type Points struct {
	Clients, Candidates []float64
	Dims                int
	Norm                kernels.Norm
	// Finish, if set, turns the norm into the value.
	Finish func(float64) float64
}

// Interleave arranges points in the groups that kernels.Set.Distances reads.
func Interleave(points []float64, dims int) []float64 {
	count := len(points) / dims
	groups := Aligned[float64](roundUp(count, kernels.Group) * dims)
	for p := range count {
		group := groups[(p-p%kernels.Group)*dims+p%kernels.Group:]
		for d, x := range points[p*dims:][:dims] {
			group[d*kernels.Group] = x
		}
	}
	return groups
}

// Measure computes the values from a candidate to whole groups of clients. It works
// in float64, because float32 coordinates would lose near neighbours.
func (p *Points) Measure(set *kernels.Set, candidate int, groups, values []float64) {
	set.Distances(p.Norm, p.Candidates[candidate*p.Dims:][:p.Dims], groups, values)
	if p.Finish != nil {
		for at, value := range values {
			values[at] = p.Finish(value)
		}
	}
}

// whole reports whether every cost is sure to be an integer that fits an int32.
func (p *Points) whole(rule Rule) bool {
	if p.Finish != nil {
		return false
	}
	low, high := Filled(p.Dims, math.Inf(1)), Filled(p.Dims, math.Inf(-1))
	integers := !rule.how.Root
	for _, points := range [][]float64{p.Clients, p.Candidates} {
		for ; len(points) > 0; points = points[p.Dims:] {
			for d, x := range points[:p.Dims] {
				low[d], high[d] = min(low[d], x), max(high[d], x)
				integers = integers && x == math.Floor(x)
			}
		}
	}
	// No pair lies further apart than the corners of the box round them all.
	across := make([]float64, kernels.Group)
	kernels.Portable().Distances(p.Norm, low, Interleave(high, p.Dims), across)
	return (integers || rule.rounds()) && rule.Cost(across[0]) <= math.MaxInt32
}
