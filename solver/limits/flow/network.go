package flow

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/heap"
	"github.com/dualfit/dualfit/internal/machine/team"
)

// A network has a node for each centre, and one more, the drain. Each centre passes a load within
// its limits to the drain, and what it holds beyond that is its excess. Successive shortest
// paths carry the excess to the nodes that are short.
type network struct {
	*Flow
	nodes []node
	drain int32

	queue            heap.Heap[int32] // nodes by their distances
	reached, settled []int32
	// widenings counts down how often clients may still look for centres beyond their links.
	widenings int
}

type node struct {
	price, drained, excess float64
	// clients began here. Their ways out become arcs when the node is first searched.
	clients []int32
	arcs    []arc

	// The last search came here from parent, by move, at this distance.
	distance float64
	parent   int32
	move     move
	done     bool
}

// An arc holds the clients that could move to another centre, by extra cost per unit of demand.
type arc struct {
	to   int32
	ways heap.Heap[move]
}

// A move takes a client from one of its links to another.
type move struct {
	client   int32
	from, to uint8
}

// A way is a move and its extra cost per unit of demand.
type way = heap.Entry[move]

func newNetwork(f *Flow) *network {
	centers := len(f.Most)
	n := &network{Flow: f, nodes: make([]node, centers+1), drain: int32(centers), widenings: 20 + 2*centers}
	drain := &n.nodes[centers]
	for j, label := range f.Labels {
		if label >= 0 && f.Demand[j] > 0 {
			f.linksOf(int32(j))[0].amount = f.Demand[j]
			n.nodes[label].clients = append(n.nodes[label].clients, int32(j))
			n.nodes[label].excess += f.Demand[j]
			drain.excess -= f.Demand[j]
		}
	}
	for c := range centers {
		v := &n.nodes[c]
		v.price = f.Price[c]
		switch {
		case v.price > 0:
			v.drained = f.Most[c]
		case v.price < 0:
			v.drained = f.Least[c]
		default:
			v.drained = min(max(v.excess, f.Least[c]), f.Most[c])
		}
		v.excess -= v.drained
		drain.excess += v.drained
	}
	for v := range n.nodes {
		n.nodes[v].distance = math.Inf(1)
	}
	return n
}

// balance moves all the excess that can be moved.
func (n *network) balance() error {
	// Paths may carry ever smaller parts of clients. This many are far more than a flow needs.
	paths := 1000 + 20*len(n.Demand)
	n.Excess = 0
	for source := range int32(len(n.nodes)) {
		widened := false // since the last path
		for n.nodes[source].excess > 0 && paths > 0 {
			if n.workers.Stopped() {
				return team.ErrStopped
			}
			paths--
			if sink := n.search(source); sink >= 0 {
				n.augment(source, sink)
				widened = false
			} else if widened && n.widen(true) || n.widen(false) {
				widened = true
			} else {
				break
			}
		}
		n.Excess += max(n.nodes[source].excess, 0)
	}
	for c := range n.Price {
		v := &n.nodes[c]
		n.Price[c] = v.price - n.nodes[n.drain].price
		if v.drained < n.Most[c] { // rounding must not leave a price on a centre with room
			n.Price[c] = min(n.Price[c], 0)
		}
		if v.drained > n.Least[c] {
			n.Price[c] = max(n.Price[c], 0)
		}
	}
	return nil
}

// search is Dijkstra's. It returns the nearest node that is short, or −1, and raises the prices
// on the way so that the path to it costs nothing.
func (n *network) search(source int32) (sink int32) {
	for _, v := range n.reached {
		n.nodes[v].distance, n.nodes[v].done = math.Inf(1), false
	}
	n.reached, n.settled, n.queue = append(n.reached[:0], source), n.settled[:0], n.queue[:0]
	n.nodes[source].distance = 0
	n.queue.Push(heap.Entry[int32]{Value: source})
	for len(n.queue) > 0 {
		at := n.queue.Pop().Value
		v := &n.nodes[at]
		if v.done {
			continue
		}
		if v.excess < 0 {
			for _, u := range n.settled {
				n.nodes[u].price += v.distance - n.nodes[u].distance
			}
			return at
		}
		v.done = true
		n.settled = append(n.settled, at)
		n.leave(at)
	}
	return -1
}

// leave tries every step from a node.
func (n *network) leave(from int32) {
	if from == n.drain {
		for c := range n.drain {
			if n.nodes[c].drained > n.Least[c] {
				n.relax(from, c, way{})
			}
		}
		n.Work += len(n.nodes) / 2
		return
	}
	v := &n.nodes[from]
	if v.drained < n.Most[from] {
		n.relax(from, n.drain, way{})
	}
	for _, j := range v.clients {
		n.addWays(j, 0)
	}
	v.clients = nil
	for at := range v.arcs {
		a := &v.arcs[at]
		// A way that has closed can only make the arc look shorter, so most need no check.
		if to := &n.nodes[a.to]; to.done || len(a.ways) == 0 || v.distance+a.ways[0].Key+to.price-v.price >= to.distance {
			continue
		}
		for len(a.ways) > 0 && !n.isOpen(a.ways[0].Value, from, a.to) {
			a.ways.Pop()
		}
		if len(a.ways) > 0 {
			n.relax(from, a.to, a.ways[0])
		}
	}
	n.Work += len(v.arcs)
}

// isOpen reports whether a move's client is still where the move begins.
func (n *network) isOpen(m move, from, to int32) bool {
	links := n.linksOf(m.client)
	return links[m.from].amount > 0 && links[m.from].center == from && links[m.to].center == to
}

func (n *network) relax(from, to int32, by way) {
	u, v := &n.nodes[from], &n.nodes[to]
	distance := u.distance + max(0, by.Key+v.price-u.price)
	if distance < v.distance && !v.done {
		if math.IsInf(v.distance, 1) {
			n.reached = append(n.reached, to)
		}
		v.distance, v.parent, v.move = distance, from, by.Value
		n.queue.Push(heap.Entry[int32]{Key: distance, Value: to})
	}
}

// addWays notes that a client could go from one of its links to each of the others.
func (n *network) addWays(client int32, from int) {
	for to, l := range n.linksOf(client) {
		if to != from && l.center >= 0 {
			n.addWay(client, from, to)
		}
	}
	n.Work += 2 * n.width
}

func (n *network) addWay(client int32, from, to int) {
	links := n.linksOf(client)
	v := &n.nodes[links[from].center]
	at := 0
	for at < len(v.arcs) && v.arcs[at].to != links[to].center {
		at++
	}
	if at == len(v.arcs) {
		v.arcs = append(v.arcs, arc{to: links[to].center})
	}
	v.arcs[at].ways.Push(way{Key: (links[to].cost - links[from].cost) / n.Demand[client], Value: move{client, uint8(from), uint8(to)}})
}

// augment carries as much as it can along the path that search found.
func (n *network) augment(source, sink int32) {
	amount := min(n.nodes[source].excess, -n.nodes[sink].excess)
	for at := sink; at != source; at = n.nodes[at].parent {
		switch v := &n.nodes[at]; {
		case at == n.drain:
			amount = min(amount, n.Most[v.parent]-n.nodes[v.parent].drained)
		case v.parent == n.drain:
			amount = min(amount, v.drained-n.Least[at])
		default:
			amount = min(amount, n.linksOf(v.move.client)[v.move.from].amount)
		}
	}
	for at := sink; at != source; at = n.nodes[at].parent {
		switch v := &n.nodes[at]; {
		case at == n.drain:
			n.nodes[v.parent].drained += amount
		case v.parent == n.drain:
			v.drained -= amount
		default:
			links := n.linksOf(v.move.client)
			if links[v.move.to].amount == 0 {
				n.addWays(v.move.client, int(v.move.to))
			}
			links[v.move.from].amount -= amount
			links[v.move.to].amount += amount
		}
	}
	n.nodes[source].excess -= amount
	n.nodes[sink].excess += amount
}

// widen follows a search that found no way out of the centres that it reached. Each of their
// clients trades its dearest idle link for its cheapest centre outside. It reports whether any did.
// With onlyRoomy, which is for when that has not helped, it looks only at centres that can take more.
func (n *network) widen(onlyRoomy bool) (widened bool) {
	var outside []int32
	for c := range n.drain {
		if v := &n.nodes[c]; !v.done && (!onlyRoomy || v.excess < 0 || v.drained < n.Most[c]) {
			outside = append(outside, c)
		}
	}
	if len(outside) == 0 || n.widenings == 0 {
		return false
	}
	n.widenings--
	priced := func(client int32, l link) float64 {
		if l.center < 0 {
			return math.Inf(1)
		}
		return l.cost + float64(n.nodes[l.center].price*n.Demand[client])
	}
	for j := range int32(len(n.Demand)) {
		links := n.linksOf(j)
		from := slices.IndexFunc(links, func(l link) bool { return l.amount > 0 && n.nodes[l.center].done })
		if from < 0 || j%256 == 0 && n.workers.Stopped() {
			continue
		}
		idle := -1
		for at, l := range links {
			if l.amount == 0 && (idle < 0 || priced(j, l) > priced(j, links[idle])) {
				idle = at
			}
		}
		best := link{center: -1}
		for _, c := range outside {
			l := link{cost: n.Cost(int(j), int(c)), center: c}
			if n.Demand[j] <= n.Most[c] && priced(j, l) < priced(j, best) {
				best = l
			}
		}
		n.Work += len(outside)
		if idle >= 0 && best.center >= 0 {
			links[idle] = best
			n.addWay(j, from, idle)
			widened = true
		}
	}
	return widened
}
