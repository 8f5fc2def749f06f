package products

import (
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A view is layout.Costs that are computed when they are asked for. Of all pairs it keeps
// only those that bid, or nearly do.
type view struct {
	gauge
	machine                   layout.Machine
	exponent                  int
	allClients, allCandidates operand
	blocks                    []block        // one per worker
	drafts                    []drafts       // the same
	columns                   []kernels.List // the same, for Below
	kept                      keptPairs
	sifts                     bool   // says that passes may use sieves
	willPrice                 bool   // see SiftingView
	order                     *order // or nil, until a pass needs it
}

// View returns the points as one solve's Costs, divided by about 2^exponent, which must fit.
// It may keep up to keepBytes of costs from one pricing pass for the next.
func (p *Packed) View(machine layout.Machine, rule layout.Rule, exponent int, keepBytes float64) layout.Costs {
	how, exponent := rule.Scaled(exponent, mostShift)
	v := &view{gauge: p.newGauge(how), machine: machine, exponent: exponent, blocks: newBlocks(machine)}
	v.allClients = v.operand(p.clients)
	v.allCandidates = v.operand(p.candidates)
	v.drafts = make([]drafts, len(v.blocks))
	v.columns = make([]kernels.List, len(v.blocks))
	v.kept = newKeptPairs(len(p.clients.points), p.candidates.points, keepBytes)
	return v
}

// SiftingView is View with sieves, which take SieveBytes more. The points must allow them.
// willPrice says that the solve will pass over all pairs, which pays for more preparation.
func (p *Packed) SiftingView(machine layout.Machine, rule layout.Rule, exponent int, keepBytes float64, willPrice bool) layout.Costs {
	v := p.View(machine, rule, exponent, keepBytes).(*view)
	v.sifts, v.willPrice = true, willPrice
	return v
}

func (v *view) Dims() (clients, candidates int) {
	return len(v.clients.points), len(v.candidates.points)
}

func (v *view) Exponent() int        { return v.exponent }
func (v *view) Whole() bool          { return false }
func (v *view) Check() error         { return nil }
func (v *view) Confirm([]int32) bool { return true }

// choose packs some of the points again, side by side. That reads less memory than
// collecting their words from the panels would.
func (v *view) choose(from *panels, chosen []int32) (operand, error) {
	packed, err := v.pack(v.machine, from.vectors, chosen)
	return v.operand(packed), err
}

func (v *view) oneCandidate(candidate int) operand {
	return v.operand(v.packHere(v.machine.Kernels, v.candidates.vectors, []int32{int32(candidate)}))
}

func (v *view) At(client, candidate int) float32 {
	b := newBlock(v.machine.Kernels)
	b.measure(&v.gauge, v.oneCandidate(candidate), 0, v.allClients, client/kernels.Group)
	return b.costs[client%kernels.Group]
}

func (v *view) Below(worker, candidate int, radius []float32, limit float32) kernels.List {
	b, list := &v.blocks[worker], &v.columns[worker]
	*list = kernels.List{Clients: list.Clients[:0], Costs: list.Costs[:0]}
	one := v.oneCandidate(candidate)
	for panel := range v.clients.count() {
		b.measure(&v.gauge, one, 0, v.allClients, panel)
		for lane, j := range v.clients.pointsOf(panel) {
			if cost := b.costs[lane]; cost < radius[j] && cost < limit {
				list.Clients = append(list.Clients, j)
				list.Costs = append(list.Costs, cost)
			}
		}
	}
	return *list
}
