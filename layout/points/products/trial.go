package products

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/kernels"
)

// A pass tries sketches of each width on a sample of its blocks, and takes the meshes that leave
// least work. A sieve changes no result, so this choice may depend on the kernel set.

// The work of a pass's steps, in nanoseconds on a core like that of docs/performance.md.
const (
	productWork = 0.0095 // a coordinate of a pair in a block
	boundWork   = 0.15   // a pair in a block
	pairWork    = 0.04   // a coordinate of a pair on its own
	markWork    = 8      // a pair on its own
	sketchWork  = 2.5    // a number of a sketch
	lineWork    = 0.7    // a coordinate of a line
)

const blockPairs = kernels.Group * kernels.Group

// A trial is what a mesh of one width did to the sample.
type trial struct {
	width    int
	discount float64
	left     []int   // the pairs that it let through, for each block
	making   float64 // the work of the sketches that the pass lacks
}

// choose returns the sieve with which a pass takes least work, or nil if none saves any. The sifter may be nil.
func (s *sifter) choose(p *pass) (*sieve, error) {
	const leastWork = 4e7 // the trials take a few per cent of this
	blocks := float64(p.rows.count()) * float64(p.columns.count())
	if p.mirrored {
		blocks /= 2
	}
	if s == nil || blocks*s.blockWork(nil) < leastWork {
		return nil, nil
	}
	plan, err := s.plan(p, blocks)
	if plan == nil {
		return nil, err
	}
	return s.newSieve(p, plan)
}

// plan returns the best of these: no mesh, one, or a narrow one before that of all coordinates.
func (s *sifter) plan(p *pass, blocks float64) (best []trial, err error) {
	// The two counts have no common factor, which keeps the sample off the diagonal.
	rows, columns := s.sampleOf(p.rows, 8), s.sampleOf(p.columns, 13)
	plain := blocks * s.blockWork(nil)
	least, lining := 0.95*plain, s.lackingWork(p, 0)
	offer := func(plan ...trial) {
		work := float64(blocks*s.meanWork(plan)) + lining
		for _, t := range plan {
			work += t.making
		}
		if work < least {
			least, best = work, plan
		}
	}
	widths := sketchWidths(len(s.origin))
	whole, err := s.try(p, rows, columns, len(s.origin))
	if err != nil {
		return nil, err
	}
	offer(whole)
	for _, width := range widths[:len(widths)-1] {
		// Directions may come to nothing, so they get only a small part of the time.
		if blocks*s.blockWork([]trial{{width: width}}) >= least || s.findingWork(width) > 0.03*plain {
			break
		}
		narrow, err := s.try(p, rows, columns, width)
		if err != nil {
			return nil, err
		}
		offer(narrow)
		offer(narrow, whole)
	}
	return best, nil
}

// sampleOf returns up to count of an operand's panels, with their radii.
func (s *sifter) sampleOf(o operand, count int) operand {
	var chosen []int32
	var terms []kernels.Terms
	for _, panel := range evenSample(o.count(), min(count, o.count())) {
		chosen = append(chosen, o.pointsOf(int(panel))...)
		terms = append(terms, o.terms[panel])
	}
	return operand{s.packHere(s.machine.Kernels, o.vectors, chosen), terms}
}

// try runs a mesh on the samples of a pass's rows and columns.
func (s *sifter) try(p *pass, rows, columns operand, width int) (t trial, err error) {
	var m mesh
	if m.rows.sketch, err = s.sketchOf(rows.panels, width); err != nil {
		return t, err
	}
	if m.columns.sketch, err = s.sketchOf(columns.panels, width); err != nil {
		return t, err
	}
	t = trial{width: width, discount: s.coarseDiscount(columns, m.columns.sketch), making: s.lackingWork(p, width)}
	m.rows.terms = s.coarseTerms(rows, m.rows.sketch, t.discount)
	m.columns.terms = s.coarseTerms(columns, m.columns.sketch, t.discount)
	b := newBlock(s.machine.Kernels)
	for rowPanel := range rows.count() {
		for columnPanel := range columns.count() {
			b.sift(&s.routines, &m, rowPanel, columnPanel)
			t.left = append(t.left, len(b.marked))
		}
	}
	return t, nil
}

// coarseDiscount returns the discount that loses least for a typical client. As in the survey,
// that is two errors over the distance that matters.
func (g *gauge) coarseDiscount(clients operand, s *sketch) float64 {
	discounts := make([]float64, len(s.rounded))
	for at, point := range s.rounded {
		discounts[at] = 2 * math.Sqrt(point.squaredError*g.factor/g.markedBelow(&clients.terms[at/kernels.Group], at%kernels.Group))
	}
	slices.Sort(discounts)
	return min(max(discounts[len(discounts)/2], mostDiscount), 0.5)
}

// blockWork returns a block's work in the first mesh of a plan, or without a mesh if there is none.
func (s *sifter) blockWork(plan []trial) float64 {
	coordinates := float64(len(s.origin))
	if len(plan) > 0 {
		coordinates = s.routines.Work * float64(plan[0].width)
	}
	return float64(blockPairs * (float64(productWork*coordinates) + boundWork))
}

// pairWork returns the work of a pair that a mesh lets through.
func (s *sifter) pairWork() float64 {
	return float64(pairWork*s.routines.PairWork*float64(len(s.origin))) + markWork
}

// mostLeft returns mesh.most for a mesh that is followed by the rest of a plan.
func (s *sifter) mostLeft(rest []trial) int {
	const leftToo = 1.2 // the next step leaves some pairs too
	return min(int(leftToo*s.blockWork(rest)/s.pairWork()), mostSifted)
}

// meanWork returns the work of the sample's blocks under a plan.
func (s *sifter) meanWork(plan []trial) (mean float64) {
	for block := range plan[0].left {
		mean += s.workOn(block, plan) / float64(len(plan[0].left))
	}
	return mean
}

func (s *sifter) workOn(block int, plan []trial) float64 {
	switch {
	case len(plan) == 0:
		return s.blockWork(nil)
	case plan[0].left[block] <= s.mostLeft(plan[1:]):
		return s.blockWork(plan) + float64(float64(plan[0].left[block])*s.pairWork())
	}
	return s.blockWork(plan) + s.workOn(block, plan[1:])
}

// lackingWork returns the work of the sketches of a width that a pass lacks, or for width 0 of its lines.
func (s *sifter) lackingWork(p *pass, width int) (work float64) {
	dims := float64(len(s.origin))
	each := float64(sketchWork * float64(width))
	switch {
	case width == 0:
		each = lineWork * dims
	case width < len(s.origin):
		each += float64(productWork * dims * float64(width))
	}
	for _, side := range slices.Compact([]*panels{p.rows.panels, p.columns.panels}) {
		switch kept := s.stocks[side]; {
		case kept == nil:
			work += float64(each * float64(len(side.points)))
		case width == 0 && kept.lines == nil, width > 0 && kept.sketches[width] == nil:
			work += each * float64(len(side.points)) / s.sharing
		}
	}
	return work
}

// findingWork estimates the work of the directions that a width still needs.
func (s *sifter) findingWork(width int) float64 {
	found := 0
	if s.directions != nil {
		found = len(s.directions.found)
	}
	return directionWork(len(s.origin), width) - directionWork(len(s.origin), found)
}
