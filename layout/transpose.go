package layout

import (
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// transpose turns lists by client into lists by candidate, clients ascending.
// What the rows call candidate i gets the list at slots[i].
func transpose(workers *team.Team, rows []kernels.List, slots []int32, store *Store) []kernels.List {
	count := len(slots)
	size := team.Parts(len(rows), workers.Size())
	parts := team.Parts(len(rows), size)
	next := Temporary[int32](workers, parts*count) // for each part and list: first its number of entries, then where it writes
	workers.Run(parts, func(_, part int) {
		first, last := team.Part(len(rows), size, part)
		lengths := next[part*count:][:count]
		for _, row := range rows[first:last] {
			for _, i := range row.Clients {
				lengths[i]++
			}
		}
	})
	lists := make([]kernels.List, count)
	for i, slot := range slots {
		length := int32(0)
		for part := range parts {
			entries := next[part*count+i]
			next[part*count+i] = length
			length += entries
		}
		store.Reserve(0, int(length))
		lists[slot] = store.Keep(0, int(length))
	}
	workers.Run(parts, func(_, part int) {
		first, last := team.Part(len(rows), size, part)
		places := next[part*count:][:count]
		for j := first; j < last; j++ {
			costs := rows[j].Costs[:len(rows[j].Clients)]
			for at, i := range rows[j].Clients {
				list, place := &lists[slots[i]], places[i]
				list.Clients[place], list.Costs[place] = int32(j), costs[at]
				places[i] = place + 1
			}
		}
	})
	return lists
}
