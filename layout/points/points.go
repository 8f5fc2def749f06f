// Package points computes costs from coordinates. It orders the points, draws balls round
// them, and skips the pairs that the triangle inequality rules out.
//
// It is an implementation detail of package dualfit and may change.
package points

import (
	"math"
	"math/bits"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Points are coordinates in a space that obeys the triangle inequality.
type Points struct {
	// These are one and the same where the clients are the candidates. Only the norm
	// kernels.SumOfSquares may have them in float32.
	Clients, Candidates *metric.Vectors
	Dims                int
	// Pair gives the norm of two points. A kernel computes the same for Norm, unless
	// Scalar is set.
	Pair   func(a, b []float64) float64
	Norm   kernels.Norm
	Scalar bool
	// Finish, if set, turns the norm into the value, and Unfinish turns it back.
	Finish, Unfinish func(float64) float64
	// FinishMany, if set, is a faster Finish for the norms that a kernel gives, in place. Its values
	// may differ in their last digits. Whoever changes Finish must change or clear it.
	FinishMany func(norms []float64)
	// SquareFactor, if positive, promises that a value is the squared Euclidean distance times
	// this, but for rounding.
	SquareFactor float64
	// AbsoluteError is how far a value may be from the exact one, where the coordinates are derived
	// from the caller's. Among near points that is more than any share of the value.
	AbsoluteError float64
	// Whole promises that Finish makes every cost an integer that fits an int32.
	Whole bool
}

// Input returns the points as an input whose values are or are not squared distances.
func (p *Points) Input(squared bool) *layout.Input {
	return &layout.Input{
		Clients: p.Clients.Len(), Candidates: p.Candidates.Len(), Value: p.Value, Squared: squared, Source: p,
		Error: layout.Error{Terms: p.Dims, Absolute: p.AbsoluteError}, Work: p.work(),
	}
}

// work is that of computing a pair from its coordinates' differences.
func (p *Points) work() layout.Work {
	dims := float64(p.Dims)
	work := layout.Work{Pair: 6 + float64(0.7*dims), Block: 0.2 + float64(0.06*dims)}
	switch {
	case p.Scalar:
		return layout.Work{Pair: 6 + dims, Block: 2 + dims}
	case p.Finish != nil:
		return layout.Work{Pair: work.Pair + 20, Block: work.Block + 8}
	}
	return work
}

// Of returns the points behind an input, or nil if its values come from elsewhere.
func Of(in *layout.Input) *Points {
	if holder, ok := in.Source.(interface{ Coordinates() *Points }); ok {
		return holder.Coordinates()
	}
	return nil
}

// Coordinates returns p. Another layout.Source that rests on points has this method too.
func (p *Points) Coordinates() *Points { return p }

// widened returns the points in float64, which the difference kernels read.
func (p *Points) widened() *Points {
	if p.Clients.Singles == nil && p.Candidates.Singles == nil {
		return p
	}
	wide := *p
	wide.Clients = p.Clients.Widened()
	wide.Candidates = wide.Clients
	if p.Candidates != p.Clients {
		wide.Candidates = p.Candidates.Widened()
	}
	return &wide
}

// Value measures one pair.
func (p *Points) Value(client, candidate int) float64 {
	var norm float64
	if p.Clients.Singles != nil || p.Candidates.Singles != nil {
		norm = p.Clients.SquaredDistance(client, p.Candidates, candidate)
	} else {
		norm = p.Pair(p.Clients.Doubles[client*p.Dims:][:p.Dims], p.candidate(candidate))
	}
	if p.Finish != nil {
		return p.Finish(norm)
	}
	return norm
}

func (p *Points) candidate(i int) []float64 { return p.Candidates.Doubles[i*p.Dims:][:p.Dims] }

// Interleave arranges points in the groups that kernels.Set.Distances reads.
func Interleave(points []float64, dims int) []float64 {
	count := len(points) / dims
	groups := layout.Aligned[float64](layout.RoundUpTo(count, kernels.Group) * dims)
	for p := range count {
		group := groups[(p-p%kernels.Group)*dims+p%kernels.Group:]
		for d, x := range points[p*dims:][:dims] {
			group[d*kernels.Group] = x
		}
	}
	return groups
}

// grouped arranges points for norms, padded to whole groups.
func (p *Points) grouped(points []float64) []float64 {
	if !p.Scalar {
		return Interleave(points, p.Dims)
	}
	groups := make([]float64, layout.RoundUpTo(len(points), kernels.Group*p.Dims))
	copy(groups, points)
	return groups
}

// norms measures from a point to whole groups of others. It works in float64, because
// float32 coordinates would lose near neighbours.
func (p *Points) norms(set *kernels.Set, point, groups, norms []float64) {
	if !p.Scalar {
		set.Distances(p.Norm, point, groups, norms)
		return
	}
	for at := range norms {
		norms[at] = p.Pair(groups[at*p.Dims:][:p.Dims], point)
	}
}

// values measures from a candidate to count clients at the start of groups, in space.
func (p *Points) values(set *kernels.Set, candidate int, groups []float64, count int, space []float64) []float64 {
	p.norms(set, p.candidate(candidate), groups, space[:layout.RoundUpTo(count, kernels.Group)])
	return p.finished(space[:count])
}

func (p *Points) finished(norms []float64) []float64 {
	if p.FinishMany != nil {
		p.FinishMany(norms)
	} else if p.Finish != nil {
		for at, norm := range norms {
			norms[at] = p.Finish(norm)
		}
	}
	return norms
}

// slabDims coordinates of a group fit the nearest cache.
const slabDims = 64

// stretch returns a number of clients whose coordinates stay in cache while candidates go by.
// It depends on the points alone, as the order of sums must.
func (p *Points) stretch() int {
	// A power of two, so that stretches end where tiles do.
	return kernels.Group << bits.Len(uint(min(slabDims/p.Dims, 16)|1))
}

// newValues returns room for eachLine.
func (p *Points) newValues() []float64 {
	if p.Dims <= slabDims {
		return layout.Aligned[float64](p.stretch())
	}
	return layout.Aligned[float64](layout.TileLines * p.stretch())
}

// eachLine is values for a range of at most layout.TileLines candidates, and at most a stretch of clients.
func (p *Points) eachLine(set *kernels.Set, first, last int, groups []float64, count int, space []float64, use func(candidate int, values []float64)) {
	if p.Dims <= slabDims || p.Scalar {
		for i := first; i < last; i++ {
			use(i, p.values(set, i, groups, count, space))
		}
		return
	}
	clear(space)
	stretch := p.stretch()
	for from := 0; from < count; from += kernels.Group {
		for d := 0; d < p.Dims; d += slabDims {
			slab, end := groups[from*p.Dims+d*kernels.Group:], min(d+slabDims, p.Dims)
			for i := first; i < last; i++ {
				set.MoreDistances(p.Norm, p.candidate(i)[d:end], slab, space[(i-first)*stretch+from:])
			}
		}
	}
	for i := first; i < last; i++ {
		use(i, p.finished(space[(i-first)*stretch:][:count]))
	}
}

// A length is a norm in the form that obeys the triangle inequality.
func (p *Points) lengthOf(norm float64) float64 {
	if p.squares() {
		return math.Sqrt(norm)
	}
	return norm
}

// normWithin returns a norm that no pair within a length passes, whatever the rounding.
func (p *Points) normWithin(length float64) float64 {
	if length *= 1 + 1e-9; p.squares() {
		return float64(length*length) + 1e-300
	}
	return length
}

func (p *Points) squares() bool { return p.Norm == kernels.SumOfSquares && !p.Scalar }

// lengthFor returns a length beyond which every pair costs at least cost.
func (p *Points) lengthFor(cost float32, how *layout.Encoding) float64 {
	value := how.ValueFor(cost)
	if p.Unfinish != nil {
		value = p.Unfinish(value)
	}
	return p.lengthOf(value)
}

// IsWhole is part of layout.Source.
func (p *Points) IsWhole(rule layout.Rule) bool {
	if p.Finish != nil {
		return p.Whole
	}
	low, high := layout.Filled(p.Dims, math.Inf(1)), layout.Filled(p.Dims, math.Inf(-1))
	integers := !rule.Roots()
	scratch := make([]float64, p.Dims)
	for _, vectors := range []*metric.Vectors{p.Clients, p.Candidates} {
		for point := 0; point < vectors.Len() && (integers || rule.Rounds()); point++ {
			for d, x := range vectors.Row(point, scratch) {
				low[d], high[d] = min(low[d], x), max(high[d], x)
				integers = integers && x == math.Floor(x)
			}
		}
	}
	// No pair lies further apart than the corners of the box round them all.
	return !p.Scalar && (integers || rule.Rounds()) && rule.Cost(min(p.Pair(low, high), rule.Reach())) <= math.MaxInt32
}
