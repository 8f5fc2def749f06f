package dualfit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/layouttest"
)

func wideProblem[T float32 | float64](t *testing.T, shape string, clients, candidates, dims int, metric dualfit.Metric) *dualfit.Problem {
	t.Helper()
	flat := layouttest.DrawWide[T](shape, 1, clients, dims)
	problem, err := dualfit.FromFlatPoints(flat, dims, metric)
	if candidates > 0 {
		others := layouttest.DrawWide[T](shape, 2, candidates, dims)
		problem, err = dualfit.FromPointsAndCandidates(slices.Collect(slices.Chunk(flat, dims)), slices.Collect(slices.Chunk(others, dims)), metric)
	}
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func TestWidePointsAreProvenWhereProductsAreWeak(t *testing.T) {
	for shape := range layouttest.WideShapes {
		for variant := range 4 {
			if testing.Short() && variant != len(shape)%4 {
				continue
			}
			metric := []dualfit.Metric{dualfit.Euclidean, dualfit.Cosine}[variant%2]
			options := dualfit.Options{K: 9 + 7*variant, Objective: []dualfit.Objective{dualfit.Means, dualfit.Median}[variant/2]}
			t.Run(fmt.Sprint(shape, metric, options.Objective), func(t *testing.T) {
				const clients, dims = 547, 37
				problem := wideProblem[float32](t, shape, clients, 0, dims, metric)
				if (variant+len(shape))%3 == 0 {
					problem = wideProblem[float64](t, shape, clients, 509, dims, metric)
					for j := range clients {
						options.Weights = append(options.Weights, float64(j%5))
					}
				}
				result := solveAndVerify(t, problem, options)

				exact := solveAndVerify(t, asFunction(t, problem), options)
				if result.LowerBound > exact.Cost || result.Cost > 1.01*exact.Cost || result.Gap > exact.Gap+0.011 {
					t.Errorf("cost %v and bound %v, against %v and %v from exact costs", result.Cost, result.LowerBound, exact.Cost, exact.LowerBound)
				}
			})
		}
	}
}

func TestWideResultsAreEqualAcrossKernelsAndThreads(t *testing.T) {
	for _, memory := range []int64{3 << 20, 1 << 30} { // without tiles, and with them
		var want *dualfit.Result
		for at, set := range dualfit.KernelSets() {
			options := dualfit.Options{K: 40, Threads: 1 + at, Memory: memory}
			if err := options.Kernels.UnmarshalText([]byte(set.Name)); err != nil {
				t.Fatal(err)
			}
			got := solveAndVerify(t, wideProblem[float32](t, "plain", 811, 0, 45, dualfit.Cosine), options)
			got.Kernels, got.BuildTime, got.SolveTime = 0, 0, 0
			if at == 0 {
				want = got
			} else if !reflect.DeepEqual(got, want) {
				t.Errorf("%s on %d threads, with %d bytes: the result differs", set.Name, 1+at, memory)
			}
		}
	}
}

func TestProductsDoNotKeepAGapFromClosing(t *testing.T) {
	problem := wideProblem[float32](t, "plain", 530, 0, 40, dualfit.Euclidean)
	if result := solveAndVerify(t, problem, dualfit.Options{K: 1, Gap: 1e-6}); result.Gap > 1e-6 {
		t.Errorf("the gap is %v", result.Gap)
	}
}

func TestFloat32PointsAreCopiedOnceAsFloat32(t *testing.T) {
	const count, dims = 600, 6000 // so wide that the search's own memory counts for little
	flat := layouttest.DrawWide[float32]("plain", 1, count, dims)
	for _, metric := range []dualfit.Metric{dualfit.Euclidean, dualfit.Cosine} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		problem, err := dualfit.FromFlatPoints(flat, dims, metric)
		if err == nil {
			_, err = dualfit.Solve(t.Context(), problem, dualfit.Options{K: 2, Effort: dualfit.Fast})
		}
		if err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		// The copy takes 4 bytes a coordinate, and the int16 numbers 2. One in float64 would add 8.
		if each := float64(after.TotalAlloc-before.TotalAlloc) / (count * dims); each >= 14 {
			t.Errorf("%v: allocated %.1f bytes for each coordinate", metric, each)
		}
		distance := problem.Distance(0, 1)
		flat[0]++
		if problem.Distance(0, 1) != distance {
			t.Errorf("%v: the problem follows the caller's slice", metric)
		}
	}
}

// asFunction returns the same distances in a problem that never meets products.
func asFunction(t *testing.T, problem *dualfit.Problem) *dualfit.Problem {
	clients, candidates := problem.Dims()
	numbers := make([]int, max(clients, candidates))
	for at := range numbers {
		numbers[at] = at
	}
	plain, err := dualfit.FromFuncAndCandidates(numbers[:clients], numbers[:candidates], problem.Distance)
	if err != nil {
		t.Fatal(err)
	}
	return plain
}

func TestWideAssignEqualsThePlainLoop(t *testing.T) {
	centers := rand.New(rand.NewPCG(1, 1)).Perm(300)
	for _, shape := range []string{"plain", "copies", "near copies", "one wild point"} {
		problem := wideProblem[float32](t, shape, 601, 300, 99, dualfit.Cosine)
		got, err := dualfit.Assign(t.Context(), problem, dualfit.Options{}, centers)
		want, _ := dualfit.Assign(t.Context(), asFunction(t, problem), dualfit.Options{}, centers)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: the labels differ, with the error %v", shape, err)
		}
	}
}

func TestWideSilhouettesAreRightToFivePlaces(t *testing.T) {
	const clients = 2011
	for at, shape := range []string{"plain", "near copies", "one wild point", "one huge column"} {
		if testing.Short() && at > 1 {
			break
		}
		problem := wideProblem[float32](t, shape, clients, 0, 17, []dualfit.Metric{dualfit.Euclidean, dualfit.Cosine}[at%2])
		var options dualfit.Options
		labels := make([]int, clients)
		for j := range labels {
			labels[j] = j % 7 / 2
			if at == 1 {
				options.Weights = append(options.Weights, float64(j%3))
			}
		}
		got, err := dualfit.Silhouettes(t.Context(), problem, options, labels)
		want, _ := dualfit.Silhouettes(t.Context(), asFunction(t, problem), options, labels)
		if err != nil || math.Abs(got[0]-want[0]) > 1e-5 {
			t.Errorf("%s: got %v and %v, want %v", shape, got, err, want)
		}
	}
}

func TestWideFreeCentersHaveTheirNearestPoints(t *testing.T) {
	for _, shape := range []string{"plain", "near copies", "common offset"} {
		problem := wideProblem[float32](t, shape, 530, 0, 41, dualfit.Euclidean)
		among := solveAndVerify(t, problem, dualfit.Options{K: 70, Effort: dualfit.Fast})
		free := solveAndVerify(t, problem, dualfit.Options{K: 70, Effort: dualfit.Fast, FreeCenters: true})
		if free.Cost >= among.Cost {
			t.Errorf("%s: free centres cost %v, and centres among the points %v", shape, free.Cost, among.Cost)
		}
	}
}
