package exact

import (
	"cmp"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// An entry is a client's cost at one candidate.
type entry struct {
	cost      int64
	candidate int32
}

// A row holds a client's costs below its reach, cheapest first. Its last entry holds the reach
// itself, at a made-up candidate that is always in, so a walk to the nearest centre always ends.
// No level exceeds the reach, so the costs that are left out get no bids.
type row []entry

func (r row) reach() int64 { return r[len(r)-1].cost }

// A rowLimit returns how many entries a client may have, given how many it bids for.
type rowLimit func(bids int) int

// readRows reads the costs of the candidates that are not out. A client's reach is its level
// plus gap: an answer that serves it for more has a bound past the target, so nothing is lost.
// Only limit can make the reach shorter than that, and then cut is true.
func readRows(u *units, state []status, level []int64, gap int64, limit rowLimit) (rows []row, cut bool, err error) {
	const clientsPerTask = 32
	var candidates []int32
	for i, s := range state[:len(u.opening)] {
		if s != out {
			candidates = append(candidates, int32(i))
		}
	}
	workers := u.task.Machine.Team
	rows = make([]row, len(level))
	wasCut := make([]bool, len(level))
	clients, scratch := layout.Sequence(len(rows)), make([]int64, workers.Size()*clientsPerTask*len(candidates))
	err = workers.Try(team.Parts(len(rows), clientsPerTask), func(worker, task int) error {
		var below []int64
		from, to := team.Part(len(rows), clientsPerTask, task)
		block := scratch[worker*clientsPerTask*len(candidates):]
		u.block(clients[from:to], candidates, block)
		for j := from; j < to; j++ {
			costs := block[(j-from)*len(candidates):][:len(candidates)]
			reach := min(max(level[j], 0)+gap, mostCost)
			if u.weight[j] == 0 {
				reach = 0
			}
			for at, i := range candidates {
				if state[i] == in {
					reach = min(reach, costs[at]+1)
				}
			}
			below = below[:0]
			bids := 0
			for _, cost := range costs {
				bids += oneIf(cost < level[j])
				if cost < reach {
					below = append(below, cost)
				}
			}
			most := limit(bids)
			if len(below) > most {
				reach = nthLargest(below, len(below)-most)
				wasCut[j] = true
			}
			rows[j] = make(row, 0, min(len(below), most)+1)
			for at, cost := range costs {
				if cost < reach {
					rows[j] = append(rows[j], entry{cost, candidates[at]})
				}
			}
			slices.SortFunc(rows[j], compareEntries)
			rows[j] = append(rows[j], entry{reach, int32(len(u.opening))})
		}
		return nil
	})
	return rows, slices.Contains(wasCut, true), err
}

func compareEntries(a, b entry) int {
	if a.cost != b.cost {
		return cmp.Compare(a.cost, b.cost)
	}
	return int(a.candidate - b.candidate)
}
