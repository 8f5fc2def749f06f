package dualfit_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
)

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
		c := tape.trial()
		if tape.below(2) == 1 {
			points := tabulate(len(c.rows), 2, func(_, _ int) float64 { return tape.amount() })
			if problem, err := dualfit.FromPoints(points, dualfit.Metric(tape.below(10))); err == nil {
				c.problem, c.rows = problem, distancesOf(problem)
				c.options.FreeCenters = tape.below(4) == 1
			}
		}
		r, err := dualfit.Solve(t.Context(), c.problem, c.options)
		if err != nil {
			r = &dualfit.Result{Centers: []int{0}, Labels: make([]int, len(c.rows)), Dual: make([]float64, len(c.rows))}
		} else if err := dualfit.Verify(t.Context(), c.problem, c.options, r); err != nil {
			t.Fatalf("%v\n%+v\n%+v", err, c, r)
		}
		for range 1 + tape.below(3) {
			tape.tamper(&c.options, r)
		}
		err = dualfit.Verify(t.Context(), c.problem, c.options, r)
		switch {
		case err == nil && r.LowerBound > c.optimum()*(1+1e-13)+1e-14*r.Cost+1e-320:
			t.Errorf("accepted a bound of %v for the optimum %v\n%+v\n%+v", r.LowerBound, c.optimum(), c, r)
		case err != nil && !errors.Is(err, dualfit.ErrClaim) && !errors.Is(err, dualfit.ErrInput):
			t.Errorf("got %v, want a claim or an input named", err)
		case err != nil && strings.Contains(err.Error(), "panicked"):
			t.Error(err)
		}
	})
}

func TestVerifyRefusesMoreFixedCentersThanK(t *testing.T) {
	options := dualfit.Options{K: 1, Fixed: []int{0, 2}, Algorithm: dualfit.Bicriteria}
	claims := &dualfit.Result{Centers: []int{0, 2}, Extra: 1, Labels: []int{0, 0, 1}, Cost: 1, LowerBound: 1, Dual: []float64{1, 1, 1}}
	wantError(t, dualfit.Verify(t.Context(), pointsOnLine(0, 1, 10), options, claims), dualfit.ErrClaim, "found 2 fixed centres, expected at most k = 1")
}
