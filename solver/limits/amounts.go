package limits

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/solver/model"
)

// loadSlack is the share by which a load of fractional demands may pass a limit, so that three
// demands of 0.1 fit a capacity of 0.3. The checker allows loadTolerance.
const loadSlack, loadTolerance = 1e-11, 1e-9

// amounts are demands and limits in a unit that makes them whole numbers. Their sums are then
// exact in any order, and loads can be kept up to date by adding and subtracting.
type amounts struct {
	demand      []float64 // per client
	least, most []float64 // per candidate; most is at most the total
	total       float64
}

// newAmounts takes the largest unit that it can. Where all demands are equal they become 1.
func newAmounts(t *model.Task, l Limits) amounts {
	a := amounts{demand: make([]float64, len(l.Demand)), least: make([]float64, t.Input.Candidates)}
	if !l.OnLoads() {
		for j := range a.demand {
			a.demand[j] = math.Ceil(min(t.Weight(j), 1))
			a.total += a.demand[j]
		}
		a.most = slices.Repeat([]float64{a.total}, len(a.least))
		return a
	}
	unit, slack := demandUnit(l.Demand)
	for j, demand := range l.Demand {
		a.demand[j] = math.Round(demand / unit)
		if demand > 0 {
			a.demand[j] = max(a.demand[j], 1)
		}
		a.total += a.demand[j]
	}
	a.most = slices.Repeat([]float64{a.total}, len(a.least))
	for i, most := range l.Most {
		a.most[i] = min(math.Floor(most/unit*(1+slack)), a.total)
	}
	for i, least := range l.Least {
		a.least[i] = min(math.Ceil(least/unit*(1-slack)), a.total+1)
	}
	return a
}

// demandUnit also returns the slack that the limits get.
func demandUnit(demands []float64) (unit, slack float64) {
	largest, total, equal := slices.Max(demands), 0.0, true
	for _, demand := range demands {
		total += demand
		equal = equal && (demand == 0 || demand == largest)
	}
	switch {
	case total == 0:
		return 1, 0
	case total < 1<<52 && !slices.ContainsFunc(demands, model.HasFraction):
		for _, demand := range demands {
			for demand > 0 && unit != 1 { // Euclid's algorithm
				unit, demand = demand, math.Mod(unit, demand)
			}
		}
		return unit, 0
	case equal:
		return largest, loadSlack
	}
	_, exponent := math.Frexp(total)
	return math.Ldexp(1, max(exponent-51, -1074)), loadSlack
}

// breach returns by how much a load breaks a candidate's limits.
func (a *amounts) breach(candidate int32, load float64) float64 {
	return max(load-a.most[candidate], a.least[candidate]-load, 0)
}

// canOpen reports whether any load meets a candidate's limits.
func (a *amounts) canOpen(candidate int32) bool { return a.least[candidate] <= a.most[candidate] }

func (a *amounts) load(clients []int32) (load float64) {
	for _, j := range clients {
		load += a.demand[j]
	}
	return load
}

// Loads returns the demand that each of some centres serves.
func Loads(demand []float64, labels []int, centers int) []float64 {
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
