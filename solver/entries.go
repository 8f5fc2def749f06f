package solver

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/kernels"
)

// An entry packs a cost above the number of its list, so that the cheapest is the lowest.
type entry uint64

const unlisted entry = math.MaxUint64

func newEntry(cost float32, list int) entry {
	return entry(math.Float32bits(cost)&^(1<<31))<<32 | entry(list)
}

func (e entry) list() int         { return int(e & math.MaxInt32) }
func (e entry) ties(f entry) bool { return e>>32 == f>>32 }

// cheapestEntries returns each client's cheapest entry in the lists, the first in a tie.
func cheapestEntries(lists []kernels.List, clients int) []entry {
	cheapest := slices.Repeat([]entry{unlisted}, clients)
	for at, list := range lists {
		costs := list.Costs[:len(list.Clients)]
		for e, j := range list.Clients {
			cheapest[j] = min(cheapest[j], newEntry(costs[e], at))
		}
	}
	return cheapest
}
