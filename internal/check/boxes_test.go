package check_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/measure"
)

type drawer struct{ *rand.Rand }

func oneOf[T any](r drawer, choices ...T) T { return choices[r.IntN(len(choices))] }

func repeat(count int, draw func() float64) []float64 {
	numbers := make([]float64, count)
	for at := range numbers {
		numbers[at] = draw()
	}
	return numbers
}

func upTo(count int) []int {
	numbers := make([]int, count)
	for at := range numbers {
		numbers[at] = at
	}
	return numbers
}

// costs draws points, and returns their costs and a short distance among them.
func (r drawer) costs() (costs check.Costs, short float64) {
	metrics := []func(measure.Space) check.Distances{measure.Haversine, measure.Euclidean, measure.Manhattan, measure.Chebyshev}
	metric, dims, short := r.IntN(len(metrics)), 1+r.IntN(3), 10.0
	if metric == 0 {
		dims, short = 2, 1000
	}
	coordinate := oneOf(r,
		func() float64 { return 180*r.Float64() - 90 },
		func() float64 { return float64(5 * r.IntN(12)) }, // ties and copies
		func() float64 { return float64(40*r.IntN(3)) + r.Float64() },
		func() float64 { return math.Ldexp(90, -r.IntN(60)) })
	points := func(count int) *measure.Points {
		return &measure.Points{Dims: dims, Doubles: repeat(count*dims, coordinate)}
	}
	costs.Round = oneOf(r, check.RoundNone, check.RoundNone, check.RoundNone, check.RoundDown, check.RoundNearest, check.RoundUp)
	costs.PaySquares = r.IntN(2) == 0
	clients := points(300)
	costs.Distances = metrics[metric](measure.Space{Clients: clients, Candidates: oneOf(r, clients, points(130)), ForRounding: costs.Round != check.RoundNone})
	if r.IntN(3) == 0 {
		costs.Distances = costs.Within(2*short, oneOf(r, 0, 1e-12))
	}
	costs.Weights = r.amounts(costs.Clients)
	return costs, short
}

// amounts draws weights or demands.
func (r drawer) amounts(count int) []float64 {
	return oneOf(r, nil,
		repeat(count, func() float64 { return float64(r.IntN(4)) }),
		repeat(count, func() float64 { return math.Exp(2 * r.NormFloat64()) }))
}

func withoutBoxes(p *check.Problem) *check.Problem {
	plain := *p
	plain.Geometry = nil
	return &plain
}

// compareSums fails the test unless boxes leave each sum as it is, but for rounding in terms of the dual's size.
func compareSums(t *testing.T, trial int, p *check.Problem, dual []float64) {
	t.Helper()
	want, wantWhole, wantErr := check.Sums(t.Context(), withoutBoxes(p), dual)
	got, whole, err := check.Sums(t.Context(), p, dual)
	if err != nil || wantErr != nil || whole != wantWhole {
		t.Fatalf("trial %d: got whole = %v and %v, want %v and %v", trial, whole, err, wantWhole, wantErr)
	}
	size := 1e-300
	for client, level := range dual {
		size += p.Weight(client) * math.Abs(level)
	}
	for at := range want {
		if got[at] != want[at] && !(math.Abs(got[at]-want[at]) <= 0x1p-49*(size+min(math.Abs(got[at]), math.Abs(want[at])))) {
			t.Fatalf("trial %d: candidate %d has the sum %v, want %v", trial, at, got[at], want[at])
		}
	}
}

func TestBoxesLoseNoBid(t *testing.T) {
	trials := 90
	if testing.Short() {
		trials = 10
	}
	for trial := range trials {
		r := drawer{rand.New(rand.NewPCG(1, uint64(trial)))}
		costs, level := r.costs()
		p := &check.Problem{Costs: costs}
		if p.PaySquares {
			level *= level
		}
		shift := oneOf(r, 0, 0, -0.5, -3, 100)
		dual := repeat(p.Clients, func() float64 { return level * (r.Float64() + shift) })
		if trial%3 > 0 {
			p.Demands = r.amounts(p.Clients)
			p.MinLoads = oneOf(r, nil, []float64{10}, repeat(p.Candidates, func() float64 { return 20 * r.Float64() }))
			p.Capacities = oneOf(r, []float64{math.Inf(1)}, []float64{10}, repeat(p.Candidates, func() float64 { return float64(r.IntN(40)) }))
		}
		if r.IntN(5) == 0 {
			clients := upTo(p.Clients)[100:]
			p.Distances, p.Weights, p.Demands, dual = costs.Flat(clients), nil, r.amounts(len(clients)), dual[100:]
		}
		compareSums(t, trial, p, dual)
	}
}

// onLine returns a problem with points at 0, 1, 2 and so on.
func onLine(count int) *check.Problem {
	points := &measure.Points{Dims: 1}
	for at := range count {
		points.Doubles = append(points.Doubles, float64(at))
	}
	return &check.Problem{Costs: check.Costs{Distances: measure.Manhattan(measure.Space{Clients: points, Candidates: points})}}
}

func TestBoxesLoseNoBidWhereRatesLeaveTheRangeOfNumbers(t *testing.T) {
	for trial, amounts := range [][2]float64{{1e200, 1e-200}, {1e-200, 1e200}} {
		for _, level := range []float64{-1000, 1000} {
			p := onLine(300)
			p.Weights = slices.Repeat(amounts[:1], p.Clients)
			p.Demands = slices.Repeat(amounts[1:], p.Clients)
			p.Capacities = []float64{5 * amounts[1]}
			compareSums(t, trial, p, slices.Repeat([]float64{level}, p.Clients))
		}
	}
}

func TestBoxesLoseNoBidOfAKnapsackThatFallsBackOnThePlainSum(t *testing.T) {
	p := onLine(400)
	p.Capacities = []float64{5}
	p.Demands = slices.Repeat([]float64{1}, p.Clients)
	p.Demands[200] = 1e-320 // its rate overflows
	compareSums(t, 0, p, slices.Repeat([]float64{1000}, p.Clients))
}

func TestBoxesLeaveOutMostPairs(t *testing.T) {
	equal := check.Limits{MinLoads: []float64{20}, Capacities: []float64{20}}
	for level, limits := range map[float64]check.Limits{10: {}, 1e6: equal, -1e6: equal} {
		p := onLine(2000)
		p.Limits = limits
		var pairs atomic.Int64
		value := p.Value
		p.Value = func(client, candidate int) float64 {
			pairs.Add(1)
			return value(client, candidate)
		}
		_, whole, err := check.Sums(t.Context(), p, slices.Repeat([]float64{level}, p.Clients))
		if each := pairs.Load() / 2000; err != nil || !whole || each > 300 {
			t.Errorf("level %v: measured %d clients for each candidate, with whole = %v and %v", level, each, whole, err)
		}
	}
}

func TestBoxesHideNoNearerCentre(t *testing.T) {
	for trial := range 12 {
		r := drawer{rand.New(rand.NewPCG(2, uint64(trial)))}
		costs, _ := r.costs()
		p := &check.Problem{Costs: costs, K: 128}
		result := &check.Result{Centers: upTo(p.K), Dual: make([]float64, p.Clients), Gap: math.Inf(1)}
		for client := range p.Clients {
			label, _, _ := p.Nearest(client, result.Centers) // every value is a distance
			cost, _ := p.Pair(client, label)
			result.Labels = append(result.Labels, label)
			result.Cost += p.Weight(client) * cost
		}
		for range 3 {
			got, _ := errors.AsType[*check.ClaimError](check.Verify(t.Context(), p, check.Settings{}, result))
			want, _ := errors.AsType[*check.ClaimError](check.Verify(t.Context(), withoutBoxes(p), check.Settings{}, result))
			if (got == nil) != (want == nil) || got != nil && *got != *want {
				t.Fatalf("trial %d: got %v, want %v", trial, got, want)
			}
			client := r.IntN(p.Clients)
			others := slices.Delete(upTo(p.K), result.Labels[client], result.Labels[client]+1)
			second, _, _ := p.Nearest(client, others)
			result.Labels[client] = others[second]
		}
	}
}
