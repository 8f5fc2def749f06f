package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/testing/shareddata"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	geometry "github.com/dualfit/dualfit/layout/points"
)

var suiteSets = []string{"pcb3038", "pendigits", "mnist5k", "usa13509", "letter"}

var setFiles = map[string]string{
	"pcb3038": "tsplib/pcb3038.tsp", "pendigits": "points/pendigits.csv", "mnist5k": "points/mnist5k.csv.gz",
	"usa13509": "tsplib/usa13509.tsp", "letter": "points/letter.csv",
	"birch1": "points/birch1.csv.gz", "skin": "points/skin.csv.gz",
}

// loadPoints reads a public set, or makes one that is named like "tails-6000x3".
func loadPoints(name string) ([][]float64, error) {
	if file, ok := setFiles[name]; ok {
		data, err := input.Read(filepath.Join(shareddata.Dir(), file), nil, input.Spec{})
		if err != nil {
			return nil, err
		}
		return data.Clients.Rows(), nil
	}
	random := rand.New(rand.NewPCG(7, 7))
	var n, dims int
	if _, err := fmt.Sscanf(name, "clusters-%dx%d", &n, &dims); err == nil && n > 0 && dims > 0 {
		return heavyTailedClusters(random, n, dims), nil
	}
	for kind, draw := range map[string]func() float64{
		"uniform":    random.Float64,
		"normal":     random.NormFloat64,
		"tails":      func() float64 { return math.Exp(1.5 * random.NormFloat64()) },
		"duplicates": func() float64 { return math.Round(2.5 * random.NormFloat64()) },
	} {
		if _, err := fmt.Sscanf(name, kind+"-%dx%d", &n, &dims); err == nil && n > 0 && dims > 0 {
			points := make([][]float64, n)
			for j := range n * dims {
				points[j/dims] = append(points[j/dims], draw())
			}
			return points, nil
		}
	}
	return nil, fmt.Errorf("no set %q: expected one of %v, or uniform, normal, tails, duplicates or clusters with a size, as in tails-6000x3", name, suiteSets)
}

// heavyTailedClusters returns points in 60 clusters of unequal size. Each follows Student's t, with four degrees of freedom.
func heavyTailedClusters(random *rand.Rand, n, dims int) [][]float64 {
	const clusters = 60
	middles := make([]float64, clusters*dims)
	for at := range middles {
		middles[at] = 2 * random.NormFloat64()
	}
	points := make([][]float64, n)
	for j := range points {
		cluster := int(clusters * math.Pow(random.Float64(), 1.5))
		spread := math.Sqrt(2 / (random.ExpFloat64() + random.ExpFloat64()))
		for _, middle := range middles[cluster*dims:][:dims] {
			points[j] = append(points[j], middle+spread*random.NormFloat64())
		}
	}
	return points
}

// solvePoints times everything from the points to the result.
func solvePoints(points [][]float64, options dualfit.Options) (result *dualfit.Result, seconds float64, err error) {
	seconds = timed(func() {
		var problem *dualfit.Problem
		if problem, err = dualfit.FromPoints(points, dualfit.Euclidean); err == nil {
			result, err = dualfit.Solve(context.Background(), problem, options)
		}
	})
	return result, seconds, err
}

// A matrix holds squared Euclidean distances.
type matrix struct {
	cells  []float32
	n      int
	points [][]float64
}

func loadMatrix(name string) (matrix, error) {
	points, err := loadPoints(name)
	if err != nil {
		return matrix{}, err
	}
	var flat []float64
	for _, point := range points {
		flat = append(flat, point...)
	}
	const stretch = 4 * kernels.Group
	n, dims, sets := len(points), len(points[0]), dualfit.KernelSets()
	m, groups, values := matrix{layout.Aligned[float32](n * n), n, points}, geometry.Interleave(flat, dims), make([]float64, stretch)
	for from := 0; from < n; from += stretch {
		for i, point := range points {
			sets[len(sets)-1].Distances(kernels.SumOfSquares, point, groups[from*dims:], values[:min(stretch, len(groups)/dims-from)])
			for at := range min(stretch, n-from) {
				m.cells[i*n+from+at] = float32(values[at])
			}
		}
	}
	return m, nil
}
