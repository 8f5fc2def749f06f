package products_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/internal/testing/layouttest"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newMachine(t *testing.T, pick, threads int) layout.Machine {
	sets := dualfit.KernelSets()
	machine := layout.Machine{Kernels: sets[len(sets)-1-pick%len(sets)], Team: team.New(t.Context(), threads)}
	t.Cleanup(machine.Team.Close)
	return machine
}

// A sample describes points to draw. With no candidates, they are the clients.
type sample struct {
	shape                     string
	clients, candidates, dims int
	single, cosine            bool
}

func (s sample) vectors(t *testing.T, seed uint64, count int) *metric.Vectors {
	v := &metric.Vectors{Dims: s.dims}
	if s.single {
		v.Singles = layouttest.DrawWide[float32](s.shape, seed, count, s.dims)
	} else {
		v.Doubles = layouttest.DrawWide[float64](s.shape, seed, count, s.dims)
	}
	if s.cosine && v.Normalize() != nil {
		t.Fatal("a point has no direction")
	}
	return v
}

func (s sample) points(t *testing.T) *points.Points {
	p := &points.Points{Clients: s.vectors(t, 1, s.clients), Dims: s.dims, Pair: metric.SquaredEuclidean, SquareFactor: 1}
	p.Candidates = p.Clients
	if s.candidates > 0 {
		p.Candidates = s.vectors(t, 2, s.candidates)
	}
	if s.cosine {
		p.Finish, p.SquareFactor = metric.CosineFromChord, 0.5
	}
	return p
}

func (s sample) input(t *testing.T, machine layout.Machine) *layout.Input {
	in, err := new(products.Cache).Input(machine, s.points(t).Input(!s.cosine))
	must(t, err)
	return in
}

// exponentFor returns a scale at which the largest cost is about 2^20.
func exponentFor(in *layout.Input, rule layout.Rule) int {
	largest := 0.0
	for j := range in.Clients {
		largest = max(largest, rule.Cost(in.Value(j, 0)), rule.Cost(in.Value(0, j%in.Candidates)))
	}
	_, exponent := math.Frexp(largest)
	return exponent - 20
}

func eachWeakSample(t *testing.T, test func(t *testing.T, s sample, variant int)) {
	allDims := []int{7, 33, 257, 531}
	for shape := range layouttest.WideShapes {
		for variant := range 8 {
			s := sample{shape, 67, 45 * (variant % 3 / 2), allDims[(variant+len(shape))%4], variant&1 == 1, variant&2 == 2}
			t.Run(fmt.Sprint(s), func(t *testing.T) { test(t, s, variant) })
		}
	}
}

func TestCostsAreNeverTooHighAndNeverFarTooLow(t *testing.T) {
	eachWeakSample(t, func(t *testing.T, s sample, variant int) {
		machine := newMachine(t, variant, 2)
		in, rule := s.input(t, machine), layout.NewRule(!s.cosine, layout.RoundNone, variant&4 == 4)
		exponent := exponentFor(in, rule)
		if !products.Of(in).Fits(rule, exponent) {
			t.Fatal("the scale does not fit")
		}
		tiles, err := layout.Build(machine, in, rule, exponent)
		must(t, err)
		for j := range in.Clients {
			for i := range in.Candidates {
				exact, got := math.Ldexp(rule.Cost(in.Value(j, i)), -tiles.Exponent()), float64(tiles.At(j, i))
				if got > exact*(1+layout.CostError)+0x1p-149 || got < exact*0.98-0x1p-149 {
					t.Fatalf("client %d, candidate %d: got %v for %v", j, i, got, exact)
				}
			}
		}
	})
}

func TestNearestEqualsThePlainLoop(t *testing.T) {
	eachWeakSample(t, func(t *testing.T, s sample, variant int) {
		machine := newMachine(t, variant, 2)
		in := s.input(t, machine)
		centers := layout.Sequence(in.Candidates)[2:]
		labels, values, err := products.Of(in).Nearest(machine, centers, false)
		must(t, err)
		for j := range in.Clients {
			var row []float64
			for _, i := range centers {
				row = append(row, in.Value(j, int(i)))
			}
			if least := slices.Min(row); values[j] != least || labels[j] != slices.Index(row, least) {
				t.Fatalf("client %d: got centre %d at %v, want %d at %v", j, labels[j], values[j], slices.Index(row, least), least)
			}
		}
	})
}

// tableOf reads every cost from tiles, and takes each client's level from one of its own costs.
func tableOf(t *testing.T, machine layout.Machine, in *layout.Input, rule layout.Rule) *layouttest.Table {
	tiles, err := layout.Build(machine, in, rule, 0)
	must(t, err)
	table, random := &layouttest.Table{Clients: in.Clients, Candidates: in.Candidates}, rand.New(rand.NewPCG(3, 3))
	for j := range in.Clients {
		for i := range in.Candidates {
			table.Cells = append(table.Cells, tiles.At(j, i))
		}
		table.Level = append(table.Level, min(table.At(j, random.IntN(in.Candidates)), table.At(j, random.IntN(in.Candidates))))
		table.Weight = append(table.Weight, random.Float32())
	}
	return table
}

func TestViewEqualsTiles(t *testing.T) {
	for number, s := range []sample{
		{"plain", 1, 0, 6, false, false},
		{"near copies", 70, 45, 70, true, false},
		{"plain", 133, 0, 259, true, true},
		{"whole numbers", 45, 600, 9, false, false},
		{"unequal lengths", 555, 0, 8, false, true},
	} {
		t.Run(fmt.Sprint(s), func(t *testing.T) {
			machine := newMachine(t, number, 2)
			in, rule := s.input(t, machine), layout.NewRule(!s.cosine, layout.RoundNone, number%2 == 0)
			tableOf(t, machine, in, rule).CheckAll(t, products.Of(in).View(machine, rule, 0, 1<<30))
		})
	}
}

// Levels wander, so that passes go over all clients, some or none, and kept pairs overflow small budgets.
func TestPricesStayRightWhateverIsKept(t *testing.T) {
	for _, s := range []sample{{"plain", 1100, 0, 12, true, false}, {"near copies", 700, 530, 10, false, false}} {
		rule := layout.NewRule(true, layout.RoundNone, true)
		first := newMachine(t, 0, 1)
		table := tableOf(t, first, s.input(t, first), rule)
		for _, keepBytes := range []float64{0, 3e6, 6e6, 1e9} {
			var views []layout.Costs
			for _, machine := range []layout.Machine{first, newMachine(t, 1, 3)} {
				views = append(views, products.Of(s.input(t, machine)).View(machine, rule, 0, keepBytes))
			}
			level, random := slices.Clone(table.Level), rand.New(rand.NewPCG(4, 4))
			for step, risingShare := range []float64{0, 0, 0.1, 0.3, 0.9, 0, 0.02} {
				for j := range level {
					level[j] *= 0.97
					if random.Float64() < risingShare {
						level[j] *= 1.6
					}
				}
				sums, others := make([]float64, table.Candidates), make([]float64, table.Candidates)
				must(t, views[0].Price(level, table.Weight, sums))
				must(t, views[1].Price(level, table.Weight, others))
				if !slices.Equal(sums, others) {
					t.Fatalf("%v, %v bytes, step %d: threads or kernels change the sums", s, keepBytes, step)
				}
				for i, got := range sums {
					want := 0.0
					for j := range level {
						want += float64(table.Weight[j] * max(0, level[j]-table.At(j, i)))
					}
					if math.Abs(got-want) > 1e-12*want {
						t.Fatalf("%v, %v bytes, step %d: candidate %d has %v, want %v", s, keepBytes, step, i, got, want)
					}
				}
			}
		}
	}
}

func TestKeptPairsSpareLaterPasses(t *testing.T) {
	machine, reports := newMachine(t, 0, 2), []float64{}
	machine.PassProgress = func(done float64) { reports = append(reports, done) }
	in := sample{"plain", 600, 0, 64, true, false}.input(t, machine)
	costs := products.Of(in).View(machine, layout.NewRule(true, layout.RoundNone, true), 0, 1<<30)
	for _, level := range []float32{80, 78, 80.5} {
		must(t, costs.Price(layout.Filled(600, level), layout.Filled[float32](600, 1), make([]float64, 600)))
	}
	if !slices.Equal(reports, []float64{1}) {
		t.Errorf("got the reports %v, want one whole pass", reports)
	}
}
