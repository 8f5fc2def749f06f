package exact

// A status says what a node has decided about a candidate.
type status uint8

const (
	free status = iota
	in
	out
)

// A node stands for the sets of at most k centres that hold every candidate that is in, and none
// that is out.
type node struct {
	// state has one more entry than there are candidates: see [row].
	state []status
	// bound holds for every one of those sets.
	bound int64
	// level and usage are where the node's ascent starts: a number per client and per candidate.
	level []int64
	usage []float32
	// price is where the sweeper's price starts.
	price float64
	// promise is what probes last made of a branch on each candidate, or 0. Only a careful search has it.
	promise []float32
	// expected is the bound that the node is likely to reach. Nodes with a low one are grown first.
	expected int64
	// number names a postponed node in the proof file.
	number int64
}

func (n *node) copyFrom(other *node) {
	n.state = append(n.state[:0], other.state...)
	n.level = append(n.level[:0], other.level...)
	n.usage = append(n.usage[:0], other.usage...)
	n.bound = other.bound
	n.expected = other.expected
	n.price = other.price
	n.promise = append(n.promise[:0], other.promise...)
}

func (n *node) clone() *node {
	clone := new(node)
	clone.copyFrom(n)
	return clone
}

// bytes returns the memory that a node takes.
func (n *node) bytes() int64 {
	return int64(128 + len(n.state) + 8*len(n.level) + 4*len(n.usage) + 4*len(n.promise))
}

// A choice lists a node's free candidates, and says what those that are in have settled.
type choice struct {
	free []int32
	// centers are the candidates that are in, and opening is what they cost.
	centers []int32
	opening int64
	// priced says that centres have opening costs. If not, room more of them may open.
	priced bool
	room   int
}

func (c *choice) read(u *units, state []status) {
	c.free = resized(c.free, len(u.opening))
	c.centers = c.centers[:0]
	c.opening = 0
	count := 0
	for i, s := range state[:len(u.opening)] {
		c.free[count] = int32(i)
		count += oneIf(s == free)
		if s == in {
			c.centers = append(c.centers, int32(i))
			c.opening = min(c.opening+u.opening[i], mostCost)
		}
	}
	c.free = c.free[:count]
	c.priced = u.task.K == 0
	c.room = u.task.K - len(c.centers)
}

// A verdict is what one set of levels proves about a node, in exact arithmetic. The checker
// works out the same numbers.
type verdict struct {
	bound int64
	// net is each free candidate's bid sum less its opening cost.
	net []int64
	// A candidate that is forced in displaces the net bid lastChosen, and one that is forced
	// out makes way for firstUnchosen.
	lastChosen, firstUnchosen int64

	scratch []int64
}

// judge sets the bound from net and the sum of the levels.
func (v *verdict) judge(c *choice, total int64) {
	v.lastChosen = 0
	v.firstUnchosen = 0
	v.bound = total + c.opening
	if len(c.free) == 0 && len(c.centers) == 0 {
		v.bound = mostTotal
		return
	}
	if !c.priced && c.room < len(c.free) {
		v.scratch = append(v.scratch[:0], v.net...)
		v.firstUnchosen = nthLargest(v.scratch, c.room+1)
		v.lastChosen = 2 * mostTotal
		if c.room > 0 {
			v.lastChosen = nthLargest(v.scratch, c.room)
		}
	}
	chosen := 0
	for _, net := range v.net {
		if net > v.firstUnchosen {
			v.bound = max(v.bound-net, -mostTotal)
			chosen++
		}
	}
	for ; !c.priced && chosen < min(c.room, len(c.free)); chosen++ {
		v.bound = max(v.bound-v.firstUnchosen, -mostTotal)
	}
}

// clearTarget returns a target, at or above the given one, that no fixing's bound comes within a
// margin of. The checker then makes the same fixings, even if its costs differ in their last bits.
func (v *verdict) clearTarget(target, margin int64) int64 {
	for moved := margin > 0 && v.bound >= 0 && v.bound < target; moved; {
		moved = false
		for _, net := range v.net {
			bound := v.bound + max(v.lastChosen-net, net-v.firstUnchosen)
			if bound > target-margin && bound < target+margin {
				target = bound + margin
				moved = true
			}
		}
	}
	return target
}

// apply raises the node's bound, and fixes each candidate whose other choice has a bound at or
// past the target. It returns how many it fixed, and the least bound of what it thus dropped.
func (v *verdict) apply(n *node, c *choice, target int64) (fixed int, dropped int64) {
	n.bound = max(n.bound, v.bound)
	dropped = mostTotal
	if v.bound < 0 || v.bound >= target {
		return 0, dropped
	}
	for at, net := range v.net {
		ifIn := v.bound + v.lastChosen - net
		ifOut := v.bound + net - v.firstUnchosen
		switch {
		case ifIn >= target:
			n.state[c.free[at]] = out
			dropped = min(dropped, ifIn)
			fixed++
		case ifOut >= target:
			n.state[c.free[at]] = in
			dropped = min(dropped, ifOut)
			fixed++
		}
	}
	return fixed, dropped
}
