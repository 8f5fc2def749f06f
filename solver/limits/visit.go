package limits

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/solver/limits/region"
)

// A visit searches one region. It only reads the assignment.
type visit struct {
	clusters []int // positions in the assignment
	unserved []int32
	// outliers is the number of the region's clients that may be unserved.
	outliers int
	seed     uint64
	mending  bool

	// found is nil unless the visit gained something.
	found         []cluster
	stillUnserved []int32
	gain          region.Score
	work          int
}

// run searches the whole region if its table of costs is small enough. Otherwise the centres stay,
// and so do all but the clients near the borders.
func (v *visit) run(p *problem, all *assignment, isOpen []bool, workPerClient int) {
	const largeCluster, borderClients, leastSitesPerCluster = 30, 24, 4
	random := rand.New(rand.NewPCG(v.seed, 4))
	clusters := pick.At(all.clusters, v.clusters)
	count := len(v.unserved)
	for _, c := range clusters {
		count += len(c.members)
	}
	mostSites := p.mostRegionCells() / (count + 1)
	onlyBorders := mostSites < leastSitesPerCluster*len(clusters) && mostSites < len(isOpen) ||
		count > largeCluster*len(clusters) && (v.mending && workPerClient < 3000 || random.IntN(3) == 0)

	// The region numbers its clients and sites from 0. Its centres are its first sites.
	var clients, sites []int32
	var start region.Answer
	staying := make([][]int32, len(clusters))
	number := func(some []int32) (numbers []int32) {
		for _, j := range some {
			numbers = append(numbers, int32(len(clients)))
			clients = append(clients, j)
		}
		return numbers
	}
	for at, c := range clusters {
		moving := c.members
		if onlyBorders && len(moving) > borderClients {
			ordered := p.bordersFirst(c, clusters, random)
			moving, staying[at] = ordered[:borderClients], ordered[borderClients:]
			v.work += len(ordered) * len(clusters) * p.costWork
		}
		sites = append(sites, c.center)
		start.Centers = append(start.Centers, int32(at))
		start.Members = append(start.Members, number(moving))
	}
	start.Unserved = number(v.unserved)
	v.work += 1000
	if len(clients) == 0 {
		return
	}
	if !onlyBorders {
		sites = append(sites, p.otherSites(clusters, v.unserved, isOpen, mostSites-len(sites), random)...)
	}

	table := &region.Problem{Demand: pick.At(p.Demand, clients), Outliers: v.outliers, AnyCount: p.task.K == 0 && !onlyBorders}
	for at, i := range sites {
		if p.task.Machine.Team.Stopped() {
			return
		}
		site := region.Site{Costs: make([]float64, len(clients)), Opening: p.opening(i), Least: p.Least[i], Most: p.Most[i], Fixed: p.isFixed[i] || onlyBorders}
		for n, j := range clients {
			site.Costs[n] = p.pays(int(j), i)
		}
		if onlyBorders {
			site.Least -= p.Load(staying[at])
			site.Most -= p.Load(staying[at])
		}
		table.Sites = append(table.Sites, site)
	}
	work := workPerClient * len(clients)
	v.work += work + len(sites)*len(clients)*p.costWork
	best, before := region.Improve(table, start, work, random, p.task.Machine.Team.Stopped)
	if !best.Score.Beats(before) {
		return
	}
	v.gain = region.Score{Breach: before.Breach - best.Score.Breach, Cost: before.Cost - best.Score.Cost}
	v.stillUnserved = pick.At(clients, best.Unserved)
	for at, site := range best.Centers {
		members, price := pick.At(clients, best.Members[at]), 0.0
		if at < len(clusters) {
			members, price = append(members, staying[at]...), clusters[at].price
		}
		v.found = append(v.found, p.newCluster(sites[site], members, price))
	}
	if p.Rounded && best.Score.Breach == before.Breach && breachOf(v.found) > breachOf(clusters) { // the region saw only rounded demands
		v.found = nil
	}
}

func breachOf(clusters []cluster) (breach float64) {
	for _, c := range clusters {
		breach += c.breach
	}
	return breach
}

// mostRegionCells returns the size of a region's table. Several threads may each hold one.
func (p *problem) mostRegionCells() int {
	const cachedCells, leastCells, threadsAssumed = 1 << 18, 1 << 12, 64
	return min(cachedCells, max(leastCells, int(p.task.Memory/8/threadsAssumed)))
}

// bordersFirst orders a cluster's members by how little they would lose at another centre, with some noise.
func (p *problem) bordersFirst(c cluster, region []cluster, random *rand.Rand) []int32 {
	type ranked struct {
		loss   float64
		client int32
	}
	all := make([]ranked, len(c.members))
	for at, j := range c.members {
		next := math.Inf(1)
		for _, other := range region {
			if other.center != c.center {
				next = min(next, p.pays(int(j), other.center)+float64(other.price*p.Demand[j]))
			}
		}
		loss := next - p.pays(int(j), c.center) - float64(c.price*p.Demand[j])
		all[at] = ranked{loss * (0.25 + random.Float64()), j}
	}
	slices.SortStableFunc(all, func(x, y ranked) int { return cmp.Compare(x.loss, y.loss) })
	members := make([]int32, len(all))
	for at, r := range all {
		members[at] = r.client
	}
	return members
}

// otherSites returns up to count candidates that are not open and might serve a region. Where there
// are too many, it prefers those near the centres.
func (p *problem) otherSites(clusters []cluster, unserved []int32, isOpen []bool, count int, random *rand.Rand) (sites []int32) {
	const fewCandidates, mostPerCluster, strangers = 64, 24, 8
	if p.homes == nil { // the centres are free, and stand still
		return nil
	}
	seen := map[int32]bool{}
	add := func(i int32) {
		if i >= 0 && len(sites) < count && !isOpen[i] && !seen[i] && p.CanOpen(i) {
			seen[i] = true
			sites = append(sites, i)
		}
	}
	if len(isOpen) <= fewCandidates {
		for _, i := range random.Perm(len(isOpen)) {
			add(int32(i))
		}
		return sites
	}
	for _, j := range unserved[:min(len(unserved), count/4)] {
		add(p.homes[j])
	}
	share := max(1, min(mostPerCluster, (count-len(sites))/len(clusters)))
	for _, c := range clusters {
		near := p.candidatesNear(c.members)
		if len(near) > share {
			near = p.byNearness(p.anchors[c.center], near)
			far := near[share/2:]
			random.Shuffle(len(far), func(x, y int) { far[x], far[y] = far[y], far[x] })
			near = near[:share]
		}
		for _, i := range near {
			add(i)
		}
	}
	// A client's cheapest candidate may be anchored elsewhere, and a far one may have more room.
	for _, c := range clusters {
		for _, j := range c.members {
			if home := p.homes[j]; home >= 0 && p.anchors[home] != j {
				add(home)
			}
		}
	}
	for range strangers {
		add(random.Int32N(int32(len(isOpen))))
	}
	return sites
}
