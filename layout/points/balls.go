package points

import (
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A tier is balls that each hold the next size points.
type tier struct {
	size             int
	centers, grouped []float64
	radius           []float64
}

// newTier draws balls round points, which groups holds too.
func newTier(machine layout.Machine, p *Points, points, groups []float64, size int) tier {
	count := len(points) / p.Dims
	t := tier{size: size, radius: make([]float64, team.Parts(count, size))}
	t.centers = make([]float64, len(t.radius)*p.Dims)
	each := team.Parts(8*kernels.Run, size)
	machine.Team.Run(team.Parts(len(t.radius), each), func(_, task int) {
		first, last := team.Part(len(t.radius), each, task)
		norms := make([]float64, min(size, layout.RoundUpTo(count, kernels.Group)))
		for ball := first; ball < last; ball++ {
			from, to := team.Part(count, size, ball)
			center := t.center(p, ball)
			p.middle(points[from*p.Dims:to*p.Dims], center)
			p.norms(machine.Kernels, center, groups[from*p.Dims:], norms[:layout.RoundUpTo(to-from, kernels.Group)])
			t.radius[ball] = p.lengthOf(slices.Max(norms[:to-from]))
		}
	})
	t.grouped = p.grouped(t.centers)
	return t
}

func (t *tier) center(p *Points, ball int) []float64 { return t.centers[ball*p.Dims:][:p.Dims] }

// middle sets center to the points' mean, or to one of them where the metric counts coordinates.
func (p *Points) middle(points, center []float64) {
	count := len(points) / p.Dims
	if p.Scalar {
		copy(center, points[count/2*p.Dims:])
		return
	}
	for ; len(points) > 0; points = points[p.Dims:] {
		for d, x := range points[:p.Dims] {
			center[d] += x / float64(count)
		}
	}
}

// Balls let the triangle inequality rule out pairs of points, a group at a time. They
// never change, and solves share them.
type Balls struct {
	*Points         // in float64
	given   *Points // as NewBalls got them
	clients int
	groups  []float64 // the clients, for norms
	// tiers hold the clients: the first by groups, and each next one by groups of the last.
	tiers []tier
	// blocks hold the candidates by groups.
	blocks tier
}

// NewBalls draws the balls. They are true in any order of the points, and small in an Arrangement's.
func NewBalls(machine layout.Machine, given *Points) *Balls {
	p := given.widened()
	b := &Balls{Points: p, given: given, clients: p.Clients.Len(), groups: p.grouped(p.Clients.Doubles)}
	for size := kernels.Group; size == kernels.Group || size < b.clients; size *= kernels.Group {
		b.tiers = append(b.tiers, newTier(machine, p, p.Clients.Doubles, b.groups, size))
	}
	b.blocks = b.tiers[0]
	if p.Clients != p.Candidates {
		b.blocks = newTier(machine, p, p.Candidates.Doubles, p.grouped(p.Candidates.Doubles), kernels.Group)
	}
	return b
}

// extents give, for each ball of each tier, how far from its centre a pair can matter.
type extents [][]float64

// extents returns the extents within which a client can cost less than its limit.
func (b *Balls) extents(limits []float32, how *layout.Encoding) extents {
	all, reach := make(extents, len(b.tiers)), make([]float64, len(b.tiers[0].radius))
	for ball := range reach {
		from, to := team.Part(b.clients, kernels.Group, ball)
		highest := float32(0)
		for _, limit := range limits[from:to] {
			if limit > highest {
				highest = limit
			}
		}
		reach[ball] = b.lengthFor(highest, how)
	}
	for level, t := range b.tiers {
		all[level] = make([]float64, len(reach))
		for ball, radius := range t.radius {
			all[level][ball] = radius + reach[ball]
		}
		for ball := range team.Parts(len(reach), kernels.Group) {
			from, to := team.Part(len(reach), kernels.Group, ball)
			reach[ball] = slices.Max(reach[from:to])
		}
		reach = reach[:team.Parts(len(reach), kernels.Group)]
	}
	return all
}

// A sweep finds the groups of clients that matter to a ball of candidates.
type sweep struct {
	norms [8][kernels.Group]float64 // per tier
	found []int32
}

// find returns the groups, ascending, in a slice that the next call overwrites.
func (s *sweep) find(b *Balls, set *kernels.Set, within extents, center []float64, radius float64) []int32 {
	s.found = s.found[:0]
	s.descend(b, set, within, center, radius, len(b.tiers)-1, 0)
	return s.found
}

func (s *sweep) descend(b *Balls, set *kernels.Set, within extents, center []float64, radius float64, level, parent int) {
	from, to := team.Part(len(within[level]), kernels.Group, parent)
	norms := s.norms[level][:]
	b.norms(set, center, b.tiers[level].grouped[from*b.Dims:], norms)
	for at, extent := range within[level][from:to] {
		switch {
		case norms[at] > b.normWithin(extent+radius):
		case level == 0:
			s.found = append(s.found, int32(from+at))
		default:
			s.descend(b, set, within, center, radius, level-1, from+at)
		}
	}
}

// Share estimates the share of all pairs that a pricing pass computes for k centres.
func (b *Balls) Share(set *kernels.Set, k int) float64 {
	const samples = 16
	leaves, kept := &b.tiers[0], 0
	space := make([]float64, layout.RoundUpTo(len(leaves.radius), kernels.Group))
	for sample := range samples {
		block := (2*sample + 1) * len(b.blocks.radius) / (2 * samples)
		b.norms(set, b.blocks.center(b.Points, block), leaves.grouped, space)
		norms := space[:len(leaves.radius)]
		// A level reaches about two clusters' worth of clients.
		reach := b.lengthOf(slices.Sorted(slices.Values(norms))[min(2*len(norms)/k, len(norms)-1)])
		for ball, norm := range norms {
			if b.lengthOf(norm) <= reach+b.blocks.radius[block]+leaves.radius[ball] {
				kept++
			}
		}
	}
	return float64(kept) / float64(samples*len(leaves.radius))
}
