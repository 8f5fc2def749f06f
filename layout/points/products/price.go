package products

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// bid is weight·[level − cost]⁺, without a branch to mispredict.
func bid(b bidder, cost float32) float64 {
	bits := math.Float32bits(b.level - cost)
	excess := math.Float32frombits(bits &^ uint32(int32(bits)>>31))
	return float64(float32(b.weight * excess))
}

// Price is part of layout.Costs. It computes only the rows of those clients whose levels have
// passed what was kept for them, and keeps a margin above the new levels if that fits.
func (v *view) Price(level, weight []float32, sums []float64) error {
	if err := v.kept.price(v.machine.Team, level, weight, sums); err != nil {
		return err
	}
	p, err := v.planPricing(level)
	if p == nil {
		return err
	}
	return p.addBids(v, weight, sums)
}

// keepBelow reports whether every pair that costs less than its client's radius is kept,
// after a pass for those that are missing if they are likely to fit.
func (v *view) keepBelow(radius []float32) (kept bool, err error) {
	p, err := v.planPricing(radius)
	if p == nil || !p.keeping {
		return p == nil && err == nil, err
	}
	err = p.addBids(v, make([]float32, len(radius)), make([]float64, len(v.candidates.points)))
	return err == nil && p.keeping, err
}

// planPricing returns a pass for the pairs below the levels that are not kept, or nil if there are none.
func (v *view) planPricing(level []float32) (*pricing, error) {
	o, err := v.ordered()
	if err != nil {
		return nil, err
	}
	var stale []int32
	for _, j := range o.clients.points {
		if level[j] > v.kept.radius[j] {
			stale = append(stale, j)
		}
	}
	if len(stale) == 0 {
		return nil, nil
	}
	p := &pricing{kept: &v.kept, level: level}
	p.pass = pass{gauge: &v.gauge, rows: o.candidates, columns: o.clients}
	if 2*len(stale) > len(level) && v.Symmetric() {
		p.rows = o.clients
		p.mirrored = true
	} else if len(stale) < len(level) {
		if p.columns, err = v.choose(v.clients, stale); err != nil {
			return nil, err
		}
	}
	p.planRadii(v, p.columns.points)
	return p, nil
}

// addBids makes the pass. It adds the new pairs' bids to sums, and keeps the pairs if they fit.
func (p *pricing) addBids(v *view, weight []float32, sums []float64) error {
	p.weight = weight
	p.outcomes = make([]*[2]outcome, patchesPerBatch)
	p.columns.setRadius(p.radius)
	defer p.columns.clearRadius()

	var err error
	if p.sieve, err = v.order.sifter.choose(&p.pass); err != nil {
		return err
	}
	found := make([][2]catch, len(v.blocks))
	work := func(worker, slot int, at patch) { p.pricePatch(&v.blocks[worker], &found[worker], slot, at) }
	err = p.run(v.machine, work, func(batch []patch) { p.gather(batch, sums) })
	if err != nil || p.kept.room() < 0 {
		p.kept.drop()
		p.keeping = false
	}
	if p.keeping {
		p.kept.radius = p.radius
	}
	return err
}

// A pricing is one pass over the pairs that are not kept yet.
type pricing struct {
	pass
	kept          *keptPairs
	level, weight []float32
	// The pass finds each client's pairs from its kept radius up to this one.
	radius  []float32
	keeping bool
	// outcomes has, for each slot, the patch's own outcome and that of its mirror image.
	outcomes []*[2]outcome
}

// An outcome is what a patch adds to one band of candidates.
type outcome struct {
	sums  [bandSize]float64
	chunk chunk
}

// planRadii chooses the widest margin above the levels whose pairs fit, and take less time
// to keep than a later pass would save. It counts the pairs of a sample of the clients.
func (p *pricing) planRadii(v *view, clients []int32) {
	margins := []float32{1, 1.01, 1.02, 1.03, 1.045, 1.06, 1.08, 1.11, 1.15, 1.2, 1.3, 1.5}
	shares := v.sharesBelow(clients, p.level, margins)
	pairs := float64(len(clients)) * float64(len(v.candidates.points))
	// A quarter of the room is left for the error of the sample, and for later passes.
	fitting := 0.75 * float64(p.kept.room()) / pairs
	// A wider margin spares some clients a second row of products. This weighs those against
	// the time to find, store and sum a kept pair.
	const keepingWork = 80_000
	worthwhile := float64(1.5*shares[0]) + float64(len(p.origin))/keepingWork

	p.keeping = shares[0] <= fitting
	margin := margins[0]
	for at, share := range shares {
		if share <= min(fitting, worthwhile) {
			margin = margins[at]
		}
	}
	p.radius = slices.Clone(p.kept.radius)
	for _, j := range clients {
		p.radius[j] = max(p.radius[j], p.level[j]*margin)
	}
}

// sharesBelow estimates, for each margin, the share of the clients' pairs that cost less than
// their level times the margin, and are not kept.
func (v *view) sharesBelow(clients []int32, level, margins []float32) []float64 {
	const mostPanels = 256
	var sample []int32
	for _, at := range evenSample(len(clients), kernels.Group) {
		sample = append(sample, clients[at])
	}
	sampled := v.operand(v.packHere(v.machine.Kernels, v.clients.vectors, sample))
	for lane, j := range sample {
		sampled.terms[0].Radius[lane] = max(level[j]*margins[len(margins)-1], aboveZero)
	}
	b, shares, pairs := &v.blocks[0], make([]float64, len(margins)), 0
	for _, panel := range evenSample(v.candidates.count(), min(mostPanels, team.Parts(v.candidates.count(), 4))) {
		b.measure(&v.gauge, v.allCandidates, int(panel), sampled, 0)
		pairs += len(sample) * len(v.candidates.pointsOf(int(panel)))
		for _, place := range b.marked {
			j, cost := sample[place%kernels.Group], b.costs[place]
			for at := len(margins) - 1; at >= 0 && cost < level[j]*margins[at] && cost >= v.kept.radius[j]; at-- {
				shares[at]++
			}
		}
	}
	for at := range shares {
		shares[at] /= float64(pairs)
	}
	return shares
}

// A catch is one worker's new pairs of a patch, in one direction.
type catch struct {
	pairs []pair
	// A cost is new if its bits, less its client's low, are below its width. Costs are not
	// negative, so their bits order as they do, and one comparison tests the range.
	windows [bandSize]struct{ low, width uint32 }
}

// begin empties a catch, for a band of clients.
func (c *catch) begin(p *pricing, clientBand int) {
	c.pairs = c.pairs[:0]
	for at, j := range p.clientsOf(clientBand) {
		c.windows[at].low = math.Float32bits(p.kept.radius[j])
		c.windows[at].width = math.Float32bits(p.radius[j]) - c.windows[at].low
	}
}

// add takes a block's new pairs. The clients are its columns, or its rows if it is turned.
func (c *catch) add(b *block, candidatePanel, clientPanel int, turned bool) {
	firstCandidate := candidatePanel % panelsPerBand * kernels.Group
	firstClient := clientPanel % panelsPerBand * kernels.Group
	count := len(c.pairs)
	pairs := slices.Grow(c.pairs, len(b.marked))[:count+len(b.marked)]
	for _, place := range b.marked {
		candidate, client := rowAndColumn(place)
		if turned {
			candidate, client = client, candidate
		}
		cost, window := b.costs[place], c.windows[firstClient+client]
		pairs[count] = newPair(firstCandidate+candidate, firstClient+client, cost)
		if math.Float32bits(cost)-window.low < window.width {
			count++
		}
	}
	c.pairs = pairs[:count]
}

func (p *pricing) clientsOf(band int) []int32 {
	from, to := team.Part(len(p.columns.points), bandSize, band)
	return p.columns.points[from:to]
}

// pricePatch finds a patch's new pairs, in both directions if the pass is mirrored, and sums their bids.
func (p *pricing) pricePatch(b *block, found *[2]catch, slot int, at patch) {
	straight, turned := &found[0], &found[1]
	straight.begin(p, at.columnBand)
	if p.mirrored {
		turned.begin(p, at.rowBand)
	}
	p.eachBlock(b, at, func(rowPanel, columnPanel int) {
		straight.add(b, rowPanel, columnPanel, false)
		if p.mirrored && rowPanel != columnPanel {
			turned.add(b, columnPanel, rowPanel, true)
		}
	})

	if p.outcomes[slot] == nil {
		p.outcomes[slot] = new([2]outcome)
	}
	for direction, clientBand := range []int{at.columnBand, at.rowBand} {
		o := &p.outcomes[slot][direction]
		*o = outcome{}
		if len(found[direction].pairs) == 0 {
			continue
		}
		c := chunk{p.clientsOf(clientBand), found[direction].pairs}
		c.addBids(p.level, p.weight, &o.sums)
		if p.keeping && p.kept.admit(len(c.pairs)) {
			o.chunk = chunk{c.clients, p.kept.shelf.hold(c.pairs)}
		}
	}
}

// gather adds a batch's outcomes in the order of its patches, which no thread decides.
func (p *pricing) gather(batch []patch, sums []float64) {
	for slot, at := range batch {
		p.add(&p.outcomes[slot][0], at.rowBand, sums)
		if p.mirrored {
			p.add(&p.outcomes[slot][1], at.columnBand, sums)
		}
	}
}

func (p *pricing) add(o *outcome, band int, sums []float64) {
	for at, i := range p.kept.candidatesOf(band) {
		sums[i] += o.sums[at]
	}
	if o.chunk.pairs != nil {
		p.kept.bands[band] = append(p.kept.bands[band], o.chunk)
	}
}
