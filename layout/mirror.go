package layout

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// mirrored returns a view that reads a row-major matrix's rows as if they were its columns,
// or nil unless a sample suggests that the matrix is symmetric.
//
// Gathering a few columns costs about a whole pass, while the same rows cost next to
// nothing. Proving symmetry would cost several passes. So the search reads rows on a guess,
// and Confirm checks the columns that the answer rests on. No bound uses the mirror.
func (v *view) mirrored() *byCandidate {
	const leastLines, samples = 1024, 24 // smaller matrices lie in cache
	if v.cells == nil || v.lines != v.length || v.lines < leastLines {
		return nil
	}
	random := rand.New(rand.NewPCG(1, 3))
	var drawn []int // all pairs of a few lines touch far fewer pages than as many separate pairs
	for range samples {
		j := random.IntN(v.lines)
		if slices.ContainsFunc(drawn, func(i int) bool { return v.At(j, i) != v.At(i, j) }) {
			return nil
		}
		drawn = append(drawn, j)
	}
	transposed := *v.Matrix
	mirror := byCandidate{view: *v}
	transposed.byClient = false
	mirror.Matrix = &transposed
	return &mirror
}

// OpenRoughly is costs.Open for ranks that only guide a search. It may guess that a matrix is
// symmetric even where Open no longer does, so no answer's cost may come from them.
func OpenRoughly(costs Costs, candidates []int32, ranks Ranks) error {
	if v, ok := costs.(*byClient); ok && v.rough != nil {
		return v.rough.Open(candidates, ranks)
	}
	return costs.Open(candidates, ranks)
}

func (v *byCandidate) Confirm([]int32) bool { return true }

func (v *byClient) Confirm(candidates []int32) bool {
	if v.mirror == nil {
		return true
	}
	candidates = slices.Sorted(slices.Values(candidates))
	count := len(candidates)
	size := max(kernels.Lanes, min(128, cellsPerTask/4/max(1, count))) // so few rows that their cells stay in cache
	var differs atomic.Bool
	v.Team.Run(team.Parts(v.lines, size), func(worker, task int) {
		from, to := team.Part(v.lines, size, task)
		block := v.scratchFor(worker, size*count).cells
		for j := from; j < to; j++ {
			v.gather(worker, j, candidates, block[(j-from)*count:])
		}
		differing := uint32(0)
		for place, i := range candidates {
			for at, cell := range v.row(worker, int(i))[from:to] {
				differing |= cell ^ block[at*count+place]
			}
		}
		if differing != 0 {
			differs.Store(true)
		}
	})
	if differs.Load() {
		v.mirror, v.rough = nil, nil
	}
	return !differs.Load()
}
