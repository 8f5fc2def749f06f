package limits

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/solver/limits/flow"
	"github.com/dualfit/dualfit/solver/limits/region"
)

// Places are centres that can move: medoids among the candidates, or centroids anywhere.
type places interface {
	// pays is problem.pays for the centre at a position.
	pays(client, center int) float64
	// limits returns those on a centre's load, and its opening cost.
	limits(center int) (least, most, opening float64)
	// recenter moves each centre to suit its members. It reports whether any moved, and its work.
	recenter(members [][]int32) (moved bool, work int)
	// jump moves a centre to a client, if it can.
	jump(center int, client int32)
	// save returns a function that puts the centres back where they are now.
	save() (restore func())
}

// A settler takes turns between a flow and moving the centres, as Lloyd's algorithm does.
type settler struct {
	places
	flow *flow.Flow
	plan plan
}

func (p *problem) newSettler(centers places, count int, plan plan) *settler {
	return &settler{places: centers, plan: plan, flow: flow.New(p.task.Machine.Team, flow.Problem{
		Demand: p.Demand, Least: make([]float64, count), Most: make([]float64, count), Outliers: p.limits.Outliers, Cost: centers.pays,
	})}
}

// assign finds the flow to the centres where they stand, and returns its score.
func (s *settler) assign(everywhere bool) (score region.Score, err error) {
	f := s.flow
	for c := range f.Most {
		var opening float64
		f.Least[c], f.Most[c], opening = s.limits(c)
		score.Cost += opening
	}
	err = f.Assign(everywhere)
	score.Cost += f.Total
	score.Breach = f.Excess + float64(f.Stranded)
	return score, err
}

// settle takes up to some turns, and returns the last flow's score.
func (s *settler) settle(rounds int) (score region.Score, err error) {
	const roundsPerLook = 16 // at all centres, for clients whose nearest ones have changed
	score, err = s.assign(true)
	for round := 1; round <= rounds && err == nil; round++ {
		moved, work := s.recenter(s.flow.Members())
		s.flow.Work += work
		if !moved {
			break
		}
		before := score
		score, err = s.assign(round%roundsPerLook == 0)
		if score.Breach >= before.Breach && score.Cost > before.Cost*(1-s.plan.settleGain) {
			break
		}
	}
	return score, err
}

// jump tries moving centres from where they are least needed to where they are most, which turns
// cannot do across a gap between clusters. It starts from a settled flow and ends with one.
func (s *settler) jump(score region.Score, work int, random *rand.Rand) error {
	const trialRounds, mostMisses = 8, 12
	count := 1 + len(s.flow.Most)/20
	members, prices := s.flow.Members(), slices.Clone(s.flow.Price)
	work += s.flow.Work
	for misses := 0; s.flow.Work < work && misses < mostMisses; {
		restore := s.save()
		s.jumpSome(count, members, random)
		trial, err := s.settle(trialRounds)
		if err != nil {
			restore()
			return err
		}
		if trial.Beats(score) {
			score, members, misses = trial, s.flow.Members(), 0
			copy(prices, s.flow.Price)
			continue
		}
		restore()
		copy(s.flow.Price, prices)
		count = (count + 1) / 2
		misses++
	}
	_, err := s.settle(s.plan.settleRounds)
	return err
}

// jumpSome moves some of the centres that are least needed to members of those that are needed most.
func (s *settler) jumpSome(count int, members [][]int32, random *rand.Rand) {
	ranked := s.rankByNeed(members, random)
	for at := range min(count, len(ranked)/2) {
		from, to := ranked[at], ranked[len(ranked)-1-at]
		if len(members[to]) > 0 {
			s.places.jump(from, members[to][random.IntN(len(members[to]))])
			s.flow.Price[from] = s.flow.Price[to]
		}
	}
}

// rankByNeed orders the centres by about what one more beside each would save, with some noise.
func (s *settler) rankByNeed(members [][]int32, random *rand.Rand) []int {
	need, ranked := make([]float64, len(s.flow.Most)), make([]int, len(s.flow.Most))
	for c := range need {
		for _, j := range members[c] {
			need[c] += s.pays(int(j), c)/2 + float64(s.flow.Price[c]*s.flow.Demand[j])
		}
		ranked[c] = c
	}
	slices.SortStableFunc(ranked, func(x, y int) int { return cmp.Compare(need[x], need[y]) })
	ends := 1 + len(ranked)/8
	for _, end := range [][]int{ranked[:ends], ranked[len(ranked)-ends:]} {
		for at := range end {
			other := min(at+random.IntN(ends), ends-1)
			end[at], end[other] = end[other], end[at]
		}
	}
	return ranked
}

// settle starts a settler at some centres, or at others that can hold the demand, and offers its assignment.
func (s *search) settle(centers []int32) (*assignment, error) {
	sites := s.newMedoids(s.withRoom(centers))
	settler := s.newSettler(sites, len(sites.centers), s.plan)
	if _, err := settler.settle(s.plan.settleRounds); err != nil {
		return nil, err
	}
	return s.offerFlow(sites.centers, settler.flow), nil
}

// jump offers what settler.jump makes of the best assignment. Regions do that better where clusters are small.
func (s *search) jump() error {
	const leastSize = 24
	if s.isProven() || !s.canJump() || len(s.Demand) < leastSize*len(s.best.clusters) {
		return nil
	}
	sites := s.newMedoids(s.best.centers())
	settler := s.newSettler(sites, len(sites.centers), s.plan)
	for at, c := range s.best.clusters {
		settler.flow.Price[at] = c.price
	}
	score, err := settler.settle(0)
	if err == nil {
		err = settler.jump(score, s.plan.jumpWork, s.random)
	}
	if err == nil {
		s.offerFlow(sites.centers, settler.flow)
		s.report("jump")
	}
	return err
}

// canJump reports whether the plan's work covers a few trials, each of which looks at all centres.
func (s *search) canJump() bool {
	centers := len(s.best.clusters)
	return centers > 1 && 8*centers*len(s.Demand) <= s.plan.jumpWork
}

// offerFlow offers the assignment that mend makes of a flow, and returns it.
func (s *search) offerFlow(centers []int32, f *flow.Flow) *assignment {
	a := s.mend(centers, f, s.random)
	s.offer(a)
	return a
}

// mend gives each client to the centre that serves most of it in a flow. Where that breaks
// a limit, it searches the regions around.
func (p *problem) mend(centers []int32, f *flow.Flow, random *rand.Rand) *assignment {
	const firstWork, lastWork = 300, 30_000
	members := f.Members()
	a := &assignment{unserved: members[len(centers)]}
	for at, center := range centers {
		a.clusters = append(a.clusters, p.newCluster(center, members[at], f.Price[at]))
	}
	p.rescore(a)
	regions := newRegions(p, a, random)
	for work := firstWork; a.score.Breach > 0 && work <= lastWork && !p.task.Machine.Team.Stopped(); {
		before := a.score.Breach
		regions.improveSome(work, true)
		if a.score.Breach >= before {
			work += work / 4
		}
	}
	return a
}
