package region

import "math"

// disturb makes one random change, which the descent then mends.
func (s *search) disturb() {
	const scatterPercent, nudgePercent = 30, 35
	c := s.drawCluster()
	kind := s.random.IntN(100)
	switch {
	case !s.movable || kind < scatterPercent:
		s.scatter(c)
	case s.AnyCount && kind%3 == 0:
		s.changeCount(c)
	case c.Fixed:
		s.scatter(c)
	case kind < scatterPercent+nudgePercent && len(c.members) > 0:
		s.relocate(c, s.drawSiteNear(c.members[s.random.IntN(len(c.members))]))
	default:
		s.relocate(c, s.drawSiteNear(s.drawCostlyClient()))
	}
	s.reinsert()
}

// drawCluster returns an open cluster. There always is one.
func (s *search) drawCluster() *cluster {
	for {
		if c := s.clusters[s.random.IntN(len(s.clusters))]; c.site >= 0 {
			return c
		}
	}
}

// drawCostlyClient returns the costliest of a few clients, or sometimes an unserved one.
func (s *search) drawCostlyClient() int32 {
	if waiting := s.unserved.members; len(waiting) > 0 && s.random.IntN(3) == 0 {
		return waiting[s.random.IntN(len(waiting))]
	}
	client := s.random.Int32N(int32(len(s.Demand)))
	highest := 0.0
	for range s.random.IntN(4) {
		if c := s.drawCluster(); len(c.members) > 0 {
			if j := c.members[s.random.IntN(len(c.members))]; c.Costs[j] > highest {
				client, highest = j, c.Costs[j]
			}
		}
	}
	return client
}

// drawSiteNear returns a site that is not open, most often a cheap one for the client, or closed.
func (s *search) drawSiteNear(client int32) int32 {
	for _, i := range s.nearSites[client] {
		if !s.isOpen[i] && s.random.IntN(3) > 0 {
			return i
		}
	}
	if i := s.random.Int32N(int32(len(s.Sites))); !s.isOpen[i] {
		return i
	}
	return closed
}

// relocate moves a centre and sets its clients loose.
func (s *search) relocate(c *cluster, site int32) {
	s.loosen(c)
	if site != closed {
		s.place(c, site)
	}
}

// changeCount closes a centre or opens one. Sometimes it also moves another, since one large
// centre may be worth two small ones.
func (s *search) changeCount(c *cluster) {
	var spare *cluster
	open := 0
	for _, other := range s.clusters {
		if other.site == closed {
			spare = other
		} else if other.site >= 0 {
			open++
		}
	}
	if open > 1 && !c.Fixed && s.random.IntN(2) == 0 {
		s.loosen(c)
		s.place(c, closed)
	} else if spare != nil {
		s.relocate(spare, s.drawSiteNear(s.drawCostlyClient()))
	}
	if other := s.drawCluster(); !other.Fixed && s.random.IntN(3) == 0 {
		s.relocate(other, s.drawSiteNear(s.drawCostlyClient()))
	}
}

// scatter pushes a few of a cluster's clients to their next best centres, whatever the loads.
func (s *search) scatter(c *cluster) {
	const drawsPerPush = 8
	s.touch(c)
	for range 1 + s.random.IntN(3) {
		if len(c.members) == 0 {
			return
		}
		// In a large cluster, only clients near the border are worth pushing.
		var client int32
		var to *cluster
		least := math.Inf(1)
		for range 1 + len(c.members)/drawsPerPush {
			j := c.members[s.random.IntN(len(c.members))]
			for _, other := range s.clusters {
				if other != c && s.takesPart(other) && (other.site >= 0 || s.random.IntN(4) == 0) {
					if extra := other.Costs[j] - c.Costs[j]; extra < least {
						client, to, least = j, other, extra
					}
				}
			}
			s.work += 2 * len(s.clusters)
		}
		if to == nil {
			return
		}
		s.move(client, c, to)
		// A higher fine there makes the neighbour pass the load on, along a chain.
		to.fine *= 4
		c = to
	}
}

func (s *search) loosen(c *cluster) {
	s.touch(c)
	s.loose = append(s.loose, c.members...)
	c.members = c.members[:0]
	c.load = 0
}

// reinsert gives each loose client, in random order, the cluster where cost and fine rise least.
func (s *search) reinsert() {
	s.random.Shuffle(len(s.loose), func(x, y int) { s.loose[x], s.loose[y] = s.loose[y], s.loose[x] })
	for _, j := range s.loose {
		best := s.unserved
		lowest := math.Inf(1)
		for _, c := range s.clusters {
			if s.takesPart(c) && (c.Costs[j] < lowest || c.load < c.Least) {
				if rise := c.Costs[j] + c.fineAt(c.load+c.demand[j]) - c.fineAt(c.load); rise < lowest {
					best, lowest = c, rise
				}
			}
		}
		s.add(best, j)
	}
	s.work += 3 * len(s.loose) * len(s.clusters)
	s.loose = s.loose[:0]
}
