package check

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
)

// bidSums returns each candidate's bid sum, ρ = Σ weight·max(0, level − cost), and
// whether every cost that can be paid is a whole number.
func bidSums(ctx context.Context, p *Problem, settings Settings, dual []float64) (bids []float64, whole bool, err error) {
	c := &p.Costs
	pass := &bidPass{Costs: c, dual: dual, sums: make([]kahanSum, c.Candidates), indices: sequence(0, max(c.Clients, c.Candidates))}
	if c.Capped != nil {
		pass.caps = c.capsFor(dual)
	}
	boxed := newBidders(p, dual)
	inBoxes := boxed != nil && boxed.leaveFewPairs()
	switch {
	case inBoxes:
		err = pass.addByBox(ctx, settings, boxed)
	case c.Symmetric:
		err = pass.addEachPairOnce(ctx, settings)
	default:
		err = pass.addByCandidate(ctx, settings)
	}
	if err != nil {
		return nil, false, err
	}
	bids = make([]float64, c.Candidates)
	for candidate, s := range pass.sums {
		bids[candidate] = s.sum
	}
	whole = !pass.fractional.Load()
	if c.IsWhole != nil || whole && (inBoxes || c.Floors != nil || c.Capped != nil) { // the pass has not seen every exact cost
		whole, err = costsAreWhole(ctx, c, Settings{Threads: settings.Threads})
	}
	return bids, whole, err
}

// A bidPass adds up the bids at a dual. The order of each sum does not depend on the threads.
type bidPass struct {
	*Costs
	dual       []float64
	caps       []float64 // for each client, if the distances can be capped
	sums       []kahanSum
	indices    []int // 0, 1, 2 and so on, to cut blocks from
	fractional atomic.Bool
}

// tileSide points, even wide ones, stay in a core's cache while as many others go by.
const tileSide = 128

func (p *bidPass) addByCandidate(ctx context.Context, settings Settings) error {
	return InBlocks(ctx, settings, p.Candidates, func(from, to int) error {
		for clients := range slices.Chunk(p.indices[:p.Clients], tileSide) {
			if err := p.addTile(clients, p.indices[from:to], false); err != nil {
				return err
			}
		}
		return nil
	})
}

func (p *bidPass) addByBox(ctx context.Context, settings Settings, boxed *bidders) error {
	return boxed.eachCandidate(ctx, settings, func(candidate int, search *boxSearch) error {
		return search.run(holdsNoBid, func(clients []int) error {
			return p.addTile(clients, p.indices[candidate:candidate+1], false)
		})
	})
}

// addEachPairOnce lets one value serve both directions. The points are cut into blocks, which
// meet as in a round-robin tournament, so that no two tiles of a round add to the same sum.
func (p *bidPass) addEachPairOnce(ctx context.Context, settings Settings) error {
	side := min(tileSide, max(blockSize, p.Clients/32))
	blocks := slices.Collect(slices.Chunk(p.indices, side))
	rounds := len(blocks)
	for round := range rounds {
		part := settings.part(float64(round)/float64(rounds), float64(round+1)/float64(rounds))
		err := inParallel(ctx, part, len(blocks), func(block int) error {
			partner := (round - block + rounds) % rounds
			if partner < block {
				return nil
			}
			return p.addTile(blocks[block], blocks[partner], partner != block)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// addTile adds the bids of some clients for some candidates. If mirrored, it also adds the bids
// with the roles exchanged. It leaves out a pair whose floor shows that it holds no bid.
func (p *bidPass) addTile(clients, candidates []int, mirrored bool) error {
	if p.Capped != nil {
		p.addCappedTile(clients, candidates, mirrored)
		return nil
	}
	floors := floorTables.Get().(*floorTable)
	defer floorTables.Put(floors)
	floors.fill(&p.Distances, clients, candidates)
	var kept [tileSide]int
	for position, client := range clients {
		mayBid := candidates
		if row := floors.row(position); row != nil {
			mayBid = p.mayBid(client, candidates, row, mirrored, kept[:0])
		}
		for _, candidate := range mayBid {
			value := p.Value(client, candidate)
			if !(value >= 0) {
				return &DistanceError{client, candidate, value}
			}
			cost := p.cost(value)
			p.addBid(client, candidate, cost)
			if mirrored {
				p.addBid(candidate, client, cost)
			}
		}
	}
	return nil
}

// mayBid appends the candidates whose floors leave room for a bid. It overwrites the floors with their costs.
func (p *bidPass) mayBid(client int, candidates []int, floors []float64, mirrored bool, kept []int) []int {
	p.turnIntoCosts(floors)
	dual, level := p.dual, p.dual[client]
	for at, candidate := range candidates {
		if least := floors[at]; !(least >= level) || mirrored && !(least >= dual[candidate]) {
			kept = append(kept, candidate)
		}
	}
	return kept
}

func (p *bidPass) addBid(client, candidate int, cost float64) {
	weight := p.Weight(client)
	if weight > 0 && !p.fractional.Load() && hasFraction(cost) {
		p.fractional.Store(true)
	}
	if level := p.dual[client]; cost < level {
		p.sums[candidate].add(weight * (level - cost))
	}
}

// costsAreWhole reports whether every cost that can be paid is a whole number.
func costsAreWhole(ctx context.Context, c *Costs, settings Settings) (bool, error) {
	takesRoot := c.Squared && !c.PaySquares
	if c.Round != RoundNone || !takesRoot && c.Whole != nil && c.Whole() {
		return true, nil
	}
	errFraction := errors.New("found a fraction")
	err := inParallel(ctx, settings, c.Clients, func(client int) error {
		for candidate := range c.Candidates {
			if c.Weight(client) > 0 && !c.costIsWhole(client, candidate) {
				return errFraction
			}
		}
		return nil
	})
	if errors.Is(err, errFraction) {
		return false, nil
	}
	return err == nil, err
}

func (c *Costs) costIsWhole(client, candidate int) bool {
	if c.IsWhole != nil {
		return c.IsWhole(client, candidate)
	}
	return !hasFraction(c.cost(c.Value(client, candidate)))
}
