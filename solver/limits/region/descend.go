package region

import "math"

// descend shifts and swaps clients, and moves centres, until nothing lowers cost plus fines.
func (s *search) descend() {
	// With fines that dwarf the costs, rounding could let moves cycle. This ends them.
	mostVisits := 64 * (len(s.clusters) + len(s.Demand))
	for visits := 0; len(s.queue) > 0; {
		for at := 0; at < len(s.queue); at++ {
			a := s.queue[at]
			a.awake = false
			visits++
			if !s.takesPart(a) || visits > mostVisits {
				continue
			}
			for _, b := range s.clusters {
				if b != a && !b.awake && s.takesPart(b) { // one that is awake meets a in its own turn
					s.exchange(a, b)
				}
			}
		}
		s.queue = s.queue[:0]
		for _, c := range s.touched {
			if c.changed && c.site >= 0 && !c.Fixed && visits <= mostVisits {
				s.recenter(c)
			}
			c.changed = false
		}
	}
}

func (s *search) takesPart(c *cluster) bool {
	return c.site >= 0 || c.site == noCenter && (s.Outliers > 0 || len(c.members) > 0)
}

// An offer is a client that might change clusters, and what it would pay more.
type offer struct {
	client int32
	extra  float64
}

// exchange makes the shifts between two clusters that pay, or else the swaps.
func (s *search) exchange(a, b *cluster) {
	s.work += len(a.members) + len(b.members) + 8
	fromA, fromB := leastExtra(a, b), leastExtra(b, a)
	relief := s.mostRelief(a) + s.mostRelief(b) - s.tiny
	if fromA >= relief && fromB >= relief && fromA+fromB >= relief {
		return
	}
	s.offers[0] = offersBelow(s.offers[0][:0], a, b, relief-min(fromB, 0))
	s.offers[1] = offersBelow(s.offers[1][:0], b, a, relief-min(fromA, 0))
	s.work += 2*(len(a.members)+len(b.members)) + 16
	shiftedOut := s.shift(a, b, s.offers[0])
	shiftedIn := s.shift(b, a, s.offers[1])
	if !shiftedOut && !shiftedIn {
		s.swap(a, b, relief)
	}
}

// mostRelief returns the most by which one move can lower a cluster's fine.
func (s *search) mostRelief(c *cluster) float64 {
	breach := c.breach(c.load)
	if breach > s.largestDemand {
		breach = s.largestDemand
	}
	return float64(c.fine * breach)
}

func leastExtra(from, to *cluster) float64 {
	least := math.Inf(1)
	here, there := from.Costs, to.Costs
	for _, j := range from.members {
		least = min(least, there[j]-here[j])
	}
	return least
}

func offersBelow(offers []offer, from, to *cluster, limit float64) []offer {
	for _, j := range from.members {
		if extra := to.Costs[j] - from.Costs[j]; extra < limit {
			offers = append(offers, offer{j, extra})
		}
	}
	return offers
}

// shift moves clients one way, the best first, while that pays. It spoils the offers if it moves any.
func (s *search) shift(from, to *cluster, offers []offer) (moved bool) {
	for {
		best := -1
		lowest := from.fineAt(from.load) + to.fineAt(to.load) - s.tiny
		for at, o := range offers {
			total := o.extra + from.fineAt(from.load-from.demand[o.client]) + to.fineAt(to.load+to.demand[o.client])
			if total < lowest {
				best, lowest = at, total
			}
		}
		s.work += 3 * len(offers)
		if best < 0 {
			return moved
		}
		s.move(offers[best].client, from, to)
		offers[best] = offers[len(offers)-1]
		offers = offers[:len(offers)-1]
		moved = true
	}
}

// swap makes the best swap among the offers, if it pays.
func (s *search) swap(a, b *cluster, relief float64) {
	if s.demandsAreEqual { // no swap changes a load, so only the cheapest offers matter
		s.offers[0] = cheapestOf(s.offers[0])
		s.offers[1] = cheapestOf(s.offers[1])
	}
	var out, in int32 = -1, -1
	lowest := a.fineAt(a.load) + b.fineAt(b.load) - s.tiny
	for _, x := range s.offers[0] {
		loadA, loadB := a.load-a.demand[x.client], b.load+b.demand[x.client]
		for _, y := range s.offers[1] {
			extra := x.extra + y.extra
			if extra >= relief || extra >= lowest {
				continue
			}
			total := extra + a.fineAt(loadA+a.demand[y.client]) + b.fineAt(loadB-b.demand[y.client])
			if total < lowest {
				out, in, lowest = x.client, y.client, total
			}
		}
	}
	s.work += 2 * len(s.offers[0]) * len(s.offers[1])
	if out >= 0 {
		s.move(out, a, b)
		s.move(in, b, a)
	}
}

// cheapestOf cuts offers down to the first that is cheapest, if there is any.
func cheapestOf(offers []offer) []offer {
	for _, o := range offers {
		if o.extra < offers[0].extra {
			offers[0] = o
		}
	}
	return offers[:min(len(offers), 1)]
}

func (s *search) move(client int32, from, to *cluster) {
	s.remove(from, client)
	s.add(to, client)
	s.work += 16
}

// recenter moves a centre to the nearby site that serves its members best.
func (s *search) recenter(c *cluster) {
	for {
		best := c.site
		lowest := sumAt(c.Costs, c.members) + c.Opening + c.fineAt(c.load) - s.tiny
		near := s.nearSites[s.nearClient[c.site]]
		for _, i := range near {
			if s.isOpen[i] {
				continue
			}
			site := &s.Sites[i]
			total := sumAt(site.Costs, c.members) + site.Opening
			if total >= lowest {
				continue
			}
			total += float64(c.fine * max(c.load-site.Most, site.Least-c.load, 0))
			if total < lowest {
				best, lowest = i, total
			}
		}
		s.work += len(near) * (len(c.members) + 4)
		if best == c.site {
			return
		}
		s.place(c, best)
	}
}
