package kernels_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/guard"
	"github.com/dualfit/dualfit/kernels"
)

// A trial makes one set of arguments. Trials with one length and gap make the same.
type trial struct {
	*testing.T
	*rand.Rand
	set    *kernels.Set
	n, gap int
	form   kernels.Form
	seen   []uint64 // the bits of every output
}

func (c *trial) floats(n int, low, high float32) []float32 {
	values := make([]float32, n)
	for at := range values {
		values[at] = low + (high-low)*c.Float32()
	}
	return guard.Copy(c, values, c.gap)
}

func (c *trial) doubles(n int) []float64 {
	values := make([]float64, n)
	for at := range values {
		values[at] = math.Floor(c.Float64()*4e4) / float64(1+c.IntN(7))
	}
	return guard.Copy(c, values, c.gap)
}

func (c *trial) cells(n int) []uint32 {
	special := []uint32{0, 1, 1 << 31, 0x7f800000, 0x7f7fffff}
	cells := make([]uint32, n)
	for at := range cells {
		if cells[at] = math.Float32bits(20 * c.Float32()); c.form.Int {
			cells[at] = c.Uint32N(20)
		}
		if pick := c.IntN(40); pick < len(special) && !(c.form.Int && special[pick] == 1<<31) {
			cells[at] = special[pick]
		}
	}
	return guard.Copy(c, cells, c.gap)
}

// list returns a padded list of clients below 50.
func (c *trial) list(n int) kernels.List {
	clients := make([]int32, (n+kernels.ListLanes-1)/kernels.ListLanes*kernels.ListLanes)
	costs := c.floats(len(clients), 0, 20)
	for e := range clients {
		if clients[e] = c.Int32N(50); e >= n {
			clients[e], costs[e] = 0, float32(math.Inf(1))
		}
	}
	return kernels.List{Clients: guard.Copy(c, clients, c.gap)[:n], Costs: costs[:n]}
}

func see[T float32 | float64 | int32 | uint32 | int](c *trial, values ...T) {
	for _, value := range values {
		c.seen = append(c.seen, math.Float64bits(float64(value)))
	}
}

var routines = map[string]func(*trial){
	"Bids": func(c *trial) {
		sums, stride := make([]float64, 1+c.IntN(kernels.Batch)), c.n+c.IntN(5)
		see(c, c.set.Bids(c.cells((len(sums)-1)*stride+c.n), stride, c.form, c.floats(c.n, 0, 30), c.floats(c.n, 0, 1), sums))
		see(c, sums...)
	},
	"BidsAcross": func(c *trial) {
		lines, stride, sums := 1+c.IntN(kernels.Batch), c.n+c.IntN(5), c.floats(c.n, 0, 9)
		see(c, c.set.BidsAcross(c.cells((lines-1)*stride+c.n), stride, c.form, c.floats(lines, 0, 30), c.floats(lines, 0, 1), sums))
		see(c, sums...)
	},
	"Below": func(c *trial) {
		index, costs, cells, radius := guard.Copy(c, make([]int32, c.n), c.gap), c.floats(c.n, 0, 0), c.cells(c.n), c.floats(c.n, 0, 30)
		for at := 0; at < c.n; at += 3 {
			radius[at] = c.form.Cost(cells[at]) // a tie is not below
		}
		count, top := c.set.Below(cells, c.form, radius, 25, 1000, index, costs)
		see(c, top)
		see(c, index[:count]...)
		see(c, costs[:count]...)
	},
	"Nearest": func(c *trial) {
		first, second, third := c.floats(c.n, 0, 5), c.floats(c.n, 5, 10), c.floats(c.n, 10, 15)
		c.set.Nearest(c.cells(c.n), c.form, first, second, third)
		see(c, slices.Concat(first, second, third)...)
	},
	"Distances": func(c *trial) {
		dims, values := 1+c.n%19, c.doubles(kernels.Group*(1+c.IntN(3)))
		c.set.Distances(kernels.Norm(c.IntN(3)), c.doubles(dims), c.doubles(dims*len(values)), values)
		c.set.MoreDistances(kernels.Norm(c.IntN(3)), c.doubles(dims), c.doubles(dims*kernels.Group), values)
		see(c, values...)
	},
	"Encode": func(c *trial) {
		pick, cells := c.IntN(8), c.cells(c.n)
		how := kernels.Encoding{Root: pick&1 == 1, Ceil: pick/2 == 1, Floor: pick/2 > 1, Bias: float64(pick/2%2) / 2, Scale: 1, Square: c.form.Square}
		if how.Int = c.form.Int && pick != 1; !how.Int {
			how.Scale = math.Ldexp(1, c.IntN(280)-150)
		}
		c.set.Encode(c.doubles(c.n), how, cells)
		see(c, cells...)
	},
	"ListBids": func(c *trial) {
		lists, weight := make([]kernels.List, 3), c.floats(50, 0, 1)
		for at := range lists {
			lists[at] = c.list(c.n * at / 2)
		}
		if c.form.Int {
			weight = nil
		}
		sums := c.floats(len(lists), 0, 1)
		c.set.ListBids(lists, c.floats(50, 0, 30), weight, sums)
		see(c, sums...)
	},
	"Bidders": func(c *trial) {
		lists := []kernels.List{c.list(c.n), c.list(0), c.list(c.n / 3)}
		entries := kernels.PaddedEntries(lists)
		clients, costs := guard.Copy(c, make([]int32, entries), c.gap), c.floats(entries, 0, 0)
		count := c.set.Bidders(lists, c.floats(50, 0, 20), clients, costs)
		see(c, clients[:count]...)
		see(c, costs[:count]...)
	},
	"Gather": func(c *trial) {
		cells := make([]uint32, 50)
		for at := range cells {
			cells[at] = c.Uint32()
		}
		gathered := guard.Copy(c, make([]uint32, c.n), c.gap)
		c.set.Gather(guard.Copy(c, cells, c.gap), c.list(c.n).Clients, 50, gathered) // it prefetches from the guard page
		see(c, gathered...)
	},
	"Reliefs": func(c *trial) {
		services, list, padded := make([]kernels.Service, 50), c.list(c.n), (c.n+kernels.ListLanes-1)/kernels.ListLanes*kernels.ListLanes
		for j := range services {
			nearest := 10 * c.Float32()
			second := nearest + float32(c.IntN(9)) // some tie
			services[j] = kernels.Service{Nearest: math.Float32bits(nearest), Second: math.Float32bits(second), Owner: c.Int32N(9), Weight: c.Float32()}
		}
		owners, amounts := guard.Copy(c, make([]int32, padded), c.gap), c.floats(padded, 0, 0)
		gain, count := c.set.Reliefs(list, guard.Copy(c, services, c.gap), owners, amounts)
		see(c, gain)
		see(c, owners[:count]...)
		see(c, amounts[:count]...)
	},
	"Blend": func(c *trial) {
		direction, served := c.floats(c.n, -2, 1), c.floats(c.n, 0, 3)
		length, along := c.set.Blend(direction, served, c.floats(c.n, 0, 9), c.floats(c.n, 0, 1), 0.1)
		see(c, length, along)
		see(c, slices.Concat(direction, served)...)
	},
	"Step": func(c *trial) {
		level := c.floats(c.n, 0, 1)
		see(c, c.set.Step(level, c.floats(c.n, 0, 9), c.floats(c.n, -2, 1), c.floats(c.n, 0, 9), c.floats(c.n, 0, 3), c.floats(c.n, 6, 9), c.floats(c.n, 1e-9, 1), 0.3))
		see(c, level...)
	},
}

// A buffer ends at the guard page or one cell before it, so lengths give every alignment.
func TestAssemblyEqualsPortable(t *testing.T) {
	sets := dualfit.KernelSets()
	if len(sets) == 1 {
		t.Skip("this build or processor has no assembly")
	}
	lengths := []int{kernels.Run - 1, kernels.Run, kernels.Run + 1, 2*kernels.Run + 17}
	for n := range 82 {
		lengths = append(lengths, n)
	}
	for name, routine := range routines {
		for _, n := range lengths {
			t.Run(fmt.Sprint(name, "/", n), func(t *testing.T) {
				for pick := range 8 {
					form := kernels.Form{Scale: 1 / float32(1+pick%3/2), Int: pick&1 == 1, Square: pick&2 == 2}
					var want []uint64
					for at, set := range sets {
						c := &trial{T: t, Rand: rand.New(rand.NewPCG(uint64(n), uint64(pick))), set: set, n: n, gap: pick / 4, form: form}
						if routine(c); at == 0 {
							want = c.seen
						} else if !slices.Equal(c.seen, want) {
							t.Fatalf("%s differs at length %d, form %+v", set.Name, n, form)
						}
					}
				}
			})
		}
	}
}

func TestBidsAreTheSumAndSeeEveryBadCell(t *testing.T) {
	const n = 37
	cells, level, weight, want := make([]uint32, n), make([]float32, n), make([]float32, n), 0.0
	for j := range cells {
		cells[j], level[j], weight[j] = math.Float32bits(float32(j)), 100, 0.5
		want += 0.5 * max(0, 100-float64(j*j)/4)
	}
	form := kernels.Form{Scale: 0.5, Square: true}
	for _, set := range dualfit.KernelSets() {
		sum := []float64{0}
		if top := set.Bids(cells, 0, form, level, weight, sum); sum[0] != want || !form.Sound(top) {
			t.Errorf("%s: sum %v, want %v; top %x", set.Name, sum[0], want, top)
		}
		for j := range cells {
			bad := slices.Clone(cells)
			bad[j] = math.Float32bits([]float32{-1, float32(math.NaN())}[j%2])
			if form.Sound(set.Bids(bad, 0, form, level, weight, sum)) {
				t.Errorf("%s misses cell %d", set.Name, j)
			}
		}
	}
}

func BenchmarkBidsInCache(b *testing.B) {
	const n = 4096
	cells, level := make([]uint32, kernels.Batch*n), make([]float32, n)
	for _, set := range dualfit.KernelSets() {
		b.Run(set.Name, func(b *testing.B) {
			sums := make([]float64, kernels.Batch)
			b.SetBytes(4 * int64(len(cells)))
			for b.Loop() {
				set.Bids(cells, n, kernels.Form{Scale: 1}, level, level, sums)
			}
		})
	}
}
