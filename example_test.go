package dualfit_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/dualfit/dualfit"
)

func ExampleSolve() {
	problem, err := dualfit.FromPoints([][]float64{{0, 0}, {1, 0}, {2, 0}, {8, 8}, {9, 9}, {10, 10}}, dualfit.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	options := dualfit.Options{K: 2}
	result, err := dualfit.Solve(context.Background(), problem, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("centres", result.Centers, "labels", result.Labels)
	fmt.Println("cost", result.Cost, "lower bound", result.LowerBound, "stop", result.Stop)
	fmt.Println("verified:", dualfit.Verify(context.Background(), problem, options, result) == nil)
	// Output:
	// centres [1 4] labels [0 0 0 1 1 1]
	// cost 6 lower bound 6 stop optimal
	// verified: true
}

// With an opening cost in place of K, the solve chooses the number of centres.
func ExampleFromPoints() {
	shops := [][]int{{0, 0}, {1, 0}, {0, 1}, {20, 20}, {21, 20}, {20, 22}}
	problem, err := dualfit.FromPoints(shops, dualfit.Manhattan)
	if err != nil {
		log.Fatal(err)
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{OpeningCosts: []float64{10}, Objective: dualfit.Median})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Centers, result.Cost)
	// Output: [0 3] 25
}

func ExampleFromMatrix() {
	minutes := []int32{ // from four villages to three sites
		5, 20, 30,
		8, 12, 25,
		22, 9, 7,
		35, 18, 4,
	}
	problem, err := dualfit.FromMatrix(minutes, 4, 3, dualfit.RowMajor)
	if err != nil {
		log.Fatal(err)
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: 2, Objective: dualfit.Median})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Centers, result.Cost)
	// Output: [0 2] 24
}

func ExampleFromFunc() {
	hours := []float64{23, 0, 1, 11, 12, 14}
	problem, err := dualfit.FromFunc(hours, func(a, b float64) float64 {
		return min(math.Abs(a-b), 24-math.Abs(a-b)) // round the clock
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: 2, Objective: dualfit.Median})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(hours[result.Centers[0]], hours[result.Centers[1]])
	// Output: 0 12
}

func ExampleFromFlatPoints() {
	places := []float64{52.52, 13.40, 48.14, 11.58, 50.11, 8.68} // Berlin, Munich and Frankfurt
	problem, err := dualfit.FromFlatPoints(places, 2, dualfit.Haversine)
	if err != nil {
		log.Fatal(err)
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: 1, Objective: dualfit.Median})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Centers, math.Round(result.Cost), "km")
	// Output: [2] 728 km
}

func ExampleFromPointsAndCandidates() {
	homes, sites := [][]float64{{0, 0}, {0, 2}, {9, 1}}, [][]float64{{0, 1}, {8, 1}}
	problem, err := dualfit.FromPointsAndCandidates(homes, sites, dualfit.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: 1, Weights: []float64{1, 1, 5}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Centers, result.Cost)
	// Output: [1] 135
}

func ExampleFromRows() {
	never := math.Inf(1)
	minutes := [][]float64{{4, never}, {9, 2}, {8, 3}}
	problem, err := dualfit.FromRows(minutes)
	if err != nil {
		log.Fatal(err)
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: 1, Objective: dualfit.Median})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Centers, result.Cost)
	// Output: [0] 21
}

func ExampleFromDense() {
	distances := mat.NewSymDense(3, []float64{0, 1, 10, 1, 0, 9, 10, 9, 0})
	problem, err := dualfit.FromDense(distances)
	if err != nil {
		log.Fatal(err)
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Centers, result.Cost)
	// Output: [1] 82
}

func ExampleFromCondensed() {
	pairs := []float32{1, 10, 9} // from 0 to 1, from 0 to 2, and from 1 to 2
	problem, err := dualfit.FromCondensed(pairs)
	if err != nil {
		log.Fatal(err)
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: 1, Objective: dualfit.Median})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Centers, result.Cost)
	// Output: [1] 10
}

func ExampleFromFuncAndCandidates() {
	typed, words := []string{"colour", "colr", "flavor"}, []string{"color", "flavour", "odour"}
	problem, err := dualfit.FromFuncAndCandidates(typed, words, dualfit.EditDistance)
	if err != nil {
		log.Fatal(err)
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: 2, Objective: dualfit.Median})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Centers, result.Labels, result.Cost)
	// Output: [0 1] [0 0 1] 3
}

// Ordinary k-means lets centres lie anywhere.
func ExampleSolve_freeCenters() {
	problem, err := dualfit.FromPoints([][]float64{{0, 0}, {1, 0}, {10, 4}, {10, 6}}, dualfit.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: 2, FreeCenters: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Centroids, result.Cost)
	// Output: [[0.5 0] [10 5]] 2.5
}

func ExampleEditDistance() {
	words := []string{"cart", "card", "care", "cord", "stone", "store", "stony"}
	problem, _ := dualfit.FromFunc(words, dualfit.EditDistance)
	result, _ := dualfit.Solve(context.Background(), problem, dualfit.Options{K: 2, Objective: dualfit.Median})
	fmt.Println(words[result.Centers[0]], words[result.Centers[1]], result.Cost)
	// Output: card stone 5
}

func ExampleVerify() {
	problem, err := dualfit.FromPoints([][]float64{{0}, {1}, {10}}, dualfit.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	options := dualfit.Options{K: 1, Objective: dualfit.Median}
	result, err := dualfit.Solve(context.Background(), problem, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(dualfit.Verify(context.Background(), problem, options, result))

	result.Cost = 9
	err = dualfit.Verify(context.Background(), problem, options, result)
	fmt.Println(errors.Is(err, dualfit.ErrClaim), err)
	// Output:
	// <nil>
	// true cost: claimed 9, but these centres cost 10
}

func ExampleAssign() {
	points := [][]float64{{0, 0}, {1, 0}, {2, 0}, {8, 8}, {9, 9}, {10, 10}}
	problem, err := dualfit.FromPoints(points, dualfit.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	result, err := dualfit.Solve(context.Background(), problem, dualfit.Options{K: 2})
	if err != nil {
		log.Fatal(err)
	}

	newcomers, err := dualfit.FromPointsAndCandidates([][]float64{{7, 9}, {1, 2}}, points, dualfit.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	labels, err := dualfit.Assign(context.Background(), newcomers, dualfit.Options{}, result.Centers)
	if err != nil {
		log.Fatal(err)
	}
	for j, label := range labels {
		center := result.Centers[label]
		fmt.Println(points[center], newcomers.Distance(j, center))
	}
	// Output:
	// [9 9] 2
	// [1 0] 2
}

func ExampleSilhouettes() {
	problem, err := dualfit.FromFlatPoints([]float64{0, 1, 10, 11, 20, 22}, 1, dualfit.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	options := dualfit.Options{K: 3, Objective: dualfit.Median}
	result, err := dualfit.Solve(context.Background(), problem, options)
	if err != nil {
		log.Fatal(err)
	}
	halves := []int{0, 0, 0, 1, 1, 1}
	means, err := dualfit.Silhouettes(context.Background(), problem, options, result.Labels, halves)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f against %.2f\n", means[0], means[1])
	// Output: 0.868299 against 0.37
}
