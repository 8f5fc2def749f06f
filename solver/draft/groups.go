package draft

import (
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/core"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/solver/model"
	"github.com/dualfit/dualfit/solver/workset"
)

// leastNominees is the least number that each kind of group puts forward in a round, however few the centres.
const leastNominees = 16

// A group is some clients who would share a centre. Its nominees are the candidates that serve it best.
type group struct {
	// The list has the clients' costs at the member of the working set that gathered them.
	kernels.List
	nominees int
}

// A nominator chooses the next members of a working set.
type nominator struct {
	inst   *model.Instance
	set    *workset.Set
	random *rand.Rand
	areOwn bool // see clientsAreCandidates
	// followed holds the candidates that have gathered a group as rivals.
	followed *core.Pool
}

func newNominator(inst *model.Instance, set *workset.Set, random *rand.Rand) *nominator {
	in := inst.Task.Input
	return &nominator{inst: inst, set: set, random: random, areOwn: clientsAreCandidates(in), followed: core.NewPool(in.Candidates)}
}

// nominate returns candidates that are not in the set yet, and that may improve its solution.
func (n *nominator) nominate() ([]int32, error) {
	t := n.inst.Task
	groups := n.gather()
	offers, err := n.offersTo(groups)
	if err != nil {
		return nil, err
	}
	nominees := make([][]int32, len(groups))
	seed := n.random.Uint64()
	err = t.Machine.Team.Try(len(groups), func(_, at int) (err error) {
		nominees[at], err = bestFor(t, groups[at], offers[at].without(n.set.Pool), rand.New(rand.NewPCG(seed, uint64(at))))
		return err
	})
	// Every group's first choice comes first, because the last are left out if memory is short.
	distinct := core.TemporaryPool(t.Machine.Team, t.Input.Candidates)
	for choice := 0; len(nominees) > 0; choice++ {
		nominees = slices.DeleteFunc(nominees, func(choices []int32) bool { return len(choices) <= choice })
		for _, choices := range nominees {
			distinct.Add(choices[choice])
		}
	}
	return distinct.Members, err
}

// gather returns three kinds of group. A centre's cluster finds a better middle for itself. The clients
// of a rival, which is no centre, find a place that could be worth one. So does a client who is badly served.
func (n *nominator) gather() []group {
	t := n.inst.Task
	calls := n.calls()
	groups := make([]group, len(calls))
	t.Machine.Team.Run(len(calls), func(_, at int) {
		groups[at] = group{n.clientsOf(calls[at].place, calls[at].share), calls[at].nominees}
	})
	for _, j := range n.badlyServed() {
		groups = append(groups, group{kernels.List{Clients: []int32{j}, Costs: []float32{0}}, 1})
	}
	return slices.DeleteFunc(groups, func(g group) bool { return len(g.Clients) == 0 })
}

// A call asks a member of the set for a group. Its share is that of clientsOf.
type call struct {
	place    int32
	share    float32
	nominees int
}

func (n *nominator) calls() (calls []call) {
	t := n.inst.Task
	rivals := n.rivals(max(t.K, leastNominees))
	each := team.Parts(leastNominees, t.K)
	if len(rivals) == 0 { // their nominees are to spare
		each *= 2
	}
	for _, place := range n.set.Solution.Centers() {
		if int(place) < len(t.Fixed) { // the fixed centres come first in the set
			continue
		}
		calls = append(calls, call{place, 0, each})
		if t.K < leastNominees { // few centres can afford to look at those who have them second
			calls = append(calls, call{place, 1, each / 2})
		}
	}
	for _, place := range rivals {
		calls = append(calls, call{place, 0.5, 1}) // a rival has few clients of its own
	}
	return calls
}

// clientsOf lists those whom a member of the set serves at their lowest cost, or at up to a share of the way to their second.
func (n *nominator) clientsOf(place int32, share float32) (clients kernels.List) {
	list := n.set.Lists[place]
	clients = kernels.List{Clients: make([]int32, 0, len(list.Clients)), Costs: make([]float32, 0, len(list.Clients))}
	for at, j := range list.Clients {
		_, nearest, second := n.set.Solution.Service(int(j))
		if cost := list.Costs[at]; cost <= nearest+float32(share*(second-nearest)) {
			clients.Clients = append(clients.Clients, j)
			clients.Costs = append(clients.Costs, cost)
		}
	}
	return clients
}

// rivals returns the places of up to count members that would save most as one more centre. It names each only once.
func (n *nominator) rivals(count int) []int32 {
	solution, members := &n.set.Solution, n.set.Pool.Members
	places := slices.DeleteFunc(n.set.All(), func(place int32) bool { return solution.IsOpen(place) || n.followed.Has(members[place]) })
	gains := make([]float64, len(places))
	n.inst.Task.Machine.Team.Run(len(places), func(_, at int) { gains[at] = solution.Gain(places[at]) })
	places = pick.At(places, core.Highest(gains, count))
	n.followed.Add(pick.At(members, places)...)
	return places
}

// badlyServed draws clients by what they pay above the usual. In many dimensions all pay much the same, and it draws none.
func (n *nominator) badlyServed() []int32 {
	const usual, drawsPerCenter = 1.5, 2
	weights, nearest := n.inst.Goal.Weight, n.set.Solution.Nearest()
	var cost, weight float64
	for j, w := range weights {
		cost += float64(float64(w) * float64(nearest[j]))
		weight += float64(w)
	}
	draws := drawsPerCenter * float64(max(n.inst.Task.K, leastNominees))
	chances := make([]float64, len(weights))
	for j, w := range weights {
		if excess := float64(nearest[j]) - float64(usual*(cost/weight)); excess > 0 && cost > 0 {
			chances[j] = min(1, draws*float64(w)*excess/cost)
		}
	}
	return drawEvenly(chances, n.random)
}
