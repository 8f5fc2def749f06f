// Package flow assigns clients to given centres under limits on their loads, as a minimum-cost
// flow. Each centre has a price per unit of demand, and each client sits where cost plus price is
// least. A client may be split, but never where all demands are 1 and the limits are whole.
//
// It is an implementation detail of package dualfit and may change.
package flow

import (
	"cmp"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// A Problem is clients and the centres that they may go to. The centres may move between calls.
type Problem struct {
	Demand      []float64 // per client; sums of them must be exact
	Least, Most []float64 // per centre
	// Outliers is the number of clients that may go unserved.
	Outliers int
	// Cost is what a client pays at a centre, weight included, or +Inf. Several goroutines call it at once.
	Cost func(client, center int) float64
}

// mostLinks is the number of centres that each client keeps in view.
const mostLinks = 8

// BytesPerClient covers a client's links and their entries in heaps.
const BytesPerClient = mostLinks * (24 + 2*16)

// A link joins a client to a centre, or to none if center is −1.
type link struct {
	cost, amount float64
	center       int32
}

// A Flow keeps its prices from one call of Assign to the next, so that little is left to do
// after centres have moved a little.
type Flow struct {
	Problem
	Price []float64
	// Labels holds the centre that serves most of each client, or −1.
	Labels []int32
	// Total is what the clients pay, with split ones shared out. Excess is the demand that found no place.
	Total, Excess float64
	// Stranded counts the unserved clients beyond the outliers allowed.
	Stranded int
	// Work counts the costs and the heap entries that were read.
	Work int

	workers *team.Team
	width   int
	links   []link
}

// New returns a flow with all prices at 0.
func New(workers *team.Team, p Problem) *Flow {
	width := min(len(p.Most), mostLinks)
	return &Flow{
		Problem: p, Price: make([]float64, len(p.Most)), Labels: make([]int32, len(p.Demand)),
		workers: workers, width: width, links: make([]link, width*len(p.Demand)),
	}
}

func (f *Flow) linksOf(client int32) []link { return f.links[int(client)*f.width:][:f.width] }

func (f *Flow) priced(client int32, l link) float64 {
	if l.center < 0 {
		return math.Inf(1)
	}
	return l.cost + float64(f.Price[l.center]*f.Demand[client])
}

// Assign finds the flow. With everywhere, which the first call needs, each client looks at every
// centre. Otherwise it looks at those that its cluster had in view. It can fail with team.ErrStopped.
func (f *Flow) Assign(everywhere bool) error {
	if err := f.relink(everywhere); err != nil {
		return err
	}
	f.chooseOutliers()
	if err := newNetwork(f).balance(); err != nil {
		return err
	}
	f.Total = 0
	unserved := 0
	for j, label := range f.Labels {
		if label < 0 {
			unserved++
			continue
		}
		links := f.linksOf(int32(j))
		if f.Demand[j] == 0 {
			f.Total += links[0].cost
			continue
		}
		most := 0.0
		for _, l := range links {
			if l.amount > 0 {
				f.Total += float64(l.cost * (l.amount / f.Demand[j]))
			}
			if l.amount > most {
				most, f.Labels[j] = l.amount, l.center
			}
		}
	}
	f.Stranded = max(0, unserved-f.Outliers)
	return nil
}

// Members returns the clients of each centre, and last the unserved ones.
func (f *Flow) Members() [][]int32 {
	members := make([][]int32, len(f.Most)+1)
	for j, label := range f.Labels {
		if label < 0 {
			label = int32(len(f.Most))
		}
		members[label] = append(members[label], int32(j))
	}
	return members
}

// relink gives each client its cheapest centres at today's prices, and labels it with the first.
func (f *Flow) relink(everywhere bool) error {
	const groupSize = 256
	type group struct{ clients, centers []int32 }
	all := layout.Sequence(len(f.Most))
	var groups []group
	seenBy := slices.Repeat([]int{-1}, len(all))
	for label, members := range f.Members() {
		centers := all
		if !everywhere && label < len(all) && len(all) > 2*mostLinks {
			centers = nil
			for _, j := range members {
				for _, l := range f.linksOf(j) {
					if l.center >= 0 && seenBy[l.center] != label {
						seenBy[l.center] = label
						centers = append(centers, l.center)
					}
				}
			}
		}
		f.Work += len(members) * len(centers)
		for clients := range slices.Chunk(members, groupSize) {
			groups = append(groups, group{clients, centers})
		}
	}
	return f.workers.Try(len(groups), func(_, task int) error {
		for _, j := range groups[task].clients {
			f.linkClient(j, groups[task].centers)
		}
		return nil
	})
}

func (f *Flow) linkClient(client int32, centers []int32) {
	links := f.linksOf(client)
	var keys [mostLinks]float64
	for at := range links {
		links[at], keys[at] = link{center: -1}, math.Inf(1)
	}
	for _, center := range centers {
		l := link{cost: f.Cost(int(client), int(center)), center: center}
		key := f.priced(client, l)
		at := len(links) - 1
		if !(key < keys[at]) || f.Demand[client] > f.Most[center] {
			continue
		}
		for ; at > 0 && key < keys[at-1]; at-- {
			links[at], keys[at] = links[at-1], keys[at-1]
		}
		links[at], keys[at] = l, key
	}
	f.Labels[client] = links[0].center
}

// chooseOutliers leaves out the clients that are dearest at today's prices, as far as the least
// loads allow. If the rest would not fit, it leaves out the largest.
func (f *Flow) chooseOutliers() {
	if f.Outliers == 0 {
		return
	}
	var served []int32
	var demand, least, most float64
	for j, label := range f.Labels {
		if label >= 0 {
			served = append(served, int32(j))
			demand += f.Demand[j]
		}
	}
	for c := range f.Most {
		least += f.Least[c]
		most += f.Most[c]
	}
	count := f.Outliers - (len(f.Labels) - len(served))
	if count <= 0 {
		return
	}
	count = min(count, len(served))
	slices.SortStableFunc(served, func(x, y int32) int {
		return cmp.Compare(f.priced(y, f.linksOf(y)[0]), f.priced(x, f.linksOf(x)[0]))
	})
	rest := demand
	for _, j := range served[:count] {
		rest -= f.Demand[j]
	}
	if rest > most {
		slices.SortStableFunc(served, func(x, y int32) int { return cmp.Compare(f.Demand[y], f.Demand[x]) })
	}
	for _, j := range served[:count] {
		if demand-f.Demand[j] >= least {
			demand -= f.Demand[j]
			f.Labels[j] = -1
		}
	}
	f.Work += 8 * len(served)
}
