package dualfit_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// A tape deals out a fuzzer's bytes, and zeros after them.
type tape []byte

func (t *tape) below(count int) int {
	if len(*t) == 0 {
		return 0
	}
	b := (*t)[0]
	*t = (*t)[1:]
	return int(b) % count
}

// amount is mostly small and whole, so that ties are common, and otherwise of any size.
func (t *tape) amount() float64 {
	switch kind := t.below(256); {
	case kind < 160:
		return float64(kind % 10)
	case kind < 224:
		return math.Ldexp(1+float64(t.below(256))/255, kind-192)
	default:
		return math.Ldexp(1+float64(t.below(256))/256, (kind-224)*67-1074+t.below(20))
	}
}

func (t *tape) distance() float64 {
	if odd := t.below(256) - 228; odd >= 0 {
		return []float64{math.NaN(), -1, math.Copysign(0, -1), math.Inf(1)}[min(odd, 3)]
	}
	return t.amount()
}

func (t *tape) draw() (c trial.Case) {
	n, m, way := 1+t.below(7), 1+t.below(7), t.below(5)
	o := dualfit.Options{
		K: t.below(m + 1), Objective: dualfit.Objective(t.below(2)), Algorithm: dualfit.Algorithm(t.below(6)),
		Effort: dualfit.Effort(t.below(2)), Seed: uint64(t.below(4)), Threads: 1,
	}
	amounts := func(count int) []float64 {
		return trial.Tabulate(1, count, func(_, _ int) float64 { return t.amount() })[0]
	}
	if o.K == 0 {
		o.OpeningCosts, o.Algorithm = amounts([]int{1, m}[t.below(2)]), o.Algorithm%dualfit.Bicriteria
	}
	if t.below(2) == 1 {
		o.Weights = amounts(n)
	}
	if t.below(3) == 1 {
		o.Fixed = []int{t.below(m)}
	}
	rows := trial.Tabulate(n, m, func(_, _ int) float64 { return t.distance() })
	if c.Problem = trial.Matrix[float64](rows, dualfit.Order(way%2)); way > 1 {
		c.Problem = trial.Matrix[float32](rows, dualfit.Order(way%2))
	}
	c.Rows, c.Options = trial.Distances(c.Problem), o
	return c
}

// FuzzSolve has Verify and brute force judge any small matrix, at any scale.
func FuzzSolve(f *testing.F) {
	for seed := range byte(200) {
		bytes := make([]byte, 200)
		_, _ = rand.NewChaCha8([32]byte{seed}).Read(bytes) // it never fails
		f.Add(bytes)
	}
	f.Fuzz(judge)
}

func judge(t *testing.T, bytes []byte) {
	c := (*tape)(&bytes).draw()
	t.Logf("%v\n%+v", c.Rows, c.Options)
	r, err := dualfit.Solve(t.Context(), c.Problem, c.Options)
	if slices.ContainsFunc(slices.Concat(c.Rows...), func(d float64) bool { return !(d >= 0) }) {
		trial.WantError(t, err, dualfit.ErrInput, "expected a distance")
		return
	}
	optimum := c.Optimum()
	if err != nil {
		// Only the default solve tries every answer, so another may overflow where the best does not.
		overflow := errors.Is(err, dualfit.ErrInput) && (math.IsInf(optimum, 1) || c.Options.Algorithm != dualfit.Auto)
		if !overflow && !(errors.Is(err, dualfit.ErrInfeasible) && math.IsInf(optimum, 1)) {
			t.Fatalf("%v, but the optimum is %v", err, optimum)
		}
		return
	}
	if err := dualfit.Verify(t.Context(), c.Problem, c.Options, r); err != nil {
		t.Fatal(err)
	}
	const rounding, underflow = 1 + 1e-13, 1e-320
	if r.LowerBound > optimum*rounding+underflow || c.Options.Algorithm == dualfit.Auto && r.Cost > optimum*rounding+underflow {
		t.Errorf("bound %v and cost %v, for the optimum %v", r.LowerBound, r.Cost, optimum)
	}
}

// hostileNumber is near an honest number, or anything at all.
func (t *tape) hostileNumber(honest float64) float64 {
	return []float64{honest * (1 + 1e-12), honest * 2, honest + 1, math.Ceil(honest), -honest, t.distance(), -t.amount(), math.MaxFloat64}[t.below(8)]
}

func (t *tape) hostileIndex() int {
	return []int{t.below(8), t.below(8), t.below(3), -1, math.MaxInt, math.MinInt}[t.below(6)]
}

// hostileList changes an entry, drops the last or adds one.
func hostileList[T int | float64](t *tape, list []T, change func(T) T) []T {
	list = slices.Clone(list)
	switch way := t.below(6); {
	case way == 0 || len(list) == 0:
		return append(list, change(0))
	case way == 1:
		return list[:len(list)-1]
	}
	at := t.below(len(list))
	list[at] = change(list[at])
	return list
}

// tamper changes one thing in a question or in its answer.
func (t *tape) tamper(o *dualfit.Options, r *dualfit.Result) {
	index := func(int) int { return t.hostileIndex() }
	[]func(){
		func() { r.Centers = hostileList(t, r.Centers, index) },
		func() { r.Labels = hostileList(t, r.Labels, index) },
		func() { r.Dual = hostileList(t, r.Dual, t.hostileNumber) },
		func() { r.Cost = t.hostileNumber(r.Cost) },
		func() { r.LowerBound, r.Gap = r.Cost, 0 },
		func() {
			r.LowerBound = t.hostileNumber(r.LowerBound)
			r.Gap = r.Cost/r.LowerBound - 1
		},
		func() { r.Extra, o.Algorithm = t.hostileIndex(), dualfit.Bicriteria },
		func() { r.Extra, o.K, o.Algorithm = r.Extra+1, o.K-1, dualfit.Bicriteria },
		func() { r.Centroids = append(r.Centroids, hostileList(t, []float64{0}, t.hostileNumber)) },
		func() { o.K = t.hostileIndex() },
		func() { o.Fixed = hostileList(t, o.Fixed, index) },
		func() { o.Fixed = r.Centers },
		func() { o.Weights = hostileList(t, o.Weights, t.hostileNumber) },
		func() { o.OpeningCosts = hostileList(t, o.OpeningCosts, t.hostileNumber) },
		func() { o.FreeCenters = !o.FreeCenters },
	}[t.below(15)]()
}

// FuzzVerify tampers with honest results. Verify must give a reason, or else the bound must be true.
func FuzzVerify(f *testing.F) {
	for seed := range byte(250) {
		bytes := make([]byte, 300)
		_, _ = rand.NewChaCha8([32]byte{seed, 1}).Read(bytes) // it never fails
		f.Add(bytes)
	}
	f.Fuzz(func(t *testing.T, bytes []byte) {
		tape := (*tape)(&bytes)
		c := tape.draw()
		if tape.below(2) == 1 {
			points := trial.Tabulate(len(c.Rows), 2, func(_, _ int) float64 { return tape.amount() })
			if problem, err := dualfit.FromPoints(points, dualfit.Metric(tape.below(10))); err == nil {
				c.Problem, c.Rows = problem, trial.Distances(problem)
				c.Options.FreeCenters = tape.below(4) == 1
			}
		}
		r, err := dualfit.Solve(t.Context(), c.Problem, c.Options)
		if err != nil {
			r = &dualfit.Result{Centers: []int{0}, Labels: make([]int, len(c.Rows)), Dual: make([]float64, len(c.Rows))}
		} else if err := dualfit.Verify(t.Context(), c.Problem, c.Options, r); err != nil {
			t.Fatalf("%v\n%+v\n%+v", err, c, r)
		}
		for range 1 + tape.below(3) {
			tape.tamper(&c.Options, r)
		}
		err = dualfit.Verify(t.Context(), c.Problem, c.Options, r)
		switch {
		case err == nil && r.LowerBound > c.Optimum()*(1+1e-13)+1e-14*r.Cost+1e-320:
			t.Errorf("accepted a bound of %v for the optimum %v\n%+v\n%+v", r.LowerBound, c.Optimum(), c, r)
		case err != nil && !errors.Is(err, dualfit.ErrClaim) && !errors.Is(err, dualfit.ErrInput):
			t.Errorf("got %v, want a claim or an input named", err)
		case err != nil && strings.Contains(err.Error(), "panicked"):
			t.Error(err)
		}
	})
}
