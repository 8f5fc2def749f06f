package limits

import (
	"cmp"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/solver/limits/loads"
)

// medoids are places among the candidates.
type medoids struct {
	*problem
	centers []int32
	isOpen  []bool
}

func (p *problem) newMedoids(centers []int32) *medoids {
	m := &medoids{problem: p, centers: slices.Clone(centers), isOpen: make([]bool, len(p.isFixed))}
	for _, i := range centers {
		m.isOpen[i] = true
	}
	return m
}

func (m *medoids) pays(client, center int) float64 { return m.problem.pays(client, m.centers[center]) }

func (m *medoids) limits(center int) (least, most, opening float64) {
	i := m.centers[center]
	return min(m.Least[i], m.Most[i]), m.Most[i], m.opening(i)
}

func (m *medoids) move(center int, to int32) {
	m.isOpen[m.centers[center]] = false
	m.centers[center] = to
	m.isOpen[to] = true
}

func (m *medoids) jump(center int, client int32) {
	if i := m.homes[client]; i >= 0 && !m.isOpen[i] && !m.isFixed[m.centers[center]] && m.CanOpen(i) {
		m.move(center, i)
	}
}

func (m *medoids) save() (restore func()) {
	saved := slices.Clone(m.centers)
	return func() {
		clear(m.isOpen)
		copy(m.centers, saved)
		for _, i := range saved {
			m.isOpen[i] = true
		}
	}
}

// recenter lets each centre choose among its own members' candidates, so no two choose the same.
func (m *medoids) recenter(members [][]int32) (moved bool, work int) {
	const size = 4
	best := slices.Clone(m.centers)
	m.task.Machine.Team.Run(team.Parts(len(best), size), func(_, task int) {
		from, to := team.Part(len(best), size, task)
		for c := from; c < to && !m.task.Machine.Team.Stopped(); c++ {
			if !m.isFixed[best[c]] {
				best[c] = m.bestCenter(best[c], members[c])
			}
		}
	})
	for c, i := range best {
		moved = moved || i != m.centers[c]
		m.move(c, i)
		work += len(members[c]) * min(len(members[c]), 20)
	}
	return moved, work
}

// bestCenter tries the candidates nearest to a centre, and a few ever further away.
func (m *medoids) bestCenter(center int32, members []int32) int32 {
	candidates := m.byNearness(m.anchors[center], m.candidatesNear(members))
	best, lowest := center, m.newCluster(center, members, 0)
	for at := 0; at < len(candidates); at += 1 + max(0, at-6)/2 {
		if i := candidates[at]; !m.isOpen[i] {
			if c := m.newCluster(i, members, 0); c.breach <= lowest.breach && c.paid < lowest.paid {
				best, lowest = i, c
			}
		}
	}
	return best
}

// byNearness sorts candidates by their cost to a client.
func (p *problem) byNearness(client int32, candidates []int32) []int32 {
	type ranked struct {
		cost      float64
		candidate int32
	}
	all := make([]ranked, len(candidates))
	for at, i := range candidates {
		all[at] = ranked{p.estimate(int(client), i), i}
	}
	slices.SortFunc(all, func(x, y ranked) int {
		return cmp.Or(cmp.Compare(x.cost, y.cost), cmp.Compare(x.candidate, y.candidate))
	})
	for at, r := range all {
		candidates[at] = r.candidate
	}
	return candidates
}

// withRoom returns centres like the given ones whose limits, summed, admit the demand, as far as
// changing one at a time can make them.
func (p *problem) withRoom(given []int32) []int32 {
	sites := p.newMedoids(given)
	needed := p.Total - loads.SumOfLargest(p.Demand, p.limits.Outliers)
	var least, most float64
	for _, i := range given {
		least += p.Least[i]
		most += p.Most[i]
	}
	misfit := func(least, most float64) float64 { return max(needed-most, 0) + max(least-p.Total, 0) }
	if misfit(least, most) == 0 && !slices.ContainsFunc(given, func(i int32) bool { return !p.CanOpen(i) }) {
		return given
	}

	// The others wait in line, those with the most room first. Ties go by a hash, which spreads them out.
	var waiting []int32
	for i := range int32(len(p.isFixed)) {
		if !sites.isOpen[i] && p.CanOpen(i) {
			waiting = append(waiting, i)
		}
	}
	room := func(i int32) float64 {
		switch {
		case least > p.Total:
			return -p.Least[i]
		case p.task.K == 0:
			return p.Most[i] / (p.opening(i) + 0x1p-500)
		}
		return p.Most[i]
	}
	slices.SortFunc(waiting, func(x, y int32) int {
		return cmp.Or(cmp.Compare(room(y), room(x)), cmp.Compare(uint32(x)*0x9e3779b1, uint32(y)*0x9e3779b1))
	})
	var centers []int32
	for _, i := range slices.SortedStableFunc(slices.Values(given), func(x, y int32) int { return cmp.Compare(room(x), room(y)) }) {
		switch leastWithout, mostWithout := least-p.Least[i], most-p.Most[i]; {
		case p.isFixed[i]:
		case p.task.K == 0:
			if !p.CanOpen(i) || least > p.Total {
				least, most = leastWithout, mostWithout
				continue
			}
		case len(waiting) > 0:
			other := waiting[0]
			if !p.CanOpen(i) || misfit(leastWithout+p.Least[other], mostWithout+p.Most[other]) < misfit(least, most) {
				i, waiting = other, waiting[1:]
				least, most = leastWithout+p.Least[i], mostWithout+p.Most[i]
			}
		}
		centers = append(centers, i)
	}
	for _, i := range waiting {
		if p.task.K == 0 && (most < needed && least+p.Least[i] <= p.Total || len(centers) == 0) {
			centers = append(centers, i)
			least += p.Least[i]
			most += p.Most[i]
		}
	}
	if len(centers) == 0 {
		return given[:1]
	}
	return centers
}
