package inverted

import (
	"slices"

	"github.com/dualfit/dualfit/internal/metric"
)

// Narrowed leaves out the columns in which no point has a cell, if they far outnumber the cells, as
// those of hashed words can. The other columns keep their order. Clients that were the candidates stay so.
func Narrowed(clients, candidates *metric.Sparse) (narrowClients, narrowCandidates *metric.Sparse) {
	const columnsPerCell = 8
	if clients.Dims/columnsPerCell <= len(clients.Columns)+len(candidates.Columns) {
		return clients, candidates
	}
	places := map[int32]int32{}
	var used []int32
	for _, columns := range [][]int32{clients.Columns, candidates.Columns} {
		for _, column := range columns {
			if _, found := places[column]; !found {
				places[column] = 0
				used = append(used, column)
			}
		}
	}
	slices.Sort(used)
	for place, column := range used {
		places[column] = int32(place)
	}
	narrow := func(points *metric.Sparse) *metric.Sparse {
		columns := make([]int32, len(points.Columns))
		for cell, column := range points.Columns {
			columns[cell] = places[column]
		}
		return &metric.Sparse{Dims: max(1, len(used)), Starts: points.Starts, Columns: columns, Values: points.Values}
	}
	narrowClients = narrow(clients)
	if candidates == clients {
		return narrowClients, narrowClients
	}
	return narrowClients, narrow(candidates)
}
