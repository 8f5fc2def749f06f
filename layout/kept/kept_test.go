package kept_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/kept"
)

// A line is a Source of squared distances between numbers, some of them unreachable. It counts the pairs that it measures.
type line struct {
	places   []float64
	measured atomic.Int64
	// afterBlock, if set, is called with that count.
	afterBlock func(measured int64)
}

func (l *line) value(client, candidate int) float64 {
	if gap := l.places[client] - l.places[candidate]; math.Abs(gap) < 0.9 {
		return gap * gap
	}
	return math.Inf(1)
}

func (l *line) IsWhole(layout.Rule) bool { return false }

func (l *line) Block(_ *kernels.Set, clients, candidates []int32, values []float64) {
	layout.PairByPair(l.value, clients, candidates, values)
	if measured := l.measured.Add(int64(len(clients) * len(candidates))); l.afterBlock != nil {
		l.afterBlock(measured)
	}
}

func newLine(clients, candidates int, work float64) (*line, *layout.Input) {
	random, l := rand.New(rand.NewPCG(1, 2)), &line{}
	for range max(clients, candidates) {
		l.places = append(l.places, math.Round(900*random.Float64())/900) // with copies and ties
	}
	return l, &layout.Input{
		Clients: clients, Candidates: candidates, Value: l.value, Squared: true, Source: l,
		Symmetric: clients == candidates, Work: layout.Work{Pair: work, Block: work},
	}
}

var squares = layout.NewRule(true, layout.RoundNone, true)

func newMachine(t *testing.T, ctx context.Context) layout.Machine {
	sets := dualfit.KernelSets()
	machine := layout.Machine{Kernels: sets[len(sets)-1], Team: team.New(ctx, 3)}
	t.Cleanup(machine.Team.Close)
	return machine
}

// drawLevels returns levels below which about a share of the pairs lie.
func drawLevels(random *rand.Rand, count int, share float64) []float32 {
	level := make([]float32, count)
	for j := range level {
		level[j] = float32(share * share * random.Float64())
	}
	return level
}

// answers describes all that some costs say for one set of levels and candidates.
func answers(t *testing.T, costs layout.Costs, level, weight []float32, some []int32) map[string][]float64 {
	clients, candidates := costs.Dims()
	said := map[string][]float64{"Price": make([]float64, candidates)}
	note := func(method string, clients []int32, numbers ...[]float32) {
		for _, j := range clients {
			said[method] = append(said[method], float64(j))
		}
		for _, x := range slices.Concat(numbers...) {
			said[method] = append(said[method], float64(x))
		}
	}
	radius := slices.Clone(level)
	for j := 0; j < clients; j += 5 {
		radius[j] *= 40
	}
	ranks, nearest := layout.NewRanks(clients), make([]float32, clients)
	if err := costs.Price(level, weight, said["Price"]); err != nil {
		t.Fatal(err)
	}
	lists, err := costs.Near(some, radius, layout.NewStore(3, math.MaxInt))
	if err != nil {
		t.Fatal(err)
	}
	for _, list := range lists {
		note("Near", list.Clients, list.Costs)
	}
	for part := range slices.Chunk(some, 1+len(some)/2) {
		if err := costs.Open(part, ranks); err != nil {
			t.Fatal(err)
		}
	}
	note("Open", nil, ranks.First, ranks.Second, ranks.Third)
	served := layout.Sequence(clients)[clients/3:]
	slices.Reverse(served)
	if err := costs.Serve(served, some, nearest); err != nil {
		t.Fatal(err)
	}
	note("Serve", nil, nearest)
	list := costs.Below(0, int(some[0]), radius, radius[clients-1])
	note("Below", list.Clients, list.Costs)
	return said
}

// Levels rise and fall, for all clients and for a few, in memory that holds all of their pairs, some or none.
func TestKeptPairsGiveTheBitsOfTiles(t *testing.T) {
	machine := newMachine(t, t.Context())
	large := sample.Size(200, 1100, 2200)
	for _, c := range []struct {
		clients, candidates int
		work, bytesPerPair  float64
	}{{1, 1, 1e3, 1e3}, {large, large, 1e3, 0.4}, {large, 70, 1e3, 1}, {90, 333, 1e3, 0.3}, {333, 333, 1e6, 9}, {333, 333, 1e3, 0.2}, {333, 333, 1e3, 0}, {333, 333, 0.5, 9}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			random := rand.New(rand.NewPCG(3, 4))
			_, in := newLine(c.clients, c.candidates, c.work)
			matrix, err := layout.Build(machine, in, squares, 0)
			if err != nil {
				t.Fatal(err)
			}
			tiles := matrix.View(machine)
			costs := kept.View(machine, in, squares, 0, c.bytesPerPair*float64(c.clients*c.candidates))
			homes, lowest, _ := costs.Homes()
			if wantHomes, wantLowest, _ := tiles.Homes(); !slices.Equal(homes, wantHomes) || !slices.Equal(lowest, wantLowest) {
				t.Fatal("Homes differs")
			}
			weight := drawLevels(random, c.clients, 2)
			var level []float32
			for round, share := range []float64{0.03, 0, 0.1, 0, 0.01, 0, 0.5, 0.02} {
				if share > 0 {
					level = drawLevels(random, c.clients, share)
				}
				for range 1 + c.clients/40 {
					level[random.IntN(c.clients)] *= 30
				}
				some := layout.Sequence(c.candidates)
				random.Shuffle(len(some), func(a, b int) { some[a], some[b] = some[b], some[a] })
				some = some[:1+c.candidates/[]int{100, 12, 5}[round%3]]
				got := answers(t, costs, level, weight, some)
				for method, want := range answers(t, tiles, level, weight, some) {
					if !slices.Equal(got[method], want) {
						t.Fatalf("round %d: %s differs", round, method)
					}
				}
			}
		})
	}
}

// The memory holds the pairs that are needed, and has no room for a margin.
func TestEndlessRadiiLoseNoBid(t *testing.T) {
	const count = 400
	machine := newMachine(t, t.Context())
	_, in := newLine(count, count, 1e3)
	rule := squares.Within(0.2, layout.Error{})
	matrix, err := layout.Build(machine, in, rule, 0)
	if err != nil {
		t.Fatal(err)
	}
	radius := layout.Filled(count, layout.Infinity)
	clear(radius[:count*45/100])
	all := layout.Sequence(count)
	level := layout.Filled[float32](count, 0.001)
	got, want := make([]float64, count), make([]float64, count)
	if err := matrix.View(machine).Price(level, level, want); err != nil {
		t.Fatal(err)
	}
	for _, bytesPerPair := range []float64{1, 1.2, 1.3, 1.4, 1.6} {
		costs := kept.View(machine, in, rule, 0, bytesPerPair*count*count)
		if _, err := costs.Near(all, radius, layout.NewStore(3, math.MaxInt)); err != nil {
			t.Fatal(err)
		}
		if err := costs.Price(level, level, got); err != nil || !slices.Equal(got, want) {
			t.Errorf("with %v bytes a pair, the bids differ (%v)", bytesPerPair, err)
		}
	}
}

func TestPairsAreMeasuredAboutOnce(t *testing.T) {
	const count = 1024
	machine := newMachine(t, t.Context())
	l, in := newLine(count, count, 1e3)
	costs := kept.View(machine, in, squares, 0, count*count/2) // an eighth of the tiles
	random := rand.New(rand.NewPCG(3, 4))
	level, sums := drawLevels(random, count, 0.03), make([]float64, count)
	for range 10 {
		if err := costs.Price(level, level, sums); err != nil {
			t.Fatal(err)
		}
		for j := range level {
			level[j] *= float32(0.9 + 0.2*random.Float64())
		}
		level[random.IntN(count)] = 0.01
	}
	if passes := float64(l.measured.Load()) / (count * count / 2); passes > 1.2 {
		t.Errorf("ten pricings measured each pair %.2f times", passes)
	}
}

// A bound may rest on Below after a stop, so its list must be whole even then.
func TestAStopEndsAPassButNoList(t *testing.T) {
	const count = 600
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	machine := newMachine(t, ctx)
	l, in := newLine(count, count, 1e6)
	l.afterBlock = func(measured int64) {
		for measured > 5000 && !machine.Team.Stopped() {
			cancel()
		}
	}
	costs := kept.View(machine, in, squares, 0, 1e9)
	level := layout.Filled[float32](count, 2)
	if err := costs.Price(level, level, make([]float64, count)); err != team.ErrStopped || l.measured.Load() > 5200 {
		t.Errorf("got %v after %d pairs", err, l.measured.Load())
	}
	middle := slices.IndexFunc(l.places, func(x float64) bool { return math.Abs(x-0.5) < 0.1 })
	if got := len(costs.Below(0, middle, level, layout.Infinity).Clients); got != count {
		t.Errorf("the list has %d of %d clients", got, count)
	}
}
