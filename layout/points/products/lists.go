package products

import (
	"math/bits"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// ManyCandidates is the share of all candidates from which a view makes their lists from kept pairs.
const ManyCandidates = 0.2

// Near is part of layout.Costs. Lists of many candidates come from kept pairs where those fit:
// one pass in each pair's single direction then serves this call, later ones and pricing.
func (v *view) Near(candidates []int32, radius []float32, store *layout.Store) ([]kernels.List, error) {
	o, err := v.ordered()
	if err != nil {
		return nil, err
	}
	l := &listing{radius: radius, store: store, drafts: v.drafts, lists: make([]kernels.List, len(candidates))}
	if float64(len(candidates)) >= ManyCandidates*float64(len(v.candidates.points)) {
		kept, err := v.keepBelow(radius)
		if err != nil {
			return nil, err
		}
		if kept {
			return l.lists, l.readKept(v, o, candidates)
		}
	}
	return l.lists, l.measure(v, o, candidates)
}

// A listing is one call of Near.
type listing struct {
	radius []float32
	store  *layout.Store
	drafts []drafts // one per worker
	lists  []kernels.List
}

// An entry is a client with its cost.
type entry struct {
	client int32
	cost   float32
}

// drafts are the lists of up to a band of candidates, in no order, as one worker finds them.
type drafts struct {
	entries [bandSize][]entry
	// listed has a bit for each client, and before counts the bits before each of its words.
	listed []uint64
	before []int32
}

func (d *drafts) clear() {
	for at := range d.entries {
		d.entries[at] = d.entries[at][:0]
	}
}

// finish stores one of a worker's drafts as a list, in the order of the clients.
func (l *listing) finish(worker, draft int) kernels.List {
	d := &l.drafts[worker]
	if d.listed == nil {
		d.listed = make([]uint64, team.Parts(len(l.radius), 64))
		d.before = make([]int32, len(d.listed))
	}
	entries := d.entries[draft]
	for _, e := range entries {
		d.listed[e.client>>6] |= 1 << (e.client & 63)
	}
	count := 0
	for at, word := range d.listed {
		d.before[at] = int32(count)
		count += bits.OnesCount64(word)
	}
	list := l.store.Reserve(worker, len(entries))
	for _, e := range entries {
		at := int(d.before[e.client>>6]) + bits.OnesCount64(d.listed[e.client>>6]&(1<<(e.client&63)-1))
		list.Clients[at], list.Costs[at] = e.client, e.cost
	}
	clear(d.listed)
	return l.store.Keep(worker, len(entries))
}

// measure computes each candidate's column.
func (l *listing) measure(v *view, o *order, candidates []int32) error {
	o.clients.setRadius(l.radius)
	defer o.clients.clearRadius()
	sorted, positions := o.sortCandidates(candidates)
	// Only so many are packed at a time, since they may be all.
	for some := range slices.Chunk(sorted, max(1<<13, len(v.blocks)*mostListPanels*kernels.Group)) {
		offered, err := v.choose(v.candidates, some)
		if err != nil {
			return err
		}
		p := pass{gauge: &v.gauge, rows: offered, columns: o.clients}
		if p.sieve, err = o.sifter.choose(&p); err != nil {
			return err
		}
		if err := l.measureRows(v, &p, positions[:len(some)]); err != nil {
			return err
		}
		positions = positions[len(some):]
	}
	return nil
}

// mostListPanels is the most panels of candidates that share one reading of the clients.
const mostListPanels = 8

// measureRows makes the lists of a pass's rows, and puts them at their positions.
func (l *listing) measureRows(v *view, p *pass, positions []int32) error {
	// Every worker gets as many tasks, and the tasks are of one size.
	panels := p.rows.count()
	tasks := min(layout.RoundUpTo(team.Parts(panels, mostListPanels), len(v.blocks)), panels)
	return v.machine.Team.Try(tasks, func(worker, task int) error {
		first, last := task*panels/tasks, (task+1)*panels/tasks
		l.drafts[worker].clear()
		for clientPanel := range p.columns.count() {
			entries := l.measurePanels(&v.blocks[worker], &l.drafts[worker], p, first, last, clientPanel)
			if err := l.store.Charge(entries); err != nil {
				return err
			}
		}
		for draft, position := range positions[first*kernels.Group : min(last*kernels.Group, len(positions))] {
			l.lists[position] = l.finish(worker, draft)
		}
		return nil
	})
}

// measurePanels adds a panel of clients to the drafts of some panels of rows, and counts the new entries.
func (l *listing) measurePanels(b *block, d *drafts, p *pass, first, last, clientPanel int) (count int) {
	clients := p.columns.pointsOf(clientPanel)
	var radius [kernels.Group]float32
	for lane, j := range clients {
		radius[lane] = l.radius[j]
	}
	for panel := first; panel < last; panel++ {
		if p.sieve != nil {
			p.sieve.columns.prefetch(b.set, clientPanel+1, panel-first, last-first)
		}
		b.measureMarked(p, panel, clientPanel)
		own := d.entries[(panel-first)*kernels.Group:]
		for _, place := range b.marked {
			if row, lane := rowAndColumn(place); b.costs[place] < radius[lane] {
				own[row] = append(own[row], entry{clients[lane], b.costs[place]})
				count++
			}
		}
	}
	return count
}

// readKept makes the lists for radii that the kept ones cover.
func (l *listing) readKept(v *view, o *order, candidates []int32) error {
	positions := layout.Filled[int32](len(v.kept.bands)*bandSize, -1)
	for at, i := range candidates {
		positions[o.places[i]] = int32(at)
	}
	return v.machine.Team.Try(len(v.kept.bands), func(worker, band int) error {
		d, wanted := &l.drafts[worker], positions[band*bandSize:][:bandSize]
		d.clear()
		count := 0
		for _, c := range v.kept.bands[band] {
			for _, p := range c.pairs {
				if j := c.clients[p.client()]; wanted[p.candidate()] >= 0 && p.cost() < l.radius[j] {
					d.entries[p.candidate()] = append(d.entries[p.candidate()], entry{j, p.cost()})
					count++
				}
			}
		}
		if err := l.store.Charge(count); err != nil {
			return err
		}
		for draft, position := range wanted {
			if position >= 0 {
				l.lists[position] = l.finish(worker, draft)
			}
		}
		return nil
	})
}
