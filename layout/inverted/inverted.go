// Package inverted computes Euclidean and cosine distances between sparse points. It holds the clients
// by column, so a candidate's dot products cost only the cells that it shares with them.
//
// A squared distance is the two squared lengths less twice the product. Between near points most of
// that cancels, so those are measured again from their differences.
//
// It is an implementation detail of package dualfit and may change.
package inverted

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/dots"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/runs"
)

// points are the clients and the candidates, which may be one and the same.
type points struct {
	clients, candidates *metric.Sparse
	// These are the squared lengths.
	clientSquares, candidateSquares []float64
	// cosine says that the points have length 1. A value is then half of the squared distance, so the squares are ½.
	cosine bool
	// exact says that the cells are whole numbers, and so small that no sum is rounded.
	exact bool
	// A gap is trusted if at least one part in mostLoss of the squared lengths is left.
	mostLoss int
	panelOf  func(client int) *panel
}

// Euclidean returns the squared distances between points, whose [metric.SquaresFit].
func Euclidean(clients, candidates *metric.Sparse) *layout.Input {
	p := newPoints(clients, candidates, false)
	p.exact = p.largestSquare() < 1<<50 && isWhole(clients) && isWhole(candidates)
	return p.input()
}

// Cosine returns the cosine distances between points of length 1.
func Cosine(clients, candidates *metric.Sparse) *layout.Input {
	return newPoints(clients, candidates, true).input()
}

func newPoints(clients, candidates *metric.Sparse, cosine bool) *points {
	// Long points may lose less, so that their error stays far below the gap of an optimal answer.
	const mostTerms, least, most = 1 << 16, 4, 64
	p := &points{cosine: cosine, mostLoss: min(max(mostTerms/max(1, clients.Longest(), candidates.Longest()), least), most)}
	p.clients, p.candidates = Narrowed(clients, candidates)
	p.clientSquares, p.candidateSquares = p.squares(clients), p.squares(candidates)
	p.panelOf = InPanels(p.clients, newPanel)
	return p
}

func (p *points) input() *layout.Input {
	in := p.source().Input(p.clients.Len(), p.candidates.Len())
	in.Squared = !p.cosine
	in.Error = p.error()
	return in
}

// Rows is that of [layout.Picker].
func (p *points) Rows() (clients, candidates layout.Rows) { return p.clients, p.candidates }

// Pick is that of [layout.Picker].
func (p *points) Pick(clients, candidates []int32) *layout.Input {
	someClients, someCandidates := runs.PickBoth(p.clients, p.candidates, clients, candidates, (*metric.Sparse).Pick)
	picked := newPoints(someClients, someCandidates, p.cosine)
	picked.exact, picked.mostLoss = p.exact, p.mostLoss
	return picked.input()
}

func (p *points) squares(of *metric.Sparse) []float64 {
	squares := make([]float64, of.Len())
	if p.cosine {
		return layout.Fill(squares, 0.5)
	}
	for point := range squares {
		for _, x := range of.ValuesOf(point) {
			squares[point] += float64(x * x)
		}
	}
	return squares
}

func (p *points) largestSquare() float64 {
	return max(slices.Max(p.clientSquares), slices.Max(p.candidateSquares))
}

func isWhole(points *metric.Sparse) bool {
	return !slices.ContainsFunc(points.Values, func(x float64) bool { return x != math.Floor(x) })
}

// error counts what cancels as further terms. With t cells in a point and u = 2⁻⁵³, the squared
// lengths together are off by (t + 1)·u of themselves, or (t + 4)·u if they were made 1, and twice the
// product by t·u of them. So a gap that is trusted is off by at most mostLoss·(t + 3)·2u of itself.
func (p *points) error() layout.Error {
	longest := max(p.clients.Longest(), p.candidates.Longest())
	switch {
	case p.exact:
		return layout.Error{Terms: 1}
	case p.cosine:
		return layout.Error{Terms: p.mostLoss * (longest + 3), Absolute: metric.CosineError, HidesFractions: true}
	}
	return layout.Error{Terms: p.mostLoss * (longest + 3), HidesFractions: true}
}

// source counts the work from the cells that a pair shares on average.
func (p *points) source() *runs.Source {
	holders := make([]int32, p.clients.Dims)
	for _, column := range p.clients.Columns {
		holders[column]++
	}
	visits := 0 // in a full column, the kernel takes fullFrom clients in the time of one visit
	for _, column := range p.candidates.Columns {
		visits += min(int(holders[column]), p.clients.Len()/fullFrom+1)
	}
	clients, candidates := float64(p.clients.Len()), float64(p.candidates.Len())
	clientCells, candidateCells := float64(len(p.clients.Columns))/clients, float64(len(p.candidates.Columns))/candidates
	return &runs.Source{
		Index:     p,
		Work:      layout.Work{Pair: 20 + float64(3*(clientCells+candidateCells)), Block: 0.5 + float64(2*float64(visits))/clients/candidates},
		StartWork: 30 + float64(20*candidateCells),
		Symmetric: p.clients == p.candidates,
	}
}

// IsWhole is that of [layout.Source].
func (p *points) IsWhole(rule layout.Rule) bool {
	return p.exact && (rule.Rounds() || !rule.Roots()) && rule.Cost(4*p.largestSquare()) <= math.MaxInt32
}

// doubtfulShare is that of [dots.IsDoubtful].
func (p *points) doubtfulShare() float64 {
	if p.exact {
		return 0
	}
	return 1 / float64(p.mostLoss)
}

// productFactor is that of [dots.Gap].
func (p *points) productFactor() float64 {
	if p.cosine {
		return 1
	}
	return 2
}

// Value measures one pair.
func (p *points) Value(client, candidate int) float64 {
	product := p.clients.Product(client, p.candidates, candidate)
	gap := dots.Gap(product, p.productFactor(), p.clientSquares[client], p.candidateSquares[candidate])
	return p.settle(gap, client, candidate)
}

// settle turns a pair's gap into its value.
func (p *points) settle(gap float64, client, candidate int) float64 {
	if !dots.IsDoubtful(gap, p.clientSquares[client], p.candidateSquares[candidate], p.doubtfulShare()) {
		return gap
	}
	squared := p.clients.SquaredDistance(client, p.candidates, candidate)
	if p.cosine {
		return metric.CosineFromChord(squared)
	}
	return squared
}

// Run is that of [runs.Index].
func (p *points) Run(set *kernels.Set, first, candidate int, values []float64) {
	routines := dots.For(set)
	p.panelOf(first).multiply(routines, first, p.candidates.ColumnsOf(candidate), p.candidates.ValuesOf(candidate), values)
	// Short parts keep one doubtful gap from slowing many others.
	const partLength = 128
	for from := 0; from < len(values); from += partLength {
		part := values[from:min(from+partLength, len(values))]
		if routines.Gaps(part, p.productFactor(), p.clientSquares[first+from:], p.candidateSquares[candidate], p.doubtfulShare()) {
			for at, gap := range part {
				part[at] = p.settle(gap, first+from+at, candidate)
			}
		}
	}
}
