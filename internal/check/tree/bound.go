package tree

import "slices"

// useLevels works out the bound that the current levels give a node, and fixes the candidates
// whose other choice would lift that bound to the target.
func (w *walker) useLevels(n *node) error {
	total, err := w.collectBids(n)
	if err != nil {
		return err
	}
	// A candidate's net bid is its bid sum less its opening cost. One that is in has no bids.
	nets := w.nets[:0]
	centers := 0
	var opening int64
	for candidate, s := range n.state {
		switch s {
		case free:
			nets = append(nets, w.bids[candidate]-w.costs.opening[candidate])
		case in:
			centers++
			opening = min(opening+w.costs.opening[candidate], mostCost)
		}
	}
	w.nets = nets
	if centers+len(nets) == 0 { // an answer needs a centre
		n.bound = mostTotal
		return nil
	}

	// The formula is least for the chosen candidates. With opening costs, or room for all, those
	// are the ones with a positive net bid.
	chosen := nets
	var lastChosen, firstUnchosen int64
	k := w.costs.problem.K
	if room := k - centers; k > 0 && room < len(nets) {
		slices.Sort(nets)
		chosen = nets[len(nets)-room:]
		firstUnchosen = nets[len(nets)-room-1]
		lastChosen = 2 * mostTotal // with no room, no set has another centre
		if room > 0 {
			lastChosen = chosen[0]
		}
	}
	bound := total + opening
	for _, net := range chosen {
		bound -= max(net, 0)
		if bound < 0 {
			return nil
		}
	}
	n.bound = max(n.bound, bound)
	if bound >= w.target {
		return nil
	}
	for candidate, s := range n.state {
		if s != free {
			continue
		}
		net := w.bids[candidate] - w.costs.opening[candidate]
		ifIn := bound + lastChosen - net
		ifOut := bound + net - firstUnchosen
		if ifIn >= w.target {
			n.state[candidate] = out
			w.least = min(w.least, ifIn)
		} else if ifOut >= w.target {
			n.state[candidate] = in
			w.least = min(w.least, ifOut)
		}
	}
	return nil
}

// collectBids sets the bid sums of a node's free candidates, and returns the sum of the levels.
// A level counts as no less than 0, and no more than its client's reach or its cost at a centre that is in.
func (w *walker) collectBids(n *node) (total int64, err error) {
	if w.rows == nil {
		return w.collectFromInput(n)
	}
	bids, state := w.bids, n.state
	clear(bids)
	for client, row := range w.rows {
		level := min(max(w.level[client], 0), w.reach[client])
		bidFor := 0
		for bidFor < len(row) && row[bidFor].cost < level {
			if state[row[bidFor].candidate] == in {
				level = row[bidFor].cost
				break
			}
			bidFor++
		}
		total += level
		if total > mostTotal {
			return 0, errLevelsTooHigh
		}
		for _, e := range row[:bidFor] {
			bids[e.candidate] += level - e.cost
		}
	}
	return total, nil
}

// collectFromInput is collectBids before any reach is known.
func (w *walker) collectFromInput(n *node) (total int64, err error) {
	levels := make([]int64, len(w.level))
	for client, level := range w.level {
		levels[client] = min(max(level, 0), mostCost)
	}
	for candidate, s := range n.state {
		for client := 0; s == in && client < len(levels); client++ {
			cost, err := w.costs.at(client, candidate)
			if err != nil {
				return 0, err
			}
			levels[client] = min(levels[client], cost)
		}
	}
	for _, level := range levels {
		total += level
		if total > mostTotal {
			return 0, errLevelsTooHigh
		}
	}
	return total, w.costs.bidSums(w.bids, levels, n.state)
}
