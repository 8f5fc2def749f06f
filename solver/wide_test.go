package solver_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/layouttest"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

func TestWidePointsAreProvenWhereProductsAreWeak(t *testing.T) {
	t.Parallel()
	for shape := range layouttest.WideShapes {
		for variant := range 4 {
			if !sample.IsLong() && variant != len(shape)%4 {
				continue
			}
			metric := []dualfit.Metric{dualfit.Euclidean, dualfit.Cosine}[variant%2]
			options := dualfit.Options{K: 9 + 7*variant, Objective: []dualfit.Objective{dualfit.Means, dualfit.Median}[variant/2]}
			t.Run(fmt.Sprint(shape, metric, options.Objective), func(t *testing.T) {
				const clients, dims = 547, 37
				problem := trial.Wide[float32](shape, clients, 0, dims, metric)
				if (variant+len(shape))%3 == 0 {
					problem = trial.Wide[float64](shape, clients, 509, dims, metric)
					for j := range clients {
						options.Weights = append(options.Weights, float64(j%5))
					}
				}
				result := trial.SolveAndVerify(t, problem, options)

				exact := trial.SolveAndVerify(t, trial.AsFunc(problem), options)
				if result.LowerBound > exact.Cost || result.Cost > 1.01*exact.Cost || result.Gap > exact.Gap+0.011 {
					t.Errorf("cost %v and bound %v, against %v and %v from exact costs", result.Cost, result.LowerBound, exact.Cost, exact.LowerBound)
				}
			})
		}
	}
}

func TestWideResultsAreEqualAcrossKernelsAndThreads(t *testing.T) {
	t.Parallel()
	for _, memory := range []int64{3 << 20, 1 << 30} { // without tiles, and with them
		var want *dualfit.Result
		for at, set := range dualfit.KernelSets() {
			options := dualfit.Options{K: 40, Threads: 1 + at, Memory: memory}
			if err := options.Kernels.UnmarshalText([]byte(set.Name)); err != nil {
				t.Fatal(err)
			}
			got := trial.SolveAndVerify(t, trial.Wide[float32]("plain", 811, 0, 45, dualfit.Cosine), options)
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
	t.Parallel()
	problem := trial.Wide[float32]("plain", 530, 0, 40, dualfit.Euclidean)
	if result := trial.SolveAndVerify(t, problem, dualfit.Options{K: 1, Gap: 1e-6}); result.Gap > 1e-6 {
		t.Errorf("the gap is %v", result.Gap)
	}
}

func TestWideFreeCentersHaveTheirNearestPoints(t *testing.T) {
	t.Parallel()
	for _, shape := range []string{"plain", "near copies", "common offset"} {
		problem := trial.Wide[float32](shape, 530, 0, 41, dualfit.Euclidean)
		among := trial.SolveAndVerify(t, problem, dualfit.Options{K: 70, Effort: dualfit.Fast})
		free := trial.SolveAndVerify(t, problem, dualfit.Options{K: 70, Effort: dualfit.Fast, FreeCenters: true})
		if free.Cost >= among.Cost {
			t.Errorf("%s: free centres cost %v, and centres among the points %v", shape, free.Cost, among.Cost)
		}
	}
}
