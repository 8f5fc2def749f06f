package exact

import "github.com/dualfit/dualfit/solver/model"

// A memoryPlan shares out the budget: a quarter each to the rows, the growers' subproblems, the
// postponed nodes, and the pieces of one round. Only the number of growers depends on the threads.
type memoryPlan struct {
	quarter int64
	// rowEntries is the most entries of one row.
	rowEntries int
	// postponedBytes is the most that postponed nodes take.
	postponedBytes int64
	// piecesPerRound and depth limit the nodes that are being grown.
	piecesPerRound, depth int
	nodeBytes             int64
}

func planMemory(t *model.Task) memoryPlan {
	const (
		bytesPerEntry = 40 // 16 in a row, and more in the one grower that must fit
		mostEntries   = 1 << 27
		// More would gain little. With these caps, any ample budget gives the same tree.
		mostNodeBytes = 256 << 20
		usefulDepth   = 64
	)
	clients, candidates := int64(t.Input.Clients), int64(t.Input.Candidates)
	m := memoryPlan{quarter: t.Memory / 4}
	m.rowEntries = int(max(min(m.quarter/bytesPerEntry, mostEntries)/clients, 2))
	m.nodeBytes = 128 + 8*clients + 9*candidates
	m.postponedBytes = max(min(m.quarter, mostNodeBytes), 8*m.nodeBytes)
	// A piece holds a node for each step down, and may postpone a copy of each.
	nodes := m.postponedBytes / m.nodeBytes / 2
	m.piecesPerRound = int(min(max(nodes/usefulDepth, 2), mostPiecesPerRound))
	m.depth = int(nodes) / m.piecesPerRound
	return m
}

// growers returns how many growers fit.
func (m memoryPlan) growers(rows []row) int {
	const bytesPerEntry, nodesOfScratch = 32, 16
	bytes := nodesOfScratch * m.nodeBytes
	for _, row := range rows {
		bytes += bytesPerEntry * int64(len(row))
	}
	return int(min(max(m.quarter/bytes, 1), mostPiecesPerRound))
}
