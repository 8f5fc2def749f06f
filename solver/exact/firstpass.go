package exact

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// A firstPass is what the default solve's dual tells.
type firstPass struct {
	// bids are the contenders' bid sums, and at least those of the other candidates.
	bids []int64
	// hashes sum up the contenders' costs, and are 0 for the others.
	hashes []uint64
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

// readContenders sums the bids for the contenders: the candidates that the default solve's own
// pricing, which overstates bids a little, does not rule out already.
func (s *search) readContenders(state []status, level []int64, total, goal int64) (*firstPass, error) {
	const candidatesPerTask = 64
	t := s.task
	pass := &firstPass{bids: s.bidsAtMost(total), hashes: make([]uint64, t.Input.Candidates)}
	contenders := s.contenders(state, pass.bids, total, goal)
	clients := slices.DeleteFunc(layout.Sequence(len(level)), func(j int32) bool { return t.Weight(int(j)) == 0 })
	s.keepDearCosts(contenders, s.memory.quarter)
	err := t.Machine.Team.Try(team.Parts(len(contenders), candidatesPerTask), func(_, task int) error {
		from, to := team.Part(len(contenders), candidatesPerTask, task)
		var bids [candidatesPerTask]int64
		var hashes [candidatesPerTask]uint64
		t.Input.EachValue(t.Machine.Kernels, clients, contenders[from:to], func(j int32, at int, value float64) {
			cost := t.Rule.Cost(value)
			paid := s.weighted(int(j), cost)
			if s.kept != nil {
				s.kept[contenders[from+at]][j] = paid
			}
			bids[at] += max(level[j]-paid, 0)
			hashes[at] = mix(hashes[at], cost)
		})
		for at, i := range contenders[from:to] {
			pass.bids[i], pass.hashes[i] = bids[at], hashes[at]|1
		}
		return nil
	})
	return pass, err
}

// bidsAtMost returns the default solve's bid sums in units. None passes the sum of the levels.
func (s *search) bidsAtMost(total int64) []int64 {
	bids := slices.Repeat([]int64{total}, len(s.opening))
	rounding := float64(len(s.weight)) + float64(s.doubt) // each cost is rounded down by less than a unit
	for i, sum := range s.start.Bids {
		if most := float64(math.Ldexp(sum, s.exponent)*(1+1e-12)) + rounding; most < float64(total) {
			bids[i] = int64(most) + 1
		}
	}
	return bids
}

// contenders returns the candidates that may be centres of an answer below the goal, given at least
// their bids. The checker's exact bids put all the others out too, and so does the verdict here.
func (s *search) contenders(state []status, bids []int64, total, goal int64) (contenders []int32) {
	var c choice
	var v verdict
	c.read(s.units, state)
	for _, i := range c.free {
		v.net = append(v.net, bids[i]-s.opening[i])
	}
	v.judge(&c, total)
	// The target may move past each candidate's doubt.
	margin := min(2*float64(s.doubt)*float64(len(bids)), mostCost)
	for at, i := range c.free {
		if v.bound < 0 || v.bound+max(v.lastChosen-v.net[at], 0) < goal+int64(margin) {
			contenders = append(contenders, i)
		}
	}
	return append(contenders, c.centers...)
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
		if original == int32(i) || state[i] != free || hashes[i] == 0 {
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
