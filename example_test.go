package dualfit_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dualfit/dualfit"
)

func ExampleSolve() {
	problem, err := dualfit.FromPoints([][]float64{{0}, {1}, {2}, {10}, {11}, {12}}, dualfit.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	options := dualfit.Options{K: 2}
	result, err := dualfit.Solve(context.Background(), problem, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("centres", result.Centers, "labels", result.Labels)
	fmt.Println("cost", result.Cost, "lower bound", result.LowerBound)
	fmt.Println("verified:", dualfit.Verify(problem, options, result) == nil)
	// Output:
	// centres [1 4] labels [0 0 0 1 1 1]
	// cost 4 lower bound 4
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
