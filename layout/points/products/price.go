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
	var stale []int32
	for j, radius := range v.kept.radius {
		if level[j] > radius {
			stale = append(stale, int32(j))
		}
	}
	if len(stale) == 0 {
		return nil, nil
	}
	p := &pricing{kept: &v.kept, level: level}
	p.pass = pass{gauge: &v.gauge, rows: v.allCandidates, columns: v.allClients}
	if 2*len(stale) > len(level) && v.Symmetric() {
		p.rows = v.allClients
		p.mirrored = true
	} else if len(stale) < len(level) {
		var err error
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

	found := make([][2][]pair, len(v.blocks))
	work := func(worker, slot int, at patch) { p.pricePatch(&v.blocks[worker], &found[worker], slot, at) }
	err := p.run(v.machine, work, func(batch []patch) { p.gather(batch, sums) })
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
	// Keeping one pair takes about as long as this many multiply-adds.
	const keepingWork = 10_000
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

// pricePatch finds a patch's new pairs, in both directions if the pass is mirrored, and sums their bids.
func (p *pricing) pricePatch(b *block, found *[2][]pair, slot int, at patch) {
	straight, turned := found[0][:0], found[1][:0]
	p.eachBlock(b, at, func(rowPanel, columnPanel int) {
		straight = p.appendPairs(straight, b, rowPanel, columnPanel, false)
		if p.mirrored && rowPanel != columnPanel {
			turned = p.appendPairs(turned, b, columnPanel, rowPanel, true)
		}
	})
	*found = [2][]pair{straight, turned}

	if p.outcomes[slot] == nil {
		p.outcomes[slot] = new([2]outcome)
	}
	for direction, clientBand := range []int{at.columnBand, at.rowBand} {
		o := &p.outcomes[slot][direction]
		*o = outcome{}
		if len(found[direction]) == 0 {
			continue
		}
		from, to := team.Part(len(p.columns.points), bandSize, clientBand)
		c := chunk{p.columns.points[from:to], found[direction]}
		c.addBids(p.level, p.weight, &o.sums)
		if p.keeping && p.kept.admit(len(c.pairs)) {
			o.chunk = chunk{c.clients, slices.Clone(c.pairs)}
		}
	}
}

// appendPairs appends a block's new pairs. The clients are its columns, or its rows if it is turned.
func (p *pricing) appendPairs(pairs []pair, b *block, candidatePanel, clientPanel int, turned bool) []pair {
	if len(b.marked) == 0 {
		return pairs
	}
	// Costs are not negative, so their bits order as they do, and one comparison tests a range.
	var lows, widths [kernels.Group]uint32
	for lane, j := range p.columns.pointsOf(clientPanel) {
		lows[lane] = math.Float32bits(p.kept.radius[j])
		widths[lane] = math.Float32bits(p.radius[j]) - lows[lane]
	}
	firstCandidate := candidatePanel % panelsPerBand * kernels.Group
	firstClient := clientPanel % panelsPerBand * kernels.Group
	count := len(pairs)
	pairs = slices.Grow(pairs, len(b.marked))[:count+len(b.marked)]
	for _, place := range b.marked {
		candidate, client := rowAndColumn(place)
		if turned {
			candidate, client = client, candidate
		}
		cost := b.costs[place]
		pairs[count] = pair{uint16(firstCandidate + candidate), uint16(firstClient + client), cost}
		if math.Float32bits(cost)-lows[client] < widths[client] {
			count++
		}
	}
	return pairs[:count]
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
	from, to := team.Part(len(sums), bandSize, band)
	for at, sum := range o.sums[:to-from] {
		sums[from+at] += sum
	}
	if o.chunk.pairs != nil {
		p.kept.bands[band] = append(p.kept.bands[band], o.chunk)
	}
}
