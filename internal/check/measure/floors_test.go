package measure

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dualfit/dualfit/internal/check"
)

const testPoints = 41

func drawPoints(dims int, coordinate func(point, d int) float64) *Points {
	p := &Points{Dims: dims}
	for at := range testPoints * dims {
		p.Doubles = append(p.Doubles, coordinate(at/dims, at%dims))
	}
	return p
}

// floorShare fails the test at a floor above its value, and returns the floors' sum over the values'.
func floorShare(t *testing.T, name string, d check.Distances) float64 {
	all := make([]int, testPoints)
	for at := range all {
		all[at] = at
	}
	floors := make([]float64, testPoints*testPoints)
	d.Floors(all, all, floors)
	var floorSum, valueSum float64
	for at, floor := range floors {
		value := d.Value(at/testPoints, at%testPoints)
		if !(floor >= 0 && floor <= value) {
			t.Fatalf("%s: the floor %v is above the value %v", name, floor, value)
		}
		floorSum += floor
		valueSum += value
	}
	return floorSum / valueSum
}

func TestSketchesNeverOverstateADistance(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	normal := random.NormFloat64
	sign := func(n int) float64 { return float64(1 - n%2*2) }
	for name, coordinate := range map[string]func(point, d int) float64{
		"normal":              func(_, _ int) float64 { return normal() },
		"a large offset":      func(_, _ int) float64 { return 1e12 + normal() },
		"near copies":         func(point, d int) float64 { return math.Sin(float64(1+point%3*d)) + 1e-13*normal() },
		"one large column":    func(_, d int) float64 { return normal() * math.Max(1, 1e9*float64(1-d)) },
		"unequal lengths":     func(point, _ int) float64 { return math.Ldexp(normal(), 20*point-400) },
		"tiny":                func(_, _ int) float64 { return 1e-134 * (1 + 1e-15*normal()) },
		"all the same":        func(_, _ int) float64 { return 3 },
		"the fullest lanes":   func(point, _ int) float64 { return sign(point) },
		"alternating lanes":   func(point, d int) float64 { return sign(point + d) },
		"a single coordinate": func(point, d int) float64 { return sign(point) * float64(1-min(1, (d-point%6)*(d-point%6))) },
	} {
		for _, dims := range []int{24, 25, 101, 1537} {
			clients := drawPoints(dims, coordinate)
			for _, s := range []Space{{Clients: clients, Candidates: clients}, {Clients: clients, Candidates: drawPoints(dims, coordinate)}} {
				share := min(floorShare(t, name, Euclidean(s)), floorShare(t, name, Cosine(s)))
				if name == "normal" && share < 0.96 {
					t.Errorf("in %d dimensions the floors reach only %v of the values", dims, share)
				}
			}
		}
	}
}

func TestChordsNeverOverstateAnArc(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, spread := range []float64{1e-13, 1e-6, 1, 90} {
		places := drawPoints(2, func(_, d int) float64 { return float64(1+d) * (90 - 2*spread*random.Float64()) })
		if share := floorShare(t, "places", Haversine(Space{Clients: places, Candidates: places})); spread == 1 && share < 0.999 {
			t.Errorf("the floors reach only %v of the values", share)
		}
	}
}
