package solver

import (
	"fmt"
	"math"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
)

// A MemoryError says what a task needs and what it was given, in bytes.
type MemoryError struct{ Needed, Budget float64 }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("this needs %.1f MiB, and the budget is %.1f MiB", e.Needed/(1<<20), e.Budget/(1<<20))
}

// leastBytes returns what a search needs with no tiles and the shortest lists.
func (t *Task) leastBytes() float64 {
	perClient, perCandidate := 384.0, 256.0
	if p := points.Of(t.Input); p != nil { // arranged, and grouped for the kernels
		perClient, perCandidate = perClient+16*float64(p.Dims), perCandidate+16*float64(p.Dims)
	}
	return perClient*float64(t.Input.Clients) + perCandidate*float64(t.Input.Candidates)
}

// tilesFit reports whether the budget holds the whole matrix, and lists beside it.
func (t *Task) tilesFit() bool {
	return t.leastBytes()+1.05*layout.TileBytes(t.Input) <= float64(t.Memory)
}

// mostListBytes returns what near lists may take under any budget.
func (t *Task) mostListBytes() float64 { return 0.04*4*t.cells() + (16 << 20) }

// layOut returns the costs, and how many bytes near lists may take beside them.
func (t *Task) layOut(exponent int) (costs layout.Costs, spare float64, err error) {
	spare = float64(t.Memory) - t.leastBytes()
	switch store := !t.inPlace && !layout.Borrowable(t.Input, t.Rule) && t.tilesFit(); {
	case points.Of(t.Input) != nil && (!store || t.computingIsFaster()):
		costs = t.Cache.Points.Balls(t.Machine, points.Of(t.Input)).View(t.Machine, t.Rule, exponent)
	case store:
		matrix, err := t.Cache.Tiles.Build(t.Machine, t.Input, t.Rule, exponent)
		if err != nil {
			return nil, 0, err
		}
		costs, spare = matrix.View(t.Machine), spare-layout.TileBytes(t.Input)
	default:
		costs = layout.Borrow(t.Input, t.Rule, exponent).View(t.Machine)
	}
	// A matrix stored by client holds its lists twice while it turns them round, and
	// the collector needs room too.
	return costs, min(t.mostListBytes(), max(0, spare)/3), nil
}

// computingIsFaster compares computing the pairs that matter in every pass with computing
// all of them once. It counts work and never times it, so that results repeat.
func (t *Task) computingIsFaster() bool {
	if t.Algorithm == Greedy || t.cells() <= leastArrangedCells {
		return false
	}
	// Nanoseconds per pair, on the machine of docs/performance.md.
	const store, read = 1, 0.1
	p := points.Of(t.Input)
	compute := 0.2 + 0.06*float64(p.Dims)
	if p.Scalar {
		compute = 2 + float64(p.Dims)
	} else if p.Finish != nil {
		compute += 8
	}
	k := t.K
	if k == 0 {
		k = int(math.Sqrt(float64(t.Input.Clients)))
	}
	passes := t.plan().passes
	return passes*t.Cache.Points.Balls(t.Machine, p).Share(t.Machine.Kernels, k)*compute < compute+store+float64(passes*read)
}
