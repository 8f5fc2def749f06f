package workset

import (
	"math"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// An Entry packs a cost above the number of its list, so that the cheapest is the lowest.
type Entry uint64

// Unlisted is the cheapest entry of a client who is on no list.
const Unlisted Entry = math.MaxUint64

// NewEntry packs a cost and a list.
func NewEntry(cost float32, list int) Entry {
	return Entry(math.Float32bits(cost)&^(1<<31))<<32 | Entry(list)
}

// List returns the number of the list.
func (e Entry) List() int { return int(e & math.MaxInt32) }

// Cost returns the cost.
func (e Entry) Cost() float32 { return math.Float32frombits(uint32(e >> 32)) }

// Ties reports whether two entries cost the same.
func (e Entry) Ties(f Entry) bool { return e>>32 == f>>32 }

// CheapestEntries returns each client's cheapest entry in the padded lists, the first in a tie.
// The result is in the team's temporary memory.
func CheapestEntries(machine layout.Machine, lists []kernels.List, clients int) []Entry {
	workers := machine.Team
	cheapest := layout.Fill(layout.Temporary[Entry](workers, clients), Unlisted)
	lowest := layout.Fill(layout.Temporary[float32](workers, clients), layout.Infinity)
	finder := core.BidderFinder{Machine: machine}
	for at := range lists {
		// Few entries beat the lowest so far, and the kernel passes over the others quickly.
		lower := finder.Find(lists[at:at+1], lowest)
		for e, j := range lower.Clients {
			lowest[j] = lower.Costs[e]
			cheapest[j] = NewEntry(lower.Costs[e], at)
		}
	}
	return cheapest
}
