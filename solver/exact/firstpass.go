package exact

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/solver/model"
)

// A firstPass is what reading every cost once tells.
type firstPass struct {
	// bids are the candidates' bid sums, and hashes sum up their costs.
	bids   []int64
	hashes []uint64
	// whole says that every answer costs a whole number.
	whole bool
}

// firstLevels turns a dual into levels that the checker will use as they are, and returns their sum.
func firstLevels(u *units, dual []float64) (level []int64, total int64) {
	level = make([]int64, len(dual))
	for j := range level {
		level[j] = min(u.weighted(j, max(dual[j], 0)), 1<<answerBits)
		for _, i := range u.task.Fixed {
			level[j] = min(level[j], u.cost(j, i))
		}
		level[j] = min(level[j], mostTotal-total)
		total += level[j]
	}
	return level, total
}

func readAllCosts(u *units, level []int64) (*firstPass, error) {
	const candidatesPerTask = 32
	t := u.task
	count := t.Input.Candidates
	pass := &firstPass{bids: make([]int64, count), hashes: make([]uint64, count)}
	fractional := make([]bool, team.Parts(count, candidatesPerTask))
	err := t.Machine.Team.Try(len(fractional), func(_, task int) error {
		from, to := team.Part(count, candidatesPerTask, task)
		var bids [candidatesPerTask]int64
		var hashes [candidatesPerTask]uint64
		hasFraction := false
		for j, level := range level {
			if t.Weight(j) == 0 {
				continue
			}
			for at := range to - from {
				value := t.Input.Value(j, from+at)
				if !(value >= 0) {
					return &layout.BadValue{Client: j, Candidate: from + at, Value: value}
				}
				cost := t.Rule.Cost(value)
				hasFraction = hasFraction || model.HasFraction(cost)
				bids[at] += max(level-u.weighted(j, cost), 0)
				hashes[at] = mix(hashes[at], cost)
			}
		}
		copy(pass.bids[from:to], bids[:])
		copy(pass.hashes[from:to], hashes[:])
		fractional[task] = hasFraction
		return nil
	})
	// A distance on a sphere may come out whole by rounding alone.
	p := points.Of(t.Input)
	onSphere := p != nil && p.AbsoluteError > 0
	pass.whole = !slices.Contains(fractional, true) && (!onSphere || t.Rule.Rounds()) &&
		!slices.ContainsFunc(t.Weights, model.HasFraction) && !slices.ContainsFunc(t.Opening, model.HasFraction)
	return pass, err
}

func mix(hash uint64, cost float64) uint64 {
	const oddConstant = 0x9e3779b97f4a7c15
	hash = (hash + 1 + math.Float64bits(math.Abs(cost))) * oddConstant
	return hash ^ hash>>29
}

// dropCopies puts out each free candidate that has the same costs as another, which opens for no
// more. Otherwise the tree would repeat itself for each copy.
func dropCopies(u *units, hashes []uint64, state []status, r *recorder) error {
	originals := make(map[uint64]int32, len(hashes))
	for i, hash := range hashes {
		original, seen := originals[hash]
		if !seen || state[original] != in && (state[i] == in || u.opening[i] < u.opening[original]) {
			originals[hash] = int32(i)
		}
	}
	isCopy := make([]bool, len(hashes))
	t := u.task
	err := t.Machine.Team.Try(len(hashes), func(_, i int) error {
		original := originals[hashes[i]]
		if original == int32(i) || state[i] != free {
			return nil
		}
		for j := range u.weight {
			if t.Weight(j) > 0 && t.Cost(j, int32(i)) != t.Cost(j, original) {
				return nil
			}
		}
		isCopy[i] = true
		return nil
	})
	for i, hash := range hashes {
		if isCopy[i] && err == nil {
			state[i] = out
			r.add(recordCopy, int64(i), int64(originals[hash]))
		}
	}
	return err
}
