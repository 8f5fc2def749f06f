package exact

import (
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A pair is a cost that may get a bid. Its client and candidate are positions in a subproblem.
type pair struct {
	cost              int64
	client, candidate int32
}

// A subproblem is what a node leaves undecided: its free candidates, the clients that may still
// prefer one of them, and the costs near those clients' levels.
type subproblem struct {
	choice
	// clients are the undecided ones, and pairs their costs below ceiling.
	clients []int32
	pairs   []pair
	// floor is each undecided client's cheapest cost.
	floor []int64
	// ceiling is the highest level that pairs suffice for, for every client. Where clipped is
	// set, that is its cost at a centre or its reach, and the checker cuts a higher level down to it.
	ceiling []int64
	clipped []bool
	// base is what every set of the node pays: the floors, the decided clients and the opening costs.
	base int64

	// The rest is for the kernels. It is in float32 and in coarse units, and a client's costs
	// count from its floor. high is the ceiling, padded to whole vectors.
	lists         []kernels.List
	opening, high []float32

	position, counts, listClients []int32
	listCosts                     []float32
}

// coarse is the size of a unit in float32 sums, which keeps their squares in range.
const coarse = 0x1p-40

func toCoarse(amount int64) float32 { return float32(amount) * coarse }

// headroom is the share of its span by which a level may rise at one node. More would lengthen the lists.
const headroom = 0.25

// build sets the subproblem to a node's. Each level gets headroom of a share of its client's
// span, or of mostHeadroom if that is less.
func (s *subproblem) build(p *problem, n *node, share float64, mostHeadroom int64) {
	s.read(p.units, n.state)
	s.position = resized(s.position, len(n.state))
	for at, i := range s.free {
		s.position[i] = int32(at)
	}
	s.ceiling = resized(s.ceiling, len(p.rows))
	s.clipped = resized(s.clipped, len(p.rows))
	s.clients = s.clients[:0]
	s.floor = s.floor[:0]
	s.base = s.choice.opening
	pairs, count := s.pairs[:cap(s.pairs)], 0
	state, position := n.state, s.position
	for j, row := range p.rows {
		if len(pairs) < count+len(row) {
			pairs = append(pairs[:count], make([]pair, len(row))...)
			pairs = pairs[:cap(pairs)]
		}
		at := 0
		for state[row[at].candidate] == out {
			at++
		}
		floor := row[at].cost
		radius := max(n.level[j], floor) + min(int64(share*float64(p.span[j])), mostHeadroom)
		client, first := int32(len(s.clients)), count
		for ; row[at].cost <= radius && state[row[at].candidate] != in; at++ {
			e := row[at]
			pairs[count] = pair{e.cost, client, position[e.candidate]}
			count += oneIf(state[e.candidate] == free)
		}
		for state[row[at].candidate] == out {
			at++
		}
		s.ceiling[j] = row[at].cost
		s.clipped[j] = state[row[at].candidate] == in
		s.base = min(s.base+floor, mostTotal)
		if s.ceiling[j] == floor {
			count = first
			continue
		}
		s.clients = append(s.clients, int32(j))
		s.floor = append(s.floor, floor)
	}
	s.pairs = pairs[:count]
	s.high = resized(s.high, layout.RoundUpTo(len(s.clients)+1, kernels.Lanes))
	clear(s.high[len(s.clients):])
	for at, j := range s.clients {
		s.high[at] = toCoarse(s.ceiling[j] - s.floor[at])
	}
}

// buildLists sorts the pairs by candidate, into lists and opening.
func (s *subproblem) buildLists(u *units) {
	s.counts = resized(s.counts, len(s.free))
	clear(s.counts)
	for _, p := range s.pairs {
		s.counts[p.candidate]++
	}
	room := len(s.pairs) + kernels.ListLanes*(len(s.free)+1)
	clients, costs := resized(s.listClients, room), resized(s.listCosts, room)
	s.listClients, s.listCosts = clients, costs
	s.opening = resized(s.opening, len(s.free))
	s.lists = s.lists[:0]
	start := 0
	for at, count := range s.counts {
		end := start + int(count)
		s.lists = append(s.lists, kernels.List{Clients: clients[start:end], Costs: costs[start:end]})
		*(*[kernels.ListLanes]int32)(clients[end:]) = [kernels.ListLanes]int32{}
		*(*[kernels.ListLanes]float32)(costs[end:]) = listPadding
		s.opening[at] = toCoarse(u.opening[s.free[at]])
		s.counts[at] = int32(start) // from here on, where the list's next entry goes
		start = layout.RoundUpTo(end, kernels.ListLanes)
	}
	next, floor := s.counts, s.floor
	for _, p := range s.pairs {
		at := next[p.candidate]
		next[p.candidate]++
		clients[at] = p.client
		costs[at] = toCoarse(p.cost - floor[p.client])
	}
}

// value turns a bound in units into a float sum, which leaves out the base.
func (s *subproblem) value(bound int64) float64 { return float64(float64(bound-s.base) * coarse) }

// bound is the inverse of value.
func (s *subproblem) bound(value float64) int64 {
	if !(value > -mostTotal*coarse) {
		return 0
	}
	return s.base + int64(min(value/coarse, mostTotal))
}

var listPadding = [kernels.ListLanes]float32(layout.Filled(kernels.ListLanes, layout.Infinity))

// choose appends the free candidates that the bound counts: with opening costs those whose
// value is above the threshold, and otherwise as many of the best as there is room for.
func (s *subproblem) choose(chosen []int32, values, scratch []float32, threshold float32) []int32 {
	if s.priced {
		return appendAbove(chosen, values, threshold)
	}
	return largest(chosen, values, scratch, s.room)
}

// roundLevels moves each recorded level by a multiple of 2^shift, to near the wanted one.
func (s *subproblem) roundLevels(rounded, recorded, wanted []int64, shift int) {
	step := int64(1) << shift
	for j, level := range wanted {
		old, ceiling := recorded[j], s.ceiling[j]
		if s.clipped[j] && level >= ceiling {
			rounded[j] = old + max(ceiling-old+step-1, 0)>>shift<<shift
			continue
		}
		rounded[j] = old + (level-old+step/2)>>shift<<shift
		if !s.clipped[j] && rounded[j] > ceiling {
			rounded[j] -= step
		}
	}
}

// judge works out exactly what recorded levels prove. It reports false if their sum is past the
// checker's limit. used is scratch space.
func (s *subproblem) judge(v *verdict, u *units, recorded, used []int64) bool {
	var total int64
	for j, level := range recorded {
		total += min(max(level, 0), s.ceiling[j])
		if total > mostTotal {
			return false
		}
	}
	for at, j := range s.clients {
		used[at] = min(recorded[j], s.ceiling[j])
	}
	net := resized(v.net, len(s.free))
	for at, i := range s.free {
		net[at] = -u.opening[i]
	}
	for _, p := range s.pairs {
		net[p.candidate] += max(used[p.client]-p.cost, 0)
	}
	v.net = net
	v.judge(&s.choice, total)
	return true
}
