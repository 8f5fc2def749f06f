package layout

import (
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// transpose turns lists by client into count lists by candidate, clients ascending.
func transpose(workers *team.Team, rows []kernels.List, count int, store *Store) []kernels.List {
	size := team.Parts(len(rows), workers.Size())
	parts := team.Parts(len(rows), size)
	next := make([]int32, parts*count) // for each part and list: first its number of entries, then where it writes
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
	for i := range lists {
		length := int32(0)
		for part := range parts {
			entries := next[part*count+i]
			next[part*count+i] = length
			length += entries
		}
		store.Reserve(0, int(length))
		lists[i] = store.Keep(0, int(length))
	}
	workers.Run(parts, func(_, part int) {
		first, last := team.Part(len(rows), size, part)
		places := next[part*count:][:count]
		for j := first; j < last; j++ {
			for at, i := range rows[j].Clients {
				lists[i].Clients[places[i]], lists[i].Costs[places[i]] = int32(j), rows[j].Costs[at]
				places[i]++
			}
		}
	})
	return lists
}
