package products_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/internal/testing/layouttest"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
)

// tightRadii puts each client's radius one step above the cost of one of its cheaper pairs, which
// a sieve must then only just let through. A few radii are 0, and a few are +Inf.
func tightRadii(t *testing.T, machine layout.Machine, in *layout.Input, rule layout.Rule, exponent int) []float32 {
	tiles, err := layout.Build(machine, in, rule, exponent)
	must(t, err)
	radius, costs := make([]float32, in.Clients), make([]float32, in.Candidates)
	for j := range radius {
		for i := range costs {
			costs[i] = tiles.At(j, i)
		}
		slices.Sort(costs)
		radius[j] = math.Nextafter32(costs[j%4], layout.Infinity)
	}
	radius[5], radius[40] = 0, layout.Infinity
	return radius
}

// compareSieves checks every width alone, and the narrowest before the widest. It returns what each width ruled out.
func compareSieves(t *testing.T, machine layout.Machine, in *layout.Input, rule layout.Rule) (ruledOut []int) {
	exponent := exponentFor(in, layout.NewRule(in.Squared, layout.RoundNone, rule.Squares() || in.Squared && !rule.Roots()))
	radius := tightRadii(t, machine, in, rule, exponent)
	packed := products.Of(in)
	costs, widths := packed.SiftingView(machine, rule, exponent, 0, true), products.SketchWidths(points.Of(in).Dims)
	for _, width := range widths {
		count, err := products.CompareSieve(costs, radius, false, width)
		must(t, err)
		ruledOut = append(ruledOut, count)
	}
	_, err := products.CompareSieve(costs, radius, packed.Symmetric(), widths[0], widths[len(widths)-1])
	must(t, err)
	return ruledOut
}

func TestSievesChangeNoBit(t *testing.T) {
	for shape := range layouttest.WideShapes {
		for variant := range 4 {
			if testing.Short() && variant != len(shape)%4 {
				continue
			}
			s := sample{shape, 67, 45 * (variant % 3 / 2), []int{64, 65, 131, 70}[(variant+len(shape))%4], variant&1 == 1, variant&2 == 2}
			t.Run(fmt.Sprint(s), func(t *testing.T) {
				machine := newMachine(t, variant/3, 2)
				rule := layout.NewRule(!s.cosine, layout.RoundNone, (variant+len(shape)/4)%2 == 0)
				compareSieves(t, machine, s.input(t, machine), rule)
			})
		}
	}
}

// flatInput returns clusters that lie in a few of their dimensions. A narrow sketch then loses
// nothing but its roundings, so its limit is at its tightest.
func flatInput(t *testing.T, machine layout.Machine, clients, candidates, dims int) *layout.Input {
	const hidden, clusters = 9, 20
	random := rand.New(rand.NewPCG(3, 3))
	mixing, means := layouttest.DrawWide[float64]("plain", 1, hidden, dims), layouttest.DrawWide[float64]("plain", 2, clusters, hidden)
	s := sample{"plain", clients, candidates, dims, false, false}
	p := s.points(t)
	for _, flat := range [][]float64{p.Clients.Doubles, p.Candidates.Doubles} {
		clear(flat)
		for point := range slices.Chunk(flat, dims) {
			for h, mean := range means[random.IntN(clusters)*hidden:][:hidden] {
				x := 2*mean + random.NormFloat64()
				for d := range point {
					point[d] += x * mixing[h*dims+d]
				}
			}
		}
	}
	in, err := new(products.Cache).Input(machine, p.Input(true))
	must(t, err)
	return in
}

func TestSievesRuleOutMostPairs(t *testing.T) {
	const count = 150
	for number, dims := range []int{64, 259} {
		machine := newMachine(t, number, 2)
		in := flatInput(t, machine, count, 0, dims)
		rule := layout.NewRule(true, layout.RoundNone, number == 0)
		for _, rule := range []layout.Rule{rule, rule.Within(3.5*math.Sqrt(float64(dims)), in.Error)} {
			if ruledOut := compareSieves(t, machine, in, rule); slices.Min(ruledOut) < count*count*9/10 {
				t.Errorf("%d dimensions: the widths rule out %v of %d pairs", dims, ruledOut, count*count)
			}
		}
	}
}

// passResults are the sums of two pricings, and then the lists of few candidates and of many.
type passResults struct {
	sums  [2][]float64
	lists [2][]kernels.List
}

func passOver(t *testing.T, costs layout.Costs) (r passResults) {
	clients, candidates := costs.Dims()
	level := layout.Filled[float32](clients, 100)
	for at := range r.sums {
		r.sums[at] = make([]float64, candidates)
		must(t, costs.Price(level, layout.Filled[float32](clients, 1), r.sums[at]))
		for j := 0; j < clients; j += 4 {
			level[j] = 170
		}
	}
	backwards := layout.Sequence(candidates)
	slices.Reverse(backwards)
	for at, count := range []int{candidates / 6, candidates / 4} {
		var err error
		r.lists[at], err = costs.Near(backwards[:count], level, layout.NewStore(3, 1<<30))
		must(t, err)
	}
	return r
}

func TestLargePassesAreTheSameWithSieves(t *testing.T) {
	if testing.Short() {
		t.Skip("points are grouped only where they are many")
	}
	for _, candidates := range []int{0, 16_400} {
		machine, rule := newMachine(t, 0, 2), layout.NewRule(true, layout.RoundNone, true)
		packed := products.Of(flatInput(t, machine, 16_390, candidates, 64))
		want := passOver(t, packed.View(machine, rule, 0, 1<<30))
		got := passOver(t, packed.SiftingView(machine, rule, 0, 1<<30, true))
		if !reflect.DeepEqual(got.lists, want.lists) {
			t.Errorf("%d candidates: sieves change the lists", candidates)
		}
		// Grouping changes the order of the sums.
		isClose := func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*b }
		for at, sums := range got.sums {
			if !slices.EqualFunc(sums, want.sums[at], isClose) || slices.Max(sums) == 0 {
				t.Errorf("%d candidates: sieves change the sums of pricing %d", candidates, at)
			}
		}
		if candidates == 0 && !reflect.DeepEqual(got, passOver(t, packed.SiftingView(newMachine(t, 1, 3), rule, 0, 1<<30, true))) {
			t.Error("threads or kernels change the results")
		}
	}
}
