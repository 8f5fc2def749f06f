package limits

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// regions improves an assignment in place, a few neighbouring clusters at a time.
type regions struct {
	*problem
	all    *assignment
	random *rand.Rand
	// work is what has been spent so far.
	work int
}

func newRegions(p *problem, all *assignment, random *rand.Rand) *regions {
	return &regions{problem: p, all: all, random: random}
}

// improveSome searches a batch of regions side by side, with some work for each of their clients.
// The batch does not depend on the number of threads. If mending, each region starts at a breach.
func (r *regions) improveSome(workPerClient int, mending bool) {
	visits := r.planBatch(mending)
	isOpen := r.newMedoids(r.all.centers()).isOpen
	r.task.Machine.Team.Run(len(visits), func(_, at int) {
		visits[at].run(r.problem, r.all, isOpen, workPerClient)
	})
	slices.SortStableFunc(visits, func(x, y *visit) int {
		return cmp.Or(cmp.Compare(y.gain.Breach, x.gain.Breach), cmp.Compare(y.gain.Cost, x.gain.Cost))
	})
	replaced := make([]bool, len(r.all.clusters))
	for _, v := range visits {
		r.work += v.work
		if v.found != nil {
			r.apply(v, replaced, isOpen)
		}
	}
	r.all.clusters = slices.DeleteFunc(r.all.clusters, func(c cluster) bool { return c.center < 0 })
	r.rescore(r.all)
}

// apply puts what a visit found in place of its clusters, unless a better visit has changed them or taken a site.
func (r *regions) apply(v *visit, replaced, isOpen []bool) {
	if slices.ContainsFunc(v.clusters, func(at int) bool { return replaced[at] }) {
		return
	}
	for _, c := range v.found {
		if isOpen[c.center] && !slices.ContainsFunc(v.clusters, func(at int) bool { return r.all.clusters[at].center == c.center }) {
			return
		}
	}
	for _, at := range v.clusters {
		replaced[at] = true
		r.all.clusters[at] = cluster{center: -1}
	}
	for n, c := range v.found {
		isOpen[c.center] = true
		if n < len(v.clusters) {
			r.all.clusters[v.clusters[n]] = c
		} else {
			r.all.clusters = append(r.all.clusters, c)
		}
	}
	if len(v.unserved) > 0 {
		gone := slices.Sorted(slices.Values(v.unserved))
		r.all.unserved = slices.DeleteFunc(r.all.unserved, func(j int32) bool {
			_, found := slices.BinarySearch(gone, j)
			return found
		})
	}
	r.all.unserved = append(r.all.unserved, v.stillUnserved...)
}

// planBatch returns regions that share no cluster, or else two visits to the same one.
func (r *regions) planBatch(mending bool) (visits []*visit) {
	const mostVisits, mostMisses = 16, 16
	clusters := r.all.clusters
	waiting := r.unservedByCluster()
	stranded := len(r.all.unserved) > r.limits.Outliers
	taken := make([]bool, len(clusters))
	offset := r.random.IntN(len(clusters))
	for looked, misses := 0, 0; looked < len(clusters) && len(visits) < mostVisits && misses < mostMisses; looked++ {
		first := r.random.IntN(len(clusters))
		if mending || r.all.score.Breach > 0 && len(visits)%2 == 0 {
			first = (offset + looked) % len(clusters)
			if clusters[first].breach == 0 && !(stranded && len(waiting[first]) > 0) {
				continue
			}
		}
		members := r.gather(first, taken, mending)
		if members == nil {
			misses++
			continue
		}
		v := &visit{clusters: members, seed: r.random.Uint64(), mending: mending}
		for _, at := range members {
			taken[at] = true
			v.unserved = append(v.unserved, waiting[at]...)
		}
		v.outliers = len(v.unserved)
		visits = append(visits, v)
	}
	// The first region may use the outliers to spare. Where there are too many, each must try to serve its own.
	spare := r.limits.Outliers - len(r.all.unserved)
	for _, v := range visits {
		change := max(spare, -v.outliers)
		v.outliers += change
		spare -= change
	}
	if len(visits) == 1 {
		twin := *visits[0]
		twin.seed = r.random.Uint64()
		visits = append(visits, &twin)
	}
	return visits
}

// unservedByCluster ties each unserved client to its nearest centre, or else to one at random.
func (r *regions) unservedByCluster() [][]int32 {
	waiting, centers := make([][]int32, len(r.all.clusters)), r.all.centers()
	for _, j := range r.all.unserved {
		at := r.nearest(int(j), centers)
		if math.IsInf(r.estimate(int(j), centers[at]), 1) || r.random.IntN(16) == 0 {
			at = r.random.IntN(len(centers))
		}
		waiting[at] = append(waiting[at], j)
	}
	r.work += len(r.all.unserved) * len(centers) * r.costWork
	return waiting
}

// gather returns a region round a cluster, or nil if too much of it is taken. Some regions have
// a second part far away, so that a centre or a load can move from one to the other.
func (r *regions) gather(first int, taken []bool, mending bool) []int {
	const usualSize, oneFarIn = 12, 4
	const wholeClusters, wholeClients = 30, 250
	count := len(r.all.clusters)
	size := usualSize
	if len(r.Demand) > 40*count {
		size = 8
	}
	size += r.random.IntN(size/2+1) - size/4
	if count <= size || count <= wholeClusters && len(r.Demand) <= wholeClients && r.random.IntN(2) == 0 {
		size = count
	}
	if size == count || r.random.IntN(oneFarIn) != 0 {
		return r.neighbours(first, size, taken, nil)
	}
	second := r.random.IntN(count)
	for range 8 { // the two should differ in how much they need another centre
		other := r.random.IntN(count)
		if r.contrast(first, other, mending) > r.contrast(first, second, mending) {
			second = other
		}
	}
	part := r.neighbours(first, (size+2)/2, taken, nil)
	if part == nil {
		return nil
	}
	return append(part, r.neighbours(second, (size+2)/2, taken, part)...)
}

func (r *regions) contrast(x, y int, mending bool) float64 {
	a, b := r.all.clusters[x], r.all.clusters[y]
	if mending {
		return math.Abs(r.Load(a.members) - r.Most[a.center] - r.Load(b.members) + r.Most[b.center])
	}
	return math.Abs(a.paid - b.paid)
}

// neighbours returns a cluster and those nearest to it, up to size in all, without those that are
// taken or excluded. It returns nil if that leaves too few.
func (r *regions) neighbours(first, size int, taken []bool, excluded []int) []int {
	if taken[first] {
		return nil
	}
	clusters := r.all.clusters
	nearness := slices.Repeat([]float64{math.Inf(1)}, len(clusters))
	found, probe := []int{first}, first
	for len(found) < size {
		// One client sees all centres, unless some are out of its reach. Then others look too.
		if members := clusters[max(probe, 0)].members; probe >= 0 && len(members) > 0 {
			j := int(members[r.random.IntN(len(members))])
			for at, c := range clusters {
				if cost := r.estimate(j, c.center); cost < nearness[at] {
					nearness[at] = cost
				}
			}
			r.work += len(clusters) * r.costWork
		}
		best, offset := -1, r.random.IntN(len(clusters))
		for n := range clusters {
			at := (n + offset) % len(clusters)
			if (best < 0 || nearness[at] < nearness[best]) && !slices.Contains(found, at) {
				best = at
			}
		}
		if math.IsInf(nearness[best], 1) && r.random.IntN(4) > 0 {
			probe = found[r.random.IntN(len(found))]
			continue
		}
		found, probe = append(found, best), -1
	}
	found = slices.DeleteFunc(found, func(at int) bool { return taken[at] || slices.Contains(excluded, at) })
	if 4*len(found) < 3*size {
		return nil
	}
	return found
}
