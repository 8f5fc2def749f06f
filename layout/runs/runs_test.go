package runs_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/internal/testing/precise"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/inverted"
	"github.com/dualfit/dualfit/layout/runs"
	"github.com/dualfit/dualfit/layout/sets"
)

// A cellKind draws the cells that are not 0.
type cellKind func(*rand.Rand) float64

func ones(*rand.Rand) float64            { return 1 }
func counts(random *rand.Rand) float64   { return float64(1 + random.IntN(3)) }
func decimals(random *rand.Rand) float64 { return float64(random.IntN(400)-100) / 7 }

// drawRows draws columns from full to nearly empty, and rows of which some are copies, or nearly so.
func drawRows(seed uint64, count, dims int, cell cellKind) [][]float64 {
	random := rand.New(rand.NewPCG(seed, 1))
	rows := trial.Tabulate(count, dims, func(_, d int) float64 {
		if random.IntN(1+d*d/dims) > 0 {
			return 0
		}
		return cell(random)
	})
	for at := 7; at < count; at += 7 {
		copy(rows[at], rows[random.IntN(at)])
		if at%2 == 0 {
			rows[at][random.IntN(dims)] = cell(random)
		}
	}
	return rows
}

func sparseOf(rows [][]float64) *metric.Sparse { return (*metric.Sparse)(trial.Sparse(rows)) }

func vectorsOf(rows [][]float64) *metric.Vectors {
	return &metric.Vectors{Dims: len(rows[0]), Doubles: slices.Concat(rows...)}
}

func unitsOf(rows [][]float64) *metric.Sparse {
	units, _ := sparseOf(rows).Normalized()
	return units
}

// A maker returns an input. Nil candidates are the clients.
type maker func(clients, candidates [][]float64) *layout.Input

func makerOf[T any](convert func([][]float64) *T, input func(clients, candidates *T) *layout.Input) maker {
	return func(clients, candidates [][]float64) *layout.Input {
		if converted := convert(clients); candidates == nil {
			return input(converted, converted)
		}
		return input(convert(clients), convert(candidates))
	}
}

func denseSets(distance sets.Distance) maker {
	return makerOf(vectorsOf, func(clients, candidates *metric.Vectors) *layout.Input {
		in, _ := sets.OfPoints(clients, candidates, distance)
		return in
	})
}

func sparseSets(distance sets.Distance) maker {
	return makerOf(sparseOf, func(clients, candidates *metric.Sparse) *layout.Input {
		return sets.OfSparse(clients, candidates, distance)
	})
}

var sources = []struct {
	name  string
	cell  cellKind
	make  maker
	exact func(a, b []float64) *big.Float
}{
	{"jaccard", decimals, denseSets(sets.Jaccard), precise.Jaccard},
	{"hamming of bits", ones, denseSets(sets.Hamming), precise.Hamming},
	{"hamming of counts", counts, denseSets(sets.Hamming), precise.Hamming},
	{"hamming of decimals", decimals, denseSets(sets.Hamming), precise.Hamming},
	{"sparse jaccard", decimals, sparseSets(sets.Jaccard), precise.Jaccard},
	{"sparse hamming", decimals, sparseSets(sets.Hamming), precise.Hamming},
	{"euclidean of counts", counts, makerOf(sparseOf, inverted.Euclidean), precise.Euclidean},
	{"euclidean", decimals, makerOf(sparseOf, inverted.Euclidean), precise.Euclidean},
	{"cosine", decimals, makerOf(unitsOf, inverted.Cosine), precise.Cosine},
}

// checkValue holds a value against the exact distance, and the error that the input admits.
func checkValue(t *testing.T, in *layout.Input, client, candidate int, exact *big.Float) {
	t.Helper()
	got := in.Value(client, candidate)
	if in.Squared {
		got = math.Sqrt(got)
	}
	want, _ := exact.Float64()
	if allowed := want*max(in.Error.Share()/2, 0x1p-52) + in.Error.Absolute; !(math.Abs(got-want) <= allowed) {
		t.Fatalf("client %d and candidate %d: got %v, want %v", client, candidate, got, want)
	}
}

func TestBlocksHaveTheBitsOfValues(t *testing.T) {
	const count = runs.Longest + 150
	all := layout.Sequence(count)
	shuffled := slices.Clone(all[1500:])
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(shuffled), reflect.Swapper(shuffled))
	for _, source := range sources {
		t.Run(source.name, func(t *testing.T) {
			t.Parallel()
			clients := drawRows(1, count, 90, source.cell)
			if source.name != "cosine" {
				clear(clients[0])
				clear(clients[3])
			}
			for _, candidates := range [][][]float64{nil, slices.Concat(clients[:9], drawRows(2, 20, 90, source.cell))} {
				in, asked := source.make(clients, candidates), []int32{14, 0, 7, 21}[:sample.Size(2, 4, 4)]
				for _, set := range dualfit.KernelSets() {
					for _, some := range [][]int32{all, all[509:531], all[1999:2101], shuffled, {5}, {2100, 3}} {
						got, want := make([]float64, len(some)*len(asked)), make([]float64, len(some)*len(asked))
						in.Block(set, some, asked, got)
						layout.PairByPair(in.Value, some, asked, want)
						if !slices.Equal(got, want) {
							t.Fatalf("%s, %d clients from %d: a block differs from its values", set.Name, len(some), some[0])
						}
					}
				}
				if candidates == nil {
					candidates = clients
				}
				for at := range sample.Size(30, 90, 29*29) {
					client, candidate := at%29, at/29*7%29
					checkValue(t, in, client, candidate, source.exact(clients[client], candidates[candidate]))
				}
			}
		})
	}
}

func TestTilesHoldTheValues(t *testing.T) {
	const count = runs.Longest + 70
	machine := layout.Machine{Kernels: dualfit.KernelSets()[0], Team: team.New(t.Context(), 2)}
	defer machine.Team.Close()
	for _, work := range []float64{0.5, 5}[sample.Size(1, 0, 0):] { // the dearer pairs are mirrored
		in := denseSets(sets.Jaccard)(drawRows(1, count, 30, ones), nil)
		in.Source.(*runs.Source).Work.Block = work
		tiles, err := layout.Build(machine, in, layout.NewRule(false, layout.RoundNone, false), 0)
		if err != nil {
			t.Fatal(err)
		}
		for pair := 0; pair < count*count; pair += 101 {
			client, candidate := pair%count, pair/count
			if got, want := tiles.At(client, candidate), float32(in.Value(client, candidate)); got != want {
				t.Fatalf("work %v, client %d and candidate %d: got %v, want %v", work, client, candidate, got, want)
			}
		}
	}
}

func TestPointsOfManyWords(t *testing.T) {
	rows := trial.Tabulate(600, 64*70+5, func(j, d int) float64 { return float64(min(1, (j*j+d*j+d/9)%5)) })
	in, values := denseSets(sets.Jaccard)(rows, nil), make([]float64, len(rows))
	for _, set := range dualfit.KernelSets() {
		in.Block(set, layout.Sequence(len(rows)), []int32{3}, values)
		for client := 0; client < len(rows); client += 59 {
			if want, _ := precise.Jaccard(rows[client], rows[3]).Float64(); values[client] != want {
				t.Fatalf("%s, client %d: got %v, want %v", set.Name, client, values[client], want)
			}
		}
	}
}

func TestNearCopiesKeepTheirDigits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []float64{1, 1e-100, 1e100} {
		for _, noise := range []float64{0, 1e-15, 1e-8, 1e-3, 0.17, 0.19, 1} {
			first := drawRows(random.Uint64(), 1, 60, decimals)[0]
			rows := trial.Tabulate(2, len(first), func(j, d int) float64 { return size * first[d] * (1 + float64(j)*noise*random.NormFloat64()) })
			checkValue(t, makerOf(sparseOf, inverted.Euclidean)(rows, nil), 0, 1, precise.Euclidean(rows[0], rows[1]))
			checkValue(t, makerOf(unitsOf, inverted.Cosine)(rows, nil), 0, 1, precise.Cosine(rows[0], rows[1]))
		}
	}
}

var sparseMetrics = []dualfit.Metric{dualfit.Euclidean, dualfit.Cosine, dualfit.Jaccard, dualfit.Hamming}

// Each side's checker shares no code with the other side's solver, and hardly any with its checker.
func TestSparseAndDenseResultsVerifyAsEachOther(t *testing.T) {
	for _, m := range sparseMetrics {
		t.Run(m.String(), func(t *testing.T) {
			t.Parallel()
			rows := drawRows(3, sample.Size(80, 700, 700), 40, decimals)
			for at, row := range rows {
				row[0] = 1e4 + float64(at%3) // with this offset most digits of a product cancel
			}
			points := trial.Sparse(rows)
			points.Dims = math.MaxInt32
			sparse, dense := trial.Must(dualfit.FromSparse(points, nil, m)), trial.Must(dualfit.FromPoints(rows, m))
			options := dualfit.Options{K: 9, Effort: dualfit.Fast}
			for from, to := range map[*dualfit.Problem]*dualfit.Problem{sparse: dense, dense: sparse} {
				result := trial.SolveAndVerify(t, from, options)
				if err := dualfit.Verify(t.Context(), to, options, result); err != nil {
					t.Error(err)
				}
				result.LowerBound = min(result.Cost, result.LowerBound*1.01+1e-9)
				if result.Gap > 0.001 && dualfit.Verify(t.Context(), to, options, result) == nil {
					t.Error("a bound that is too high was accepted")
				}
			}
		})
	}
}

func TestResultsDependOnNeitherKernelsNorThreads(t *testing.T) {
	rows := drawRows(4, sample.Size(60, 640, 2500), 70, decimals)
	for _, m := range sparseMetrics {
		var want dualfit.Result
		for at, set := range dualfit.KernelSets() {
			options := dualfit.Options{K: 5, Effort: dualfit.Fast, Threads: 1 + at, Memory: 1 << 30}
			if err := options.Kernels.UnmarshalText([]byte(set.Name)); err != nil {
				t.Fatal(err)
			}
			result, err := dualfit.Solve(t.Context(), trial.Must(dualfit.FromSparse(trial.Sparse(rows), nil, m)), options)
			if err != nil {
				t.Fatal(err)
			}
			if at == 0 {
				want = trial.Outcome(result)
			} else if !reflect.DeepEqual(trial.Outcome(result), want) {
				t.Errorf("%v: %s gives another result", m, set.Name)
			}
		}
	}
}

// Without merging, these would be 10¹⁰ pairs.
func TestCopiesAreMerged(t *testing.T) {
	bytes := make([]byte, sample.Size(2000, 100_000, 100_000))
	for at := range bytes {
		bytes[at] = []byte{0b0001, 0b0011, 0b1110_0000}[at%4%3]
	}
	result, err := dualfit.Solve(t.Context(), trial.Must(dualfit.FromBits(bytes, nil, 1, dualfit.Hamming)), dualfit.Options{K: 2})
	if want := float64(len(bytes) / 4); err != nil || result.Cost != want || result.LowerBound != want {
		t.Fatalf("want the proven cost %v: %v", want, err)
	}
	rows := drawRows(5, 600, 12, ones)
	for _, options := range []dualfit.Options{{K: 6, Capacities: []float64{110}, Effort: dualfit.Fast}, {K: 6, Outliers: 5, Fixed: []int{0, 7}, Effort: dualfit.Fast}} {
		if !testing.Short() {
			trial.SolveAndVerify(t, trial.Must(dualfit.FromBits(trial.Bits(rows), nil, 2, dualfit.Jaccard)), options)
		}
	}
}

func TestCellsAddUpInAnyOrder(t *testing.T) {
	points := &dualfit.SparsePoints{Dims: 9, Starts: []int{0, 4, 4, 7}, Columns: []int32{8, 2, 8, 5, 1, 1, 2}, Values: []float64{1, 4, 2, 0, 5, -5, 4}}
	for m, want := range map[dualfit.Metric][]float64{
		dualfit.Euclidean: {0, 5, 3}, dualfit.Hamming: {0, 2, 1}, dualfit.Jaccard: {0, 1, 0.5}, dualfit.Manhattan: {0, 7, 3},
	} {
		if got := trial.Distances(trial.Must(dualfit.FromSparse(points, nil, m)))[0]; !slices.Equal(got, want) {
			t.Errorf("%v: got %v, want %v", m, got, want)
		}
	}
}

func TestBadPointsAreRefused(t *testing.T) {
	with := func(change func(*dualfit.SparsePoints)) *dualfit.SparsePoints {
		points := &dualfit.SparsePoints{Dims: math.MaxInt32, Starts: slices.Concat([]int{0, 1}, slices.Repeat([]int{2}, 9000)), Columns: []int32{0, 5}, Values: []float64{1, 2}}
		change(points)
		return points
	}
	good := with(func(*dualfit.SparsePoints) {})
	for words, points := range map[string]*dualfit.SparsePoints{
		"found no points":             nil,
		"the column -1":               with(func(p *dualfit.SparsePoints) { p.Columns[1] = -1 }),
		"column 5, expected 0 to 4":   with(func(p *dualfit.SparsePoints) { p.Dims = 5 }),
		"found 0 columns":             with(func(p *dualfit.SparsePoints) { p.Dims = 0 }),
		"do not rise":                 with(func(p *dualfit.SparsePoints) { p.Starts[1] = 3 }),
		"as many of each":             with(func(p *dualfit.SparsePoints) { p.Values = p.Values[:1] }),
		"found NaN":                   with(func(p *dualfit.SparsePoints) { p.Values[1] = math.NaN() }),
		"with a number beyond 1e±135": with(func(p *dualfit.SparsePoints) { p.Values[1] = 1e200 }),
	} {
		_, err := dualfit.FromSparse(points, nil, dualfit.Euclidean)
		trial.WantError(t, err, dualfit.ErrInput, words)
	}
	for m, words := range map[dualfit.Metric]string{dualfit.Cosine: "found only zeros", dualfit.Chebyshev: "with the metric chebyshev"} {
		_, err := dualfit.FromSparse(good, nil, m)
		trial.WantError(t, err, dualfit.ErrInput, words)
	}
	_, err := dualfit.Solve(t.Context(), trial.Must(dualfit.FromSparse(good, nil, dualfit.Euclidean)), dualfit.Options{K: 1, FreeCenters: true})
	trial.WantError(t, err, dualfit.ErrInput, "with free centres")
	_, err = dualfit.FromBits([]byte{1, 2, 3}, nil, 2, dualfit.Jaccard)
	trial.WantError(t, err, dualfit.ErrInput, "whole rows")
	_, err = dualfit.FromBits([]byte{1, 2}, nil, 2, dualfit.Cosine)
	trial.WantError(t, err, dualfit.ErrInput, "jaccard or hamming")
}
