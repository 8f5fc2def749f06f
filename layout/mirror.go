package layout

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// Gathering a few columns of a row-major matrix costs about a whole pass, while the same rows cost
// next to nothing. Proving symmetry would cost several passes. So where a sample suggests it, the search
// reads rows on a guess, and Confirm checks the columns that the answer rests on. No bound uses the mirror.

// mostSkew is the largest skew at which rows can still guide a search.
const mostSkew = 0.01

// newByClient returns Costs for a view whose lines are clients, with a mirror if that may serve.
func newByClient(v view) *byClient {
	costs := &byClient{view: v, skew: v.sampleSkew()}
	if costs.skew <= mostSkew {
		transposed := *v.Matrix
		transposed.byClient = false
		costs.rough = &byCandidate{view: v}
		costs.rough.Matrix = &transposed
	}
	if costs.skew == 0 {
		costs.mirror = costs.rough
	}
	return costs
}

// sampleSkew returns the largest share by which some pairs' costs differ between the two directions.
// It is +Inf where a mirror would be of no use.
func (v *view) sampleSkew() (skew float64) {
	const leastLines, samples = 1024, 24 // smaller matrices lie in cache
	if v.cells == nil || v.lines != v.length || v.lines < leastLines {
		return math.Inf(1)
	}
	random := rand.New(rand.NewPCG(1, 3))
	var drawn []int // all pairs of a few lines touch far fewer pages than as many separate pairs
	for range samples {
		j := random.IntN(v.lines)
		for _, i := range drawn {
			if there, back := float64(v.At(j, i)), float64(v.At(i, j)); there != back {
				skew = max(skew, math.Abs(there/back-1))
			}
		}
		if !(skew <= mostSkew) {
			return math.Inf(1)
		}
		drawn = append(drawn, j)
	}
	return skew
}

// OverlookSkew lets Open and Near guess at symmetry even where the two directions differ by up to
// a share, as after a matrix product in float32. Confirm will then fail. Call it before any search.
func OverlookSkew(costs Costs, share float64) {
	if v, ok := costs.(*byClient); ok && v.skew <= share {
		v.mirror = v.rough
	}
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
	if v.skew > 0 || !v.columnsEqualRows(candidates) {
		v.mirror, v.rough = nil, nil
	}
	return v.mirror != nil
}

func (v *byClient) columnsEqualRows(candidates []int32) bool {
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
	return !differs.Load()
}
