package products

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A survey is what a sample of the pairs shows.
type survey struct {
	// discount (t) is the share that is taken off every squared distance. A larger one lets
	// the part of the slack that does not grow with the distance be smaller.
	discount float64
	// distances holds, for each of a few clients, its distances to a sample of candidates, ascending.
	distances [][]float64
	// slack is that of a typical pair.
	slack float64
	// uncertain is the share of the pairs that need differences.
	uncertain float64
}

const (
	leastDiscount = 0x1p-20
	mostDiscount  = 0x1p-10
)

// takeSurvey measures from a few clients to one candidate in every kernels.Group, or more.
func (p *Packed) takeSurvey(set *kernels.Set) (s survey) {
	const leastSample = 256
	candidates := len(p.candidates.points)
	sampleSize := min(candidates, max(leastSample, candidates/kernels.Group))
	rows := p.packHere(set, p.clients.vectors, evenSample(len(p.clients.points), kernels.RowsAtOnce))
	columns := p.packHere(set, p.candidates.vectors, evenSample(candidates, sampleSize))

	s.distances = make([][]float64, len(rows.points))
	block := new(kernels.Block)
	for panel := range columns.count() {
		set.Products(rows.panel(0), columns.panel(panel), len(rows.points), block)
		for row, x := range rows.rounded {
			for lane, point := range columns.pointsOf(panel) {
				if p.Symmetric() && point == rows.points[row] && sampleSize > 1 {
					continue
				}
				y := columns.rounded[panel*kernels.Group+lane]
				twiceProduct := float64(2 * x.unit * y.unit * float64(block[row*kernels.Group+lane]))
				s.distances[row] = append(s.distances[row], math.Sqrt(max(0, x.squaredLength+y.squaredLength-twiceProduct)))
			}
		}
	}

	// The total slack at a distance is least where the discount is the error over that distance.
	var discounts []float64
	for row, distances := range s.distances {
		slices.Sort(distances)
		near := max(distances[len(distances)/128], math.SmallestNonzeroFloat64)
		discounts = append(discounts, 2*math.Sqrt(rows.rounded[row].squaredError)/near)
	}
	slices.Sort(discounts)
	s.discount = min(max(discounts[len(discounts)/2], leastDiscount), mostDiscount)

	var slacks []float64
	for row, distances := range s.distances {
		slack := 2 * slackOf(rows.rounded[row], s.discount, len(p.origin))
		slacks = append(slacks, slack)
		below, _ := slices.BinarySearch(distances, math.Sqrt(slack/mostSlack))
		s.uncertain += float64(below) / float64(len(distances)*len(s.distances))
	}
	slices.Sort(slacks)
	s.slack = slacks[len(slacks)/2]
	return s
}

// Shortfall estimates the share by which products understate the cost of k good centres.
func (s *survey) Shortfall(rule layout.Rule, k int) float64 {
	squares := 0.0
	for _, distances := range s.distances {
		near := distances[len(distances)/(2*k)]
		squares += near * near / float64(len(s.distances))
	}
	share := s.discount + min(s.slack/max(squares, math.SmallestNonzeroFloat64), mostSlack)
	switch {
	case rule.Roots():
		return share / 2
	case rule.Squares():
		return share * 2
	}
	return share
}

// UncertainShare estimates the share of all pairs whose cost must come from differences.
func (s *survey) UncertainShare() float64 { return s.uncertain }

// UnprunedShare estimates the share of all pairs that balls round the points would leave to
// a pricing pass for k centres. It assumes balls as small as they could be.
func (s *survey) UnprunedShare(k int) (share float64) {
	for _, distances := range s.distances {
		// A level reaches about two clusters' worth of points, and a ball about the
		// nearest one in the sample. A pair has a ball at each end.
		reach := distances[min(2*len(distances)/k, len(distances)-1)]
		within, _ := slices.BinarySearch(distances, reach+float64(2*distances[0]))
		share += float64(within+1) / float64((len(distances)+1)*len(s.distances))
	}
	return share
}
