package layout

import (
	"math"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// A Machine is what a solve computes with.
type Machine struct {
	Kernels *kernels.Set
	Team    *team.Team
	// PassProgress, if set, hears what share of a long pass is done.
	PassProgress func(done float64)
}

// ReportPass calls PassProgress, if it is set. Only the team's own goroutine may call it.
func (m Machine) ReportPass(done float64) {
	if m.PassProgress != nil {
		m.PassProgress(done)
	}
}

// Pass is Team.Try for tasks that make up one pass over the costs. It reports what share of them is done.
func (m Machine) Pass(tasks int, work func(worker, task int) error) error {
	const leastTasks, mostReports = 16, 1000
	if m.PassProgress == nil || tasks < leastTasks {
		return m.Team.Try(tasks, work)
	}
	defer m.ReportPass(1)
	var done atomic.Int64
	reported := 0
	return m.Team.Try(tasks, func(worker, task int) error {
		err := work(worker, task)
		if count := int(done.Add(1)); worker == 0 && count > reported+tasks/mostReports {
			reported = count
			m.ReportPass(float64(count) / float64(tasks))
		}
		return err
	})
}

// Costs is all that algorithms know of where costs live. It serves one solve.
//
// A cost is a float32: the true cost divided by 2^Exponent, too high by at most a
// share CostError of itself (or by the smallest float32), and +Inf where it is
// unreachable or out of range. Methods that make a pass can fail with a *BadValue
// or with team.ErrStopped.
type Costs interface {
	Columns
	Dims() (clients, candidates int)
	Exponent() int
	// Whole reports that every true cost is known to be an integer.
	Whole() bool
	// At returns one cost. It is slow.
	At(client, candidate int) float32
	// Check reads the values that no pass has checked yet.
	Check() error
	// Price sets every candidate's bid sum, Σ weight·[level − cost]⁺, to within a share SumError.
	Price(level, weight []float32, sums []float64) error
	// Open merges the candidates' costs into each client's lowest.
	Open(candidates []int32, ranks Ranks) error
	// Serve sets nearest, for some of the clients, to their lowest cost among the candidates.
	Serve(clients, candidates []int32, nearest []float32) error
	// Homes returns each client's cheapest candidate, or -1, and its cost. If a sample shows
	// clients to be their own candidates at no cost, it may say so of all.
	Homes() (homes []int32, costs []float32, err error)
	// Confirm reports whether what Open and Near gave for these candidates was right.
	// For speed, those two may guess that a matrix is symmetric. They stop guessing
	// once Confirm finds the guess wrong, or Near is asked for every candidate.
	Confirm(candidates []int32) bool
	// Near lists, for each candidate, the clients that it serves for less than their
	// radius. It fails with ErrFull if the store's limit is passed.
	Near(candidates []int32, radius []float32, store *Store) ([]kernels.List, error)
}

// Columns gives one candidate's costs at a time.
type Columns interface {
	// Below lists the clients that the candidate serves for less than both their radius
	// and limit, and perhaps others too. The list is not padded, and it stays valid until
	// the worker's next call.
	Below(worker, candidate int, radius []float32, limit float32) kernels.List
}

// Rounding errors, as shares, with u = 2⁻²⁴.
const (
	// CostError covers a conversion to float32 and a squaring: 3u, and a margin.
	CostError = 4.0 / (1 << 24)
	// SumError covers a subtraction, a product and at most clientsPerFlush additions in float32.
	SumError = (clientsPerFlush + 8.0) / (1 << 24)
)

// Infinity is the cost of an unreachable pair.
var Infinity = float32(math.Inf(1))

// Ranks are each client's three lowest costs to a set of centres.
type Ranks struct {
	First, Second, Third []float32
}

// NewRanks returns the ranks for no centre at all.
func NewRanks(clients int) Ranks { return TemporaryRanks(nil, clients) }

// TemporaryRanks is NewRanks in [Temporary] memory.
func TemporaryRanks(workers *team.Team, clients int) Ranks {
	all := Fill(Temporary[float32](workers, 3*clients), Infinity)
	return Ranks{all[:clients], all[clients : 2*clients], all[2*clients:]}
}

// Add merges a cost into a client's ranks.
func (r Ranks) Add(client int, cost float32) {
	cost = math.Float32frombits(math.Float32bits(cost) &^ (1 << 31)) // turns −0 into 0
	if cost < r.Third[client] {
		r.Third[client] = max(r.Second[client], cost)
		r.Second[client] = min(r.Second[client], max(r.First[client], cost))
		r.First[client] = min(r.First[client], cost)
	}
}

// Lists is near lists seen as Columns.
type Lists []kernels.List

// Below returns the whole list.
func (l Lists) Below(_, candidate int, _ []float32, _ float32) kernels.List { return l[candidate] }
