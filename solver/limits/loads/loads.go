// Package loads turns demands and the limits on loads into whole numbers of one unit. Their sums
// are then exact in any order, and a search can keep loads up to date by adding and subtracting.
//
// It is an implementation detail of package dualfit and may change.
package loads

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/solver/model"
)

// A load of fractional demands may pass its limit by 1 part in 10⁹, so that three demands of 0.1
// fit a capacity of 0.3. Answers stay just inside that tolerance, and proofs just outside it.
const (
	AnswerSlack = 0.99e-9
	ProofSlack  = 1.01e-9
)

// Units are demands and limits in the unit. Whatever keeps the limits as they were given keeps
// these too, so what is proven of these is true.
type Units struct {
	Demand      []float64 // per client
	Least, Most []float64 // per candidate; Most is at most Total
	Total       float64
	// Rounded says that no unit divides the demands. A load that keeps these limits may then break the given ones.
	Rounded bool
}

// InUnits takes the largest unit that it can, so equal demands become 1. Without limits on loads,
// each client that counts has the demand 1.
func InUnits(t *model.Task, slack float64) Units {
	l := &t.Limits
	u := Units{Demand: make([]float64, t.Input.Clients), Least: make([]float64, t.Input.Candidates)}
	unit, off := 1.0, rounding{}
	if l.OnLoads() {
		unit, u.Rounded = unitOf(l.Demand)
	}
	for j := range u.Demand {
		switch {
		case l.OnLoads() && l.Demand[j] > 0:
			u.Demand[j] = max(math.Round(l.Demand[j]/unit), 1)
			off.add(l.Demand[j]/unit, u.Demand[j])
		case !l.OnLoads() && t.Counts(j):
			u.Demand[j] = 1
		}
		u.Total += u.Demand[j]
	}
	slack = Slack(l, slack)
	u.Most = slices.Repeat([]float64{u.Total}, len(u.Least))
	for i, most := range l.Most {
		limit := float64(most / unit * (1 + slack))
		u.Most[i] = min(math.Floor(limit+off.within(limit)), u.Total)
	}
	for i, least := range l.Least {
		if limit := float64(least / unit * (1 - slack)); least > 0 {
			u.Least[i] = min(max(math.Ceil(limit-off.within(limit)), 1), u.Total+1)
		}
	}
	return u
}

// Slack returns the slack that the limits get: none, if the demands' sums are exact.
func Slack(l *model.Limits, slack float64) float64 {
	if total(l.Demand) < 1<<52 && !slices.ContainsFunc(l.Demand, model.HasFraction) {
		return 0
	}
	return slack
}

func total(amounts []float64) (sum float64) {
	for _, amount := range amounts {
		sum += amount
	}
	return sum
}

// unitOf returns the greatest common divisor of demands that are decimals, or all equal.
// Other demands are rounded to a unit at which their total still fits float64.
func unitOf(demands []float64) (unit float64, rounded bool) {
	sum := total(demands)
	if sum == 0 {
		return 1, false
	}
	for scale := 1.0; sum*scale < 1<<52 && scale <= 1e22; scale *= 10 {
		if divisor := commonDivisor(demands, scale); divisor > 0 {
			return divisor / scale, false
		}
	}
	largest := slices.Max(demands)
	if !slices.ContainsFunc(demands, func(demand float64) bool { return demand != 0 && demand != largest }) {
		return largest, false
	}
	_, exponent := math.Frexp(sum)
	return math.Ldexp(1, max(exponent-51, -1074)), true
}

// commonDivisor returns that of the scaled demands, or 0 unless they are whole but for rounding.
func commonDivisor(demands []float64, scale float64) (divisor float64) {
	for _, demand := range demands {
		scaled := float64(demand * scale)
		whole := math.Round(scaled)
		if math.Abs(scaled-whole) > 0x1p-50*whole {
			return 0
		}
		for whole > 0 && divisor != 1 { // Euclid's algorithm
			divisor, whole = whole, math.Mod(divisor, whole)
		}
	}
	return divisor
}

// rounding sums up how far the demands moved, in units and as the worst share of any one.
type rounding struct{ total, worstShare float64 }

func (r *rounding) add(given, rounded float64) {
	if moved := math.Abs(rounded - given); moved > 0 {
		r.total += moved
		r.worstShare = max(r.worstShare, min(moved/given, math.MaxFloat64))
	}
}

// within returns the most by which a load of up to some units has moved.
func (r *rounding) within(load float64) float64 {
	return min(r.total, float64(r.worstShare*min(load, math.MaxFloat64)))
}

// Breach returns by how much a load breaks a candidate's limits.
func (u *Units) Breach(candidate int32, load float64) float64 {
	return max(load-u.Most[candidate], u.Least[candidate]-load, 0)
}

// CanOpen reports whether any load meets a candidate's limits.
func (u *Units) CanOpen(candidate int32) bool { return u.Least[candidate] <= u.Most[candidate] }

// Load returns the demand of some clients.
func (u *Units) Load(clients []int32) (load float64) {
	for _, j := range clients {
		load += u.Demand[j]
	}
	return load
}

// Range returns a candidate's limits as they were given, widened by a slack.
func Range(l *model.Limits, candidate int32, slack float64) (least, most float64) {
	most = math.Inf(1)
	if l.Least != nil {
		least = float64(l.Least[candidate] * (1 - slack))
	}
	if l.Most != nil {
		most = float64(l.Most[candidate] * (1 + slack))
	}
	return least, most
}

// OfLabels returns the demand that each of some centres serves.
func OfLabels(demand []float64, labels []int, centers int) []float64 {
	sums := make([]model.Sum, centers)
	for j, label := range labels {
		if label >= 0 {
			sums[label].Add(demand[j])
		}
	}
	loads := make([]float64, centers)
	for at := range sums {
		loads[at] = sums[at].Value()
	}
	return loads
}

// SumOfLargest adds the count largest of some amounts, or all if there are fewer.
func SumOfLargest(amounts []float64, count int) float64 {
	if count <= 0 {
		return 0
	}
	return total(slices.Sorted(slices.Values(amounts))[max(0, len(amounts)-count):])
}
