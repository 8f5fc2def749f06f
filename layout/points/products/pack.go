// Package products computes the costs of wide points from integer products.
//
// Each point is centred, scaled and rounded to int16. A product of two such points is exact,
// and what the rounding lost is known, so the product gives a lower limit on the pair's
// distance. That limit serves as the cost, which keeps every bound true. Where it could be
// far too low, as between near copies, the cost comes from differences in float64.
// docs/design/products.md has the argument.
//
// It is an implementation detail of package dualfit and may change.
package products

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// Serves reports whether products can give the costs of these points under a rule.
func Serves(p *points.Points, rule layout.Rule) bool {
	return p != nil && p.SquareFactor > 0 && !rule.Rounds() && !rule.IsFlat()
}

// Bytes returns the memory that Pack and one view take, and a copy of the points with their copies merged.
func Bytes(p *points.Points) float64 {
	bytesOf := func(v *metric.Vectors) float64 {
		return float64(v.Len())*float64(2*v.Dims+64) + 4*float64(len(v.Singles)) + 8*float64(len(v.Doubles))
	}
	if p.Clients == p.Candidates {
		return bytesOf(p.Clients)
	}
	return bytesOf(p.Clients) + bytesOf(p.Candidates)
}

// Packed are points in the form that the product kernels read. They never change, and
// solves share them.
type Packed struct {
	points              *points.Points
	origin              []float64 // is subtracted from every point, to keep them short
	clients, candidates *panels   // one and the same where the clients are the candidates
	survey
}

// Pack rounds the points. It fails only with team.ErrStopped.
func Pack(machine layout.Machine, p *points.Points) (*Packed, error) {
	packed := &Packed{points: p, origin: middle(p.Clients)}
	var err error
	if packed.clients, err = packed.pack(machine, p.Clients, layout.Sequence(p.Clients.Len())); err != nil {
		return nil, err
	}
	return packed.WithCandidates(machine, p.Candidates)
}

// WithCandidates returns the same clients with other candidates.
func (p *Packed) WithCandidates(machine layout.Machine, candidates *metric.Vectors) (*Packed, error) {
	other := *p
	if candidates != p.points.Candidates {
		changed := *p.points
		changed.Candidates = candidates
		other.points = &changed
	}
	other.candidates = p.clients
	if candidates != p.points.Clients {
		var err error
		if other.candidates, err = p.pack(machine, candidates, layout.Sequence(candidates.Len())); err != nil {
			return nil, err
		}
	}
	other.survey = other.takeSurvey(machine.Kernels)
	return &other, nil
}

// Coordinates returns the points that were packed, for points.Of.
func (p *Packed) Coordinates() *points.Points { return p.points }

// Of returns the packed points behind an input, or nil if its costs do not come from products.
func Of(in *layout.Input) *Packed {
	packed, _ := in.Source.(*Packed)
	return packed
}

// Without returns an input whose costs do not come from products.
func Without(in *layout.Input) *layout.Input {
	if packed := Of(in); packed != nil {
		return packed.points.Input(in.Squared)
	}
	return in
}

// Symmetric reports whether one product serves a pair in both directions.
func (p *Packed) Symmetric() bool { return p.clients == p.candidates }

// middle returns the median of a few samples' means, which a wild point does not move.
func middle(vectors *metric.Vectors) []float64 {
	const samples, sampleSize = 5, 48
	sums := make([][samples]float64, vectors.Dims)
	scratch := make([]float64, vectors.Dims)
	for at, point := range evenSample(vectors.Len(), samples*sampleSize) {
		for d, x := range vectors.Row(int(point), scratch) {
			sums[d][at%samples] += x
		}
	}
	origin := make([]float64, vectors.Dims)
	for d := range origin {
		slices.Sort(sums[d][:])
		origin[d] = sums[d][samples/2] / sampleSize
	}
	return origin
}

// evenSample returns size numbers below count, evenly spread. They repeat if count is smaller.
func evenSample(count, size int) []int32 {
	sample := make([]int32, size)
	for at := range sample {
		sample[at] = int32((2*int64(at) + 1) * int64(count) / (2 * int64(size)))
	}
	return sample
}

// panels hold some points of a set, kernels.Group to a panel.
type panels struct {
	vectors *metric.Vectors
	points  []int32 // their numbers in vectors
	words   []uint32
	rounded []rounded
}

// rounded describes the int16 numbers that stand for one centred point.
type rounded struct {
	unit          float64 // what the number 1 stands for
	squaredLength float64 // of the rounded point
	squaredError  float64 // from the true point to the rounded one, at most
}

func wordsPerPanel(dims int) int { return team.Parts(dims, 2) * kernels.Group }

func (p *panels) count() int { return team.Parts(len(p.points), kernels.Group) }

func (p *panels) panel(at int) []uint32 {
	size := wordsPerPanel(p.vectors.Dims)
	return p.words[at*size:][:size]
}

// pointsOf returns the numbers of one panel's points.
func (p *panels) pointsOf(panel int) []int32 {
	from, to := team.Part(len(p.points), kernels.Group, panel)
	return p.points[from:to]
}

// part returns the panels from first up to last.
func (p *panels) part(first, last int) *panels {
	from, to := first*kernels.Group, min(last*kernels.Group, len(p.points))
	return &panels{p.vectors, p.points[from:to], p.words[first*wordsPerPanel(p.vectors.Dims):], p.rounded[from:to]}
}

func newPanels(vectors *metric.Vectors, chosen []int32) *panels {
	p := &panels{vectors: vectors, points: chosen, rounded: make([]rounded, len(chosen))}
	p.words = layout.Aligned[uint32](p.count() * wordsPerPanel(vectors.Dims))
	return p
}

// pack rounds the chosen points, on all workers.
func (p *Packed) pack(machine layout.Machine, vectors *metric.Vectors, chosen []int32) (*panels, error) {
	packed := newPanels(vectors, chosen)
	panelsPerTask := team.Parts(2048, vectors.Dims)
	scratch := make([][]float64, machine.Team.Size())
	return packed, machine.Team.Try(team.Parts(packed.count(), panelsPerTask), func(worker, task int) error {
		first, last := team.Part(packed.count(), panelsPerTask, task)
		scratch[worker] = packed.fill(machine.Kernels, first, last, p.origin, scratch[worker])
		return nil
	})
}

// packHere is pack on the caller's goroutine alone.
func (p *Packed) packHere(set *kernels.Set, vectors *metric.Vectors, chosen []int32) *panels {
	packed := newPanels(vectors, chosen)
	packed.fill(set, 0, packed.count(), p.origin, nil)
	return packed
}

// fill rounds the points of a range of panels. It returns scratch, for the next call.
func (p *panels) fill(set *kernels.Set, first, last int, origin, scratch []float64) []float64 {
	if scratch == nil {
		scratch = make([]float64, layout.RoundUpTo(len(origin), 2)) // an odd last word ends in a zero
	}
	for panel := first; panel < last; panel++ {
		words := p.panel(panel)
		for lane, point := range p.pointsOf(panel) {
			if ahead := panel*kernels.Group + lane + 2; ahead < len(p.points) && p.vectors.Singles != nil {
				coordinates, _ := p.vectors.Single(int(p.points[ahead]))
				set.Prefetch(coordinates)
			}
			row := RowOf(set, p.vectors, int(point), scratch)
			p.rounded[panel*kernels.Group+lane] = round(set, row, origin, scratch, words[lane:])
		}
	}
	return scratch
}

// RowOf is [metric.Vectors.Row] at the kernels' speed.
func RowOf(set *kernels.Set, vectors *metric.Vectors, point int, scratch []float64) []float64 {
	if vectors.Singles == nil {
		return vectors.Row(point, nil)
	}
	coordinates, scale := vectors.Single(point)
	set.Widen(coordinates, scale, scratch)
	return scratch[:len(coordinates)]
}

// round centres a point, in scratch of even length, and writes it to one lane of a panel.
func round(set *kernels.Set, point, origin, scratch []float64, words []uint32) rounded {
	const (
		slab = 2 * kernels.SlabWords
		// A slab of this length keeps products within an int32, even after rounding lengthens it by 8.
		longestSlab = 46330
		// Below this a point's squares could vanish, and its length be misjudged.
		negligible = 0x1p-400
	)
	var largest, longest float64
	for part := range team.Parts(len(point), slab) {
		from, to := team.Part(len(point), slab, part)
		size, squares := set.Center(point[from:to], origin[from:to], scratch[from:to])
		largest, longest = max(largest, size), max(longest, squares)
	}
	if largest < negligible {
		return rounded{squaredError: float64(len(scratch)) * negligible * negligible}
	}
	scale := min(math.MaxInt16/largest, longestSlab/math.Sqrt(longest))
	lengths, errors := set.Round(scratch, scale, words)
	unit := 1 / scale
	// The excess covers float64's own roundings, here and in centring.
	return rounded{unit: unit, squaredLength: lengths * unit * unit, squaredError: 1.001 * errors * unit * unit}
}
