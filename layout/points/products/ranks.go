package products

import (
	"math"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A Rank is one of a client's nearest candidates.
type Rank struct {
	Candidate int32
	// Floor is at most their squared distance, and seldom 0.1% below it.
	Floor float64
}

// EachRanked shows every client the kernels.Ranks candidates with the lowest floors, or all if
// there are fewer, in rising order. No other candidate is nearer than the last floor. Factors, if
// not nil, multiply each candidate's floors, and are at most 1. Workers call use at once, and the
// ranks last until it returns. It fails only with team.ErrStopped.
func (p *Packed) EachRanked(machine layout.Machine, factors []float32, use func(worker int, client int32, ranks []Rank)) error {
	g := p.rankingGauge()
	candidates := g.operand(p.candidates)
	if factors == nil {
		factors = layout.Filled[float32](len(candidates.points), 1)
	}
	rankers := make([]*ranker, machine.Team.Size())
	return machine.Team.Try(team.Parts(p.clients.count(), panelsPerRanking), func(worker, task int) error {
		if rankers[worker] == nil {
			rankers[worker] = &ranker{gauge: &g, candidates: candidates, factors: factors, block: newBlock(machine.Kernels)}
		}
		r := rankers[worker]
		clients := g.operand(p.clients.part(team.Part(p.clients.count(), panelsPerRanking, task)))
		r.rank(clients)
		for at, client := range clients.points {
			use(worker, client, r.ranks[at][:min(kernels.Ranks, len(candidates.points))])
		}
		return nil
	})
}

// panelsPerRanking is the number of panels of clients that share a visit to some candidates.
const panelsPerRanking = 8

// A ranker is one worker's room for ranking.
type ranker struct {
	*gauge
	candidates operand
	factors    []float32
	block      block
	keys       kernels.Keys
	ranks      [panelsPerRanking * kernels.Group][kernels.Ranks]Rank
}

// rank takes as many candidates at a time as keys can tell apart.
func (r *ranker) rank(clients operand) {
	const panelsPerKey = kernels.KeyRows / kernels.Group
	for part := range team.Parts(r.candidates.count(), panelsPerKey) {
		first, last := team.Part(r.candidates.count(), panelsPerKey, part)
		for clientPanel := range clients.count() {
			r.clearKeys()
			for panel := first; panel < last; panel++ {
				r.block.measure(r.gauge, r.candidates, panel, clients, clientPanel)
				from, to := team.Part(len(r.factors), kernels.Group, panel)
				r.block.set.Lowest(r.block.costs, r.factors[from:to], uint32((panel-first)*kernels.Group), &r.keys)
			}
			r.takeKeys(r.ranks[clientPanel*kernels.Group:][:kernels.Group], first*kernels.Group)
		}
	}
}

func (r *ranker) clearKeys() {
	for lane := range kernels.Group {
		r.keys[0][lane] = math.MaxUint32
	}
	for at := range r.keys {
		r.keys[at] = r.keys[0]
	}
}

// takeKeys merges the keys into a panel's ranks. Their rows are the candidates from first on.
func (r *ranker) takeKeys(ranks [][kernels.Ranks]Rank, first int) {
	// These allow for the rounding to float32 of a cost that came from differences.
	const share, least = 1 - 0x1p-20, 0x1p-140
	unit := share / r.factor
	for at := range min(kernels.Ranks, len(r.candidates.points)-first) {
		for lane, key := range &r.keys[at] {
			rank := Rank{Candidate: int32(first) + int32(key%kernels.KeyRows)}
			if cost := float64(math.Float32frombits(key - key%kernels.KeyRows)); cost > least {
				rank.Floor = (cost - least) * unit
			}
			if first == 0 {
				ranks[lane][at] = rank
			} else {
				insertRank(&ranks[lane], rank)
			}
		}
	}
}

// insertRank puts a rank in its place, if it has one. The last drops off.
func insertRank(ranks *[kernels.Ranks]Rank, rank Rank) {
	for at := len(ranks) - 1; at >= 0 && rank.Floor < ranks[at].Floor; at-- {
		if at+1 < len(ranks) {
			ranks[at+1] = ranks[at]
		}
		ranks[at] = rank
	}
}

// Contenders shows try every one of count candidates that may be a client's nearest, given its
// ranks, and some perhaps twice. Try measures one, and returns the least squared distance so far.
func Contenders(ranks []Rank, count int, try func(candidate int32) (least float64)) {
	least := math.Inf(1)
	for _, rank := range ranks {
		if rank.Floor > least {
			return
		}
		least = try(rank.Candidate)
	}
	if count > len(ranks) {
		for candidate := range int32(count) {
			try(candidate)
		}
	}
}
