package sparse

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/solver/search"
)

// A walk is swap search that may leave clients unserved, at a fine. Fines rise for those left
// out and fall once all are served, so the walk crosses from one valid answer to another
// through invalid ones.
type walk struct {
	table
	best   *search.Best
	random *rand.Rand
	usage  []float64 // the linear program's, roughly
	all    []int32

	// loose is where the walk stands. A client's penalty there is its dearest cost and its fine.
	loose   core.Solution
	penalty []float32
	fines   []float64
	raise   float64 // what a fine rises by
	// strict has penalties that no saving outweighs.
	strict core.Solution
}

func newWalk(t table, best *search.Best, random *rand.Rand, usage []float64) *walk {
	clients := len(t.dearest)
	w := &walk{table: t, best: best, random: random, usage: usage, all: t.set.All(), penalty: make([]float32, clients), fines: make([]float64, clients)}
	w.loose.Bind(t.set.Lists, t.set.Goal, w.penalty)
	forbidding := make([]float32, clients)
	for j := range forbidding {
		forbidding[j] = aboveDearest(t.dearest[j], t.perWeight(j, w.scale()))
	}
	w.strict.Bind(t.set.Lists, t.set.Goal, forbidding)
	return w
}

// scale returns the size of an answer's cost, which is never 0.
func (w *walk) scale() float64 {
	if !math.IsInf(w.best.Cost, 1) {
		return w.best.Cost
	}
	if most := w.mostCost(); most > 0 {
		return most
	}
	return 1
}

// aboveDearest returns a penalty that passes a client's dearest cost by a fine, even in float32.
func aboveDearest(dearest, fine float32) float32 {
	return math.Nextafter32(dearest+fine, math.MaxFloat32)
}

// run walks until the gap is proven, or some steps in a row find nothing better.
func (w *walk) run(level []float32, gap float64, patience int) error {
	// Where valid answers are rare, fines take long to lead to one. So later starts get more steps.
	const firstSteps, mostDoublings = 40, 3
	starts, nextStart := 0, 0
	for step, idle := 0, 0; idle < patience && step < 4*patience && !w.best.Within(gap); step++ {
		if w.inst.Task.Machine.Team.Stopped() {
			return team.ErrStopped
		}
		if step == nextStart {
			w.start(w.someStart(level, starts))
			nextStart += firstSteps << min(starts/2, mostDoublings)
			starts++
		}
		before := w.best.Cost
		w.step()
		idle++
		if w.best.Cost < before {
			idle = 0
		}
	}
	return nil
}

// someStart returns centres to start from: in turns a rounding of the usage, and the best answer.
func (w *walk) someStart(level []float32, turn int) []int32 {
	if turn%2 == 1 {
		return w.set.Pool.Places(w.best.Centers)
	}
	usage := slices.Clone(w.usage)
	for at := 0; turn > 0 && at < len(usage); at++ {
		usage[at] *= w.random.Float64()
	}
	return core.Round(w.inst.Task.Machine, w.set.Lists, w.set.Goal, level, usage)
}

// start puts the walk at some centres, with small fines that rise at a random pace.
func (w *walk) start(centers []int32) {
	w.raise = math.Ldexp(w.scale()/float64(len(w.best.Centers)), -w.random.IntN(6))
	for j := range w.fines {
		w.fines[j] = w.raise / 8
	}
	w.moveTo(centers)
}

// moveTo puts the walk at some centres, under the present fines.
func (w *walk) moveTo(centers []int32) {
	for j, fine := range w.fines {
		w.penalty[j] = aboveDearest(w.dearest[j], w.perWeight(j, fine))
	}
	w.loose.Set(centers)
	w.loose.FitGoal(w.all)
}

// step goes to a local optimum, takes from it what improves the best answer, and changes the fines.
func (w *walk) step() {
	const sweeps, easing = 10, 0.5
	w.loose.Improve(w.inst.Task.Machine, w.all, sweeps)
	centers := slices.Clone(w.loose.Centers())
	w.offer(&w.loose)
	w.recombine(centers)

	unserved := w.unserved(&w.loose)
	for _, j := range unserved {
		w.fines[j] += w.raise
	}
	if len(unserved) == 0 {
		for j := range w.fines {
			w.fines[j] *= easing
		}
	}
	w.moveTo(centers)
	for kicks := 1 + len(centers)/16; len(unserved) == 0 && kicks > 0; kicks-- {
		w.loose.Force(w.drawCandidate())
	}
}

// drawCandidate favours those that the linear program uses.
func (w *walk) drawCandidate() int32 {
	for {
		i := w.random.IntN(len(w.usage))
		if w.random.Float64() < w.usage[i]+0.1 {
			return int32(i)
		}
	}
}

// recombine gives the best answer the regions in which some centres do better. They may
// leave clients unserved elsewhere.
func (w *walk) recombine(centers []int32) {
	if math.IsInf(w.best.Cost, 1) {
		return
	}
	w.strict.Set(centers)
	w.strict.Recombine(w.set.Pool.Places(w.best.Centers))
	w.strict.FitGoal(w.all)
	w.offer(&w.strict)
}

// offer offers a solution if it serves every client.
func (w *walk) offer(solution *core.Solution) {
	if len(w.unserved(solution)) == 0 {
		w.best.Offer(pick.At(w.set.Pool.Members, solution.Centers()), solution.Cost())
	}
}

func (w *walk) unserved(solution *core.Solution) (clients []int) {
	for j, weight := range w.set.Goal.Weight {
		if center, _, _ := solution.Service(j); center < 0 && weight > 0 {
			clients = append(clients, j)
		}
	}
	return clients
}
