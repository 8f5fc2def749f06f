package paper_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/core/internal/coretest"
	"github.com/dualfit/dualfit/core/paper"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// An instance carries this package's checks.
type instance struct{ coretest.Instance }

func newInstance(clients, candidates int, squared bool, opening float64, distance func(j, i int) float64) instance {
	return instance{coretest.NewInstance(clients, candidates, squared, opening, distance)}
}

// lists returns every cost of the instance.
func (in instance) lists() layout.Lists {
	lists := make(layout.Lists, len(in.Opening))
	for i := range lists {
		lists[i] = kernels.List{Clients: layout.Sequence(len(in.Costs))}
		for _, row := range in.Costs {
			lists[i].Costs = append(lists[i].Costs, row[i])
		}
	}
	return lists
}

// A replay follows a schedule in plain loops, and checks the invariants of Theorem 2's phases.
type replay struct {
	instance
	paper.Phases
	price          float64 // times Γ
	nearest, alpha []float64
}

// slack covers a sequence that was made at the neighbouring price or offset.
const slack = 1e-5

// bids returns what a candidate gets at a time, from near clients at raised, for costs times stretch.
func (r *replay) bids(i int, time, raised, stretch float64) (sum float64) {
	for j, w := range r.Weight {
		level := time
		if r.Cost(j, i) <= r.Near(time) {
			level = raised
		}
		sum += float64(w) * max(0, min(level, r.alpha[j], r.Gamma*r.nearest[j])-stretch*r.Gamma*r.Cost(j, i))
	}
	return sum
}

func (r *replay) open(o paper.Opening) error {
	i, time, next := int(o.Candidate), r.Time(o.Phase), r.Time(o.Phase+1)
	if !o.Free && r.bids(i, time, next, 1) < r.price*(1-slack) {
		return fmt.Errorf("%+v is not paid for", o)
	}
	for j := range r.alpha {
		cost, level := r.Cost(j, i)+float64(o.Offset), time
		if !o.Free && cost <= r.Near(time) {
			level = next
		}
		if cost < r.nearest[j] {
			r.nearest[j], r.alpha[j] = cost, min(r.alpha[j], max(level, cost))
		}
	}
	return nil
}

// endPhase checks that nothing paid for is left closed, and that the jump in time overpays nothing.
func (r *replay) endPhase(phase int64) error {
	time, next := r.Time(phase), r.Time(phase+1)
	for i := range r.Opening {
		if r.bids(i, time, next, 1) > r.price*(1+slack) {
			return fmt.Errorf("phase %d leaves %d closed, though it is paid for", phase, i)
		}
		if unshrunk := 1 / (1 - r.Epsilon/r.Gamma); r.bids(i, next, next, unshrunk) > r.price*(1+slack) {
			return fmt.Errorf("the jump after phase %d overpays %d", phase, i)
		}
	}
	return nil
}

func (in instance) checkSchedule(p paper.Phases, s paper.Schedule) error {
	n, infinity := len(in.Weight), math.Inf(1)
	r := &replay{in, p, p.Factor * s.OpeningCost, layout.Filled(n, infinity), layout.Filled(n, infinity)}
	for rest := s.Openings; len(rest) > 0; {
		phase, free := rest[0].Phase, 0
		err := r.endPhase(phase - 1) // bids only rise between openings
		for ; err == nil && len(rest) > 0 && rest[0].Phase == phase; rest = rest[1:] {
			if err = r.open(rest[0]); rest[0].Free {
				free++
			}
		}
		if free > 3 {
			err = fmt.Errorf("phase %d has %d free copies", phase, free)
		}
		if err != nil {
			return err
		}
	}
	if err := r.endPhase(p.PhaseOf(slices.Max(r.alpha)) - 1); err != nil {
		return err
	}
	// Lemma 7: the α pay for the connections and the paid centres.
	balance := -float64(s.Paid()) * r.price * (1 - slack)
	for j, w := range in.Weight {
		balance += float64(w) * (r.alpha[j] - r.nearest[j])
	}
	if balance < 0 {
		return fmt.Errorf("the α fall short by %v", -balance)
	}
	return nil
}

// walk runs the walk, and checks every complete schedule on its way. It returns how many of those had an offset.
func (in instance) walk(t *testing.T, p paper.Phases, k int) (end paper.Schedule, withOffsets int) {
	workers, lists := team.New(t.Context(), 1), in.lists()
	defer workers.Close()
	end, err := paper.Walk{Paid: k, Complete: func(s paper.Schedule, from, through int64) (paper.Schedule, error) {
		s, _ = p.Complete(workers, lists, len(lists), core.Goal{Weight: in.Weight}, s, from, through)
		if through != paper.LastPhase {
			return s, nil
		}
		if slices.ContainsFunc(s.Openings, func(o paper.Opening) bool { return o.Offset > 0 }) {
			withOffsets++
		}
		return s, in.checkSchedule(p, s)
	}}.Run(1)
	if err != nil {
		t.Fatal(err)
	}
	return end, withOffsets
}

func phasesFor(squared bool, epsilon float64) paper.Phases {
	if squared {
		return paper.Phases{Greedy: core.ForSquares(), Epsilon: epsilon}
	}
	return paper.Phases{Greedy: core.ForDistances(), Epsilon: epsilon}
}

func TestWalkEndsAtKWhereNoPriceDoes(t *testing.T) {
	const clusters, size = 7, 3
	for _, squared := range []bool{true, false} {
		in := newInstance(clusters*size, clusters*size, squared, 1, func(j, i int) float64 {
			if j/size != i/size {
				return 10
			}
			return float64(min(1, max(j-i, i-j)))
		})
		// Within a cluster, likewise, a price opens one centre or all.
		for _, k := range []int{8, 11, 16, 20} {
			p := phasesFor(squared, 0.1)
			workers := team.New(t.Context(), 1)
			for price := 1e-3; price < 1e4; price *= 1.01 {
				s, _ := p.Complete(workers, in.lists(), len(in.Opening), core.Goal{Weight: in.Weight}, paper.Schedule{OpeningCost: price}, paper.FirstPhase, paper.LastPhase)
				if s.Paid() == k {
					t.Fatalf("the price %v opens %d, so the walk is not needed", price, k)
				}
			}
			if end, _ := in.walk(t, p, k); end.Paid() != k {
				t.Errorf("squared %v: %d paid centres, want %d", squared, end.Paid(), k)
			}
		}
	}
}

// A hub races with its heaviest client's own candidate. If it wins, no client pays for its
// own, and if it loses all do. Only a free copy at an offset gives the counts between.
func TestWalkBisectsAnOffset(t *testing.T) {
	const leaves = 9
	in := newInstance(leaves, leaves+1, true, 1, func(j, i int) float64 {
		switch {
		case i == j:
			return 0
		case i == leaves && j == 0:
			return 0.7
		case i == leaves:
			return 1 + float64(j)/2000
		}
		return 1.7
	})
	for j := 1; j < leaves; j++ {
		in.Weight[j] = 0.95
	}
	for k := 3; k < leaves-1; k++ {
		if end, withOffsets := in.walk(t, phasesFor(true, 0.1), k); end.Paid() != k || withOffsets == 0 {
			t.Errorf("%d paid centres, want %d; %d schedules had an offset", end.Paid(), k, withOffsets)
		}
	}
}

func TestWalkKeepsItsInvariants(t *testing.T) {
	seeds, copies := uint64(40), 0
	if testing.Short() {
		seeds = 10
	}
	for seed := range seeds {
		random := rand.New(rand.NewPCG(seed, 5))
		n, squared := 6+random.IntN(30), seed%2 == 0
		distance := []func(*rand.Rand, int) func(a, b int) float64{coretest.PlaneMetric, coretest.GraphMetric}[random.IntN(2)](random, n)
		in := newInstance(n, n, squared, 1, distance)
		for k := 1; k < n; k += 1 + random.IntN(3) {
			end, _ := in.walk(t, phasesFor(squared, 0.02+0.14*random.Float64()), k)
			if end.Paid() != k {
				t.Fatalf("seed %d: %d paid centres, want %d", seed, end.Paid(), k)
			}
			copies += len(end.Openings) - k
		}
	}
	if copies == 0 {
		t.Error("no walk ended with a free copy")
	}
}
