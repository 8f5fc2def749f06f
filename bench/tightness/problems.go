package tightness

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/dualfit/dualfit"
)

// A drawn problem is a question about some distances, named for what makes it hard.
type drawn struct {
	name    string
	problem *dualfit.Problem
	options dualfit.Options
}

// A drawer draws problems from one source, so that another seed gives other instances of the same shapes.
type drawer struct {
	*rand.Rand
	all []drawn
}

// clients is enough for the plan of a large problem, and few enough for HiGHS.
const clients = 560

func (d *drawer) add(name string, problem *dualfit.Problem, options dualfit.Options) {
	d.all = append(d.all, drawn{name, problem, options})
}

func must(problem *dualfit.Problem, err error) *dualfit.Problem {
	if err != nil {
		panic(err) // the drawn data is at fault
	}
	return problem
}

func table(rows, columns int, cell func(row, column int) float64) [][]float64 {
	cells := make([][]float64, rows)
	for row := range cells {
		for column := range columns {
			cells[row] = append(cells[row], cell(row, column))
		}
	}
	return cells
}

func (d *drawer) uniform(count, dims int) [][]float64 {
	return table(count, dims, func(_, _ int) float64 { return 100 * d.Float64() })
}

// clustered draws points round some middles, of which the first are the most popular.
func (d *drawer) clustered(count, dims, clusters int, spread float64) [][]float64 {
	middles, middle := d.uniform(clusters, dims), 0
	return table(count, dims, func(_, dim int) float64 {
		if dim == 0 {
			middle = int(float64(clusters) * d.Float64() * d.Float64())
		}
		return middles[middle][dim] + spread*d.NormFloat64()
	})
}

func grid(side int) [][]float64 {
	return table(side*side, 2, func(point, dim int) float64 {
		return float64([]int{point % side, point / side}[dim]) * 100 / float64(side)
	})
}

// heavy draws whole amounts with a tail like that of towns' populations, or heavier for a power above 1.
func (d *drawer) heavy(count int, power float64) []float64 {
	return table(1, count, func(_, _ int) float64 { return math.Round(10 / math.Pow(d.Float64()+1/float64(count), power)) })[0]
}

func among(points [][]float64, metric dualfit.Metric) *dualfit.Problem {
	return must(dualfit.FromPoints(points, metric))
}

func between(clients, candidates [][]float64) *dualfit.Problem {
	return must(dualfit.FromPointsAndCandidates(clients, candidates, dualfit.Euclidean))
}

func asMatrix(problem *dualfit.Problem) *dualfit.Problem {
	rows, columns := problem.Dims()
	return must(dualfit.FromRows(table(rows, columns, problem.Distance)))
}

func drawAll(seed uint64) []drawn {
	d := &drawer{Rand: rand.New(rand.NewPCG(seed, 27))}
	d.drawShapes()
	d.drawMetrics()
	d.drawPricesAndRadii()
	d.drawLimits()
	return d.all
}

type options = dualfit.Options

const euclidean, median = dualfit.Euclidean, dualfit.Median

func (d *drawer) drawShapes() {
	d.add("many candidates", between(d.uniform(200, 2), d.uniform(3000, 2)), options{K: 20})
	d.add("many candidates, median", between(d.uniform(200, 2), d.uniform(5000, 2)), options{K: 12, Objective: median})
	d.add("very many candidates", between(d.uniform(300, 2), d.uniform(20000, 2)), options{K: 20})
	d.add("many candidates in a matrix", asMatrix(between(d.uniform(200, 2), d.uniform(6000, 2))), options{K: 15})
	d.add("many candidates in space", between(d.uniform(200, 3), d.uniform(8000, 3)), options{K: 20})
	d.add("a grid of candidates", between(d.clustered(250, 2, 12, 6), grid(80)), options{K: 18})
	d.add("a grid of candidates, heavy weights", between(d.uniform(250, 2), grid(70)), options{K: 15, Weights: d.heavy(250, 1), Objective: median})
	d.add("many candidates, some fixed", between(d.uniform(200, 2), d.uniform(4000, 2)), options{K: 20, Fixed: []int{0, 1, 2, 3}})
	d.add("few candidates", between(d.uniform(3000, 2), d.uniform(100, 2)), options{K: 30})
	d.add("few candidates, heavy weights", between(d.clustered(2500, 2, 20, 8), d.uniform(120, 2)), options{K: 40, Weights: d.heavy(2500, 1)})
	d.add("a grid", among(grid(24), euclidean), options{K: 40})
	d.add("a grid, median", among(grid(24), dualfit.Manhattan), options{K: 50, Objective: median})
	d.add("near copies", among(d.clustered(clients, 2, 80, 0.01), euclidean), options{K: 25})
	d.add("near copies in a matrix", asMatrix(among(d.clustered(clients, 3, 90, 0.2), euclidean)), options{K: 30, Objective: median})
	d.add("a line", among(d.uniform(1200, 1), euclidean), options{K: 40})
	d.add("a line, median", among(d.uniform(900, 1), euclidean), options{K: 30, Objective: median})
	d.add("heavy weights", among(d.uniform(clients, 2), euclidean), options{K: 25, Weights: d.heavy(clients, 1)})
	d.add("very heavy weights", among(d.clustered(clients, 2, 15, 5), euclidean), options{K: 30, Weights: d.heavy(clients, 2.5), Objective: median})
	d.add("far clusters", among(d.clustered(clients, 2, 50, 0.7), euclidean), options{K: 20})
	d.add("uniform in 6 dimensions", among(d.uniform(clients, 6), euclidean), options{K: 40})
	d.add("uniform in 40 dimensions", among(d.uniform(clients, 40), euclidean), options{K: 50})
	d.add("a random matrix", must(dualfit.FromRows(d.uniform(520, 520))), options{K: 60, Objective: median})
	d.add("a random matrix, squared", must(dualfit.FromRows(d.uniform(200, 1400))), options{K: 25})
}

func (d *drawer) drawMetrics() {
	const k = 35
	for _, metric := range []dualfit.Metric{dualfit.Manhattan, dualfit.Chebyshev, dualfit.Cosine, dualfit.Correlation, dualfit.Gower} {
		d.add(metric.String(), among(d.clustered(clients, 5, 20, 12), metric), options{K: k})
	}
	d.add("haversine", among(table(clients, 2, func(_, _ int) float64 { return 160*d.Float64() - 80 }), dualfit.Haversine), options{K: k, Objective: median})
	for _, metric := range []dualfit.Metric{dualfit.Hamming, dualfit.Jaccard} {
		d.add(metric.String(), among(table(clients, 24, func(_, _ int) float64 { return float64(d.IntN(3) / 2) }), metric), options{K: 50, Objective: median})
	}
	d.add("dtw", among(d.clustered(clients, 10, 25, 15), dualfit.DTW), options{K: k})
	var words []string
	for range clients {
		words = append(words, strconv.FormatInt(d.Int64N(1<<(10+d.IntN(14))), 4))
	}
	d.add("edit", must(dualfit.FromStrings(words, nil)), options{K: 50, Objective: median})
}

func (d *drawer) drawPricesAndRadii() {
	priced := func(prices ...float64) options { return options{OpeningCosts: prices, Objective: median} }
	d.add("low opening costs", among(d.uniform(clients, 2), euclidean), priced(12))
	d.add("high opening costs", among(d.uniform(clients, 2), euclidean), priced(300))
	d.add("uneven opening costs", among(d.clustered(clients, 2, 15, 6), euclidean), priced(d.heavy(clients, 1)...))
	d.add("opening costs, many candidates", between(d.uniform(200, 2), d.uniform(5000, 2)), priced(50))
	d.add("opening costs, a random matrix", must(dualfit.FromRows(d.uniform(250, 1100))), priced(25))
	d.add("a radius", among(d.uniform(clients, 2), euclidean), options{K: 30, MaxDistance: 14.5})
	d.add("a tight radius", among(d.uniform(clients, 2), euclidean), options{K: 40, MaxDistance: 11, Objective: median})
	d.add("a tight radius, heavy weights", among(d.uniform(clients, 2), euclidean), options{K: 30, MaxDistance: 13.5, Weights: d.heavy(clients, 1)})
	d.add("a tight radius, many candidates", between(d.uniform(200, 2), d.uniform(3000, 2)), options{K: 20, MaxDistance: 15.5})
	d.add("a tight radius, opening costs", among(d.uniform(clients, 2), euclidean), options{OpeningCosts: []float64{400}, MaxDistance: 9, Objective: median})
}

// drawLimits draws each limit with even demands, with uneven ones, and with uneven weights that are the demands too.
func (d *drawer) drawLimits() {
	const count, k = 520, 26
	for _, demands := range []string{"even demands", "uneven demands", "uneven weights"} {
		add := func(name string, limit func(o *options, share float64)) {
			o, amounts := options{K: k, Objective: dualfit.Objective(len(d.all) % 2)}, d.heavy(count, 0.7)
			switch demands {
			case "even demands":
				amounts = slices.Repeat([]float64{1}, count)
			case "uneven demands":
				o.Demands = amounts
			default:
				o.Weights = amounts
			}
			total := 0.0
			for _, amount := range amounts {
				total += amount
			}
			limit(&o, total/k)
			if o.Capacities != nil {
				o.Capacities[0] = math.Ceil(max(o.Capacities[0], slices.Max(amounts)))
			}
			d.add(name+", "+demands, among(d.clustered(count, 2, 14, 7), euclidean), o)
		}
		add("a tight capacity", func(o *options, share float64) { o.Capacities = []float64{1.05 * share} })
		add("a loose capacity", func(o *options, share float64) { o.Capacities = []float64{1.4 * share} })
		add("a least load", func(o *options, share float64) { o.MinLoads = []float64{math.Floor(0.8 * share)} })
		add("both limits on loads", func(o *options, share float64) {
			o.MinLoads, o.Capacities = []float64{math.Floor(0.7 * share)}, []float64{1.25 * share}
		})
		add("a capacity and dear centres", func(o *options, share float64) {
			o.K, o.OpeningCosts, o.Capacities = 0, []float64{1e6}, []float64{1.1 * share}
		})
		add("a capacity and outliers", func(o *options, share float64) { o.Capacities, o.Outliers = []float64{1.1 * share}, 15 })
		if demands != "uneven demands" {
			add("outliers", func(o *options, _ float64) { o.Outliers = 25 })
		}
	}
	d.add("a capacity, many candidates", between(d.clustered(200, 2, 8, 9), d.uniform(2000, 2)), options{K: 15, Capacities: []float64{15}})
	d.add("a capacity, few candidates", between(d.clustered(2000, 2, 12, 10), d.uniform(130, 2)), options{K: 50, Capacities: []float64{48}, Objective: median})
}
