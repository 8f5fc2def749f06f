package scale

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

func guest() error { return errors.Join(smallSolvesAtOnce(), solvesOfOneProblem(), repeatedSolves()) }

// matrixProblem returns the distances among a set's points, in cells of type T.
// A solve reads float32 in place, and stores float64 in tiles.
func matrixProblem[T float32 | float64](set string) (*dualfit.Problem, error) {
	points, err := harness.LoadPoints(set)
	if err != nil {
		return nil, err
	}
	measured, err := dualfit.FromPoints(points, dualfit.Euclidean)
	if err != nil {
		return nil, err
	}
	n := len(points)
	cells := make([]T, n*n)
	for at := range cells {
		cells[at] = T(measured.Distance(at%n, at/n))
	}
	return dualfit.FromMatrix(cells, n, n, dualfit.ColumnMajor)
}

// solveMany solves a problem with many seeds, in turn or all at once.
func solveMany(problem *dualfit.Problem, solves int, atOnce bool) error {
	errs := make([]error, solves)
	var group sync.WaitGroup
	for at := range solves {
		group.Go(func() {
			_, errs[at] = dualfit.Solve(context.Background(), problem, dualfit.Options{K: 10, Seed: uint64(at)})
		})
		if !atOnce {
			group.Wait()
		}
	}
	group.Wait()
	return errors.Join(errs...)
}

func smallSolvesAtOnce() error {
	const solves, rounds = 50, 3
	harness.Header("points", "50 solves in turn", "at once", "ratio")
	for _, n := range []int{200, 600, 1500} {
		problem, err := matrixProblem[float32](fmt.Sprintf("tails-%dx3", n))
		if err != nil {
			return err
		}
		var inTurn, atOnce []float64
		for range rounds {
			inTurn = append(inTurn, harness.Timed(func() { err = errors.Join(err, solveMany(problem, solves, false)) }))
			atOnce = append(atOnce, harness.Timed(func() { err = errors.Join(err, solveMany(problem, solves, true)) }))
		}
		if err != nil {
			return err
		}
		fmt.Printf("| %d | %.0f ms | %.0f ms | %.2f |\n", n, 1000*harness.Median(inTurn), 1000*harness.Median(atOnce), harness.Median(atOnce)/harness.Median(inTurn))
	}
	return nil
}

// heldMiB returns the size of the live heap. Pools and huge pages take three collections to go.
func heldMiB() float64 {
	for range 4 {
		debug.FreeOSMemory()
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / (1 << 20)
}

func solvesOfOneProblem() error {
	problem, err := matrixProblem[float64]("tails-4000x3")
	if err != nil {
		return err
	}
	fmt.Println("\n| solves at once, with 61 MiB of tiles | peak | kept | after Release |\n|---|---|---|---|")
	for _, solves := range []int{1, 30} {
		before := heldMiB()
		idle := harness.WatchMemory()()
		watch := harness.WatchMemory()
		err := solveMany(problem, solves, true)
		peak := watch()
		if err != nil {
			return err
		}
		kept := heldMiB()
		problem.Release()
		fmt.Printf("| %d | %.0f MiB | %.0f MiB | %.0f MiB |\n", solves, peak-idle, kept-before, max(0, heldMiB()-before))
	}
	runtime.KeepAlive(problem)
	return nil
}

func repeatedSolves() error {
	const repeats = 10
	fmt.Println("\n| points | the first solve allocates | each later one |\n|---|---|---|")
	for _, n := range []int{1000, 3000, 7000} {
		problem, err := matrixProblem[float32](fmt.Sprintf("tails-%dx3", n))
		if err != nil {
			return err
		}
		heldMiB() // empties the pools
		var start, first, later runtime.MemStats
		runtime.ReadMemStats(&start)
		err = solveMany(problem, 1, false)
		runtime.ReadMemStats(&first)
		err = errors.Join(err, solveMany(problem, repeats, false))
		runtime.ReadMemStats(&later)
		if err != nil {
			return err
		}
		fmt.Printf("| %d | %.1f MiB | %.1f MiB |\n", n,
			float64(first.TotalAlloc-start.TotalAlloc)/(1<<20), float64(later.TotalAlloc-first.TotalAlloc)/repeats/(1<<20))
	}
	return nil
}
