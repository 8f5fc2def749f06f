package region

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A cluster's site is a position in Problem.Sites, or one of these.
const (
	closed   = -1 // a spare cluster, where the number of centres may change
	noCenter = -2 // the unserved clients
)

// A state is what undoing a trial restores of a cluster.
type state struct {
	Site
	site       int32
	members    []int32
	load, paid float64
}

// A cluster is a centre and its clients. The unserved clients form one too: they pay
// nothing there, and each counts the same against its capacity.
type cluster struct {
	state
	demand []float64
	// fine is charged for each unit by which the load breaks a limit.
	fine float64

	saved state
	// touched says that saved holds the state before this trial, awake that the cluster is
	// in the queue, and changed that its centre may no longer be the best for its members.
	touched, awake, changed bool
}

func (c *cluster) breach(load float64) float64 {
	if load > c.Most {
		return load - c.Most
	}
	if load < c.Least {
		return c.Least - load
	}
	return 0
}

func (c *cluster) fineAt(load float64) float64 { return float64(c.fine * c.breach(load)) }

// A search is an answer that trials change.
type search struct {
	*Problem
	random   *rand.Rand
	clusters []*cluster // the unserved come first
	unserved *cluster
	isOpen   []bool // per site
	movable  bool   // some site is not fixed

	// nearSites holds each client's cheapest sites, and nearClient each site's cheapest client.
	nearSites  [][]int32
	nearClient []int32

	typicalCost, typicalDemand, largestDemand float64
	demandsAreEqual                           bool
	// tiny is the least saving that counts, so that rounding cannot make moves cycle.
	tiny float64
	work int

	queue, touched []*cluster
	offers         [2][]offer
	loose          []int32
}

func newSearch(p *Problem, start Answer, random *rand.Rand) *search {
	const spareClusters = 6
	clients := len(p.Demand)
	s := &search{Problem: p, random: random, isOpen: make([]bool, len(p.Sites))}
	s.movable = slices.ContainsFunc(p.Sites, func(site Site) bool { return !site.Fixed })
	s.measureDemand()

	s.unserved = &cluster{demand: slices.Repeat([]float64{s.typicalDemand}, clients)}
	s.unserved.site = noCenter
	s.unserved.Site = Site{Costs: make([]float64, clients), Most: float64(p.Outliers) * s.typicalDemand, Fixed: true}
	s.clusters = []*cluster{s.unserved}
	for _, j := range start.Unserved {
		s.add(s.unserved, j)
	}
	count := len(start.Centers)
	if p.AnyCount {
		count = min(2*count+spareClusters, len(p.Sites))
	}
	for at := range count {
		c := &cluster{demand: p.Demand}
		c.site = closed
		s.clusters = append(s.clusters, c)
		if at < len(start.Centers) {
			s.place(c, start.Centers[at])
			for _, j := range start.Members[at] {
				s.add(c, j)
			}
		}
	}
	s.findNeighbours()
	s.measureCost()
	return s
}

// measureDemand makes the typical demand a power of two, so that sums of it are exact.
func (s *search) measureDemand() {
	total := 0.0
	for _, demand := range s.Demand {
		total += demand
	}
	_, exponent := math.Frexp(total / float64(len(s.Demand)))
	s.typicalDemand = math.Ldexp(1, exponent-1)
	s.largestDemand = max(slices.Max(s.Demand), s.typicalDemand)
	s.demandsAreEqual = slices.Min(s.Demand) == slices.Max(s.Demand)
}

func (s *search) measureCost() {
	score, _ := s.score()
	total := score.Cost
	if total == 0 { // the start gives no scale, so any finite costs must
		for _, site := range s.Sites {
			for _, cost := range site.Costs {
				if !math.IsInf(cost, 1) {
					total = max(total, cost+site.Opening)
				}
			}
		}
	}
	if total == 0 {
		total = 1
	}
	s.typicalCost = total / float64(len(s.Demand))
	s.tiny = 1e-11 * total
}

func (s *search) findNeighbours() {
	const fewSites, usualCount = 32, 12
	count := usualCount
	if len(s.Sites) <= fewSites {
		count = len(s.Sites)
	}
	s.nearSites = make([][]int32, len(s.Demand))
	s.nearClient = make([]int32, len(s.Sites))
	all := make([]int32, count*len(s.Demand))
	costs := make([]float64, 0, count)
	for j := range s.nearSites {
		near := all[j*count:][:0:count]
		costs = costs[:0]
		for i := range s.Sites {
			cost := s.Sites[i].Costs[j]
			if cost < s.Sites[i].Costs[s.nearClient[i]] {
				s.nearClient[i] = int32(j)
			}
			if len(near) == count {
				if cost >= costs[count-1] {
					continue
				}
				near, costs = near[:count-1], costs[:count-1]
			}
			at, _ := slices.BinarySearch(costs, cost)
			near, costs = slices.Insert(near, at, int32(i)), slices.Insert(costs, at, cost)
		}
		s.nearSites[j] = near
	}
}

// score also returns the sum of the fines.
func (s *search) score() (score Score, fines float64) {
	for _, c := range s.clusters {
		if c.changed || c.touched { // sums that moves kept up to date have gathered rounding errors
			c.paid = sumAt(c.Costs, c.members)
		}
		score.Cost += c.paid + c.Opening
		score.Breach += c.breach(c.load)
		fines += c.fineAt(c.load)
	}
	return score, fines
}

func sumAt(costs []float64, clients []int32) (sum float64) {
	for _, j := range clients {
		sum += costs[j]
	}
	return sum
}

// beginTrial draws the first fine: low ones let the answer move far, and high ones keep it near.
func (s *search) beginTrial() {
	for _, c := range s.touched {
		c.touched = false
	}
	s.touched = s.touched[:0]
	const lowestFine, doublings = 0.25, 5
	fine := lowestFine * s.typicalCost / s.typicalDemand * (1 + s.random.Float64())
	fine *= float64(int(1) << s.random.IntN(doublings))
	for _, c := range s.clusters {
		c.fine = fine
	}
	if s.Outliers == 0 {
		s.unserved.fine *= 1024 // it is only for clients that reach no centre
	}
	s.work += 4 * len(s.clusters)
}

func (s *search) undoTrial() {
	for _, c := range s.touched {
		if c.site >= 0 {
			s.isOpen[c.site] = false
		}
	}
	for _, c := range s.touched {
		c.state, c.saved = c.saved, c.state
		if c.site >= 0 {
			s.isOpen[c.site] = true
		}
	}
}

// touch must precede any change to a cluster.
func (s *search) touch(c *cluster) {
	if !c.touched {
		members := append(c.saved.members[:0], c.members...)
		c.saved = c.state
		c.saved.members = members
		c.touched = true
		s.touched = append(s.touched, c)
	}
	c.changed = true
	s.wake(c)
}

func (s *search) wake(c *cluster) {
	if !c.awake {
		c.awake = true
		s.queue = append(s.queue, c)
	}
}

func (s *search) wakeAll() {
	for _, c := range s.clusters {
		s.touch(c)
	}
}

func (s *search) add(c *cluster, client int32) {
	s.touch(c)
	c.members = append(c.members, client)
	c.load += c.demand[client]
}

func (s *search) remove(c *cluster, client int32) {
	s.touch(c)
	last := len(c.members) - 1
	c.members[slices.Index(c.members, client)] = c.members[last]
	c.members = c.members[:last]
	c.load -= c.demand[client]
}

// place moves a cluster's centre to a site, or closes it. The members stay.
func (s *search) place(c *cluster, site int32) {
	s.touch(c)
	if c.site >= 0 {
		s.isOpen[c.site] = false
	}
	c.site = site
	c.Site = Site{}
	if site >= 0 {
		c.Site = s.Sites[site]
		s.isOpen[site] = true
	}
}
