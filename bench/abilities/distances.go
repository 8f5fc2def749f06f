package abilities

import (
	"fmt"
	"math"
	"sync"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

// A distance draws a problem of some points. There are fewer where a pair takes longer.
type distance struct {
	name   string
	points int
	draw   func(points int) (harness.NewProblem, error)
}

var distances = []distance{
	{"planar", 2000, clusters(2, dualfit.Euclidean, same)},
	{"haversine", 2000, clusters(2, dualfit.Haversine, func(x float64) float64 { return 80 * math.Tanh(x/8) })},
	{"manhattan", 2000, clusters(100, dualfit.Manhattan, same)},
	{"wide", 2500, latent(dualfit.Euclidean)},
	{"cosine", 2500, latent(dualfit.Cosine)},
	{"jaccard", 1200, clusters(128, dualfit.Jaccard, func(x float64) float64 { return min(1, max(0, math.Floor(x/2))) })},
	{"hamming", 1500, clusters(100, dualfit.Hamming, fourValues)},
	{"edit", 700, words},
	{"dtw", 1000, func(points int) (harness.NewProblem, error) {
		series := harness.Pulses(points, 100)
		return func() (*dualfit.Problem, error) { return dualfit.FromSeries(series, nil, 10) }, nil
	}},
	{"gower", 1500, mixed},
	{"matrix", 2000, func(points int) (harness.NewProblem, error) {
		m, err := harness.LoadMatrix(fmt.Sprintf("clusters-%dx8", points))
		return m.Problem(dualfit.RowMajor), err
	}},
}

func same(x float64) float64 { return x }

func fourValues(x float64) float64 { return min(3, max(0, math.Floor(x/2)+2)) }

// drawClusters returns clustered points, with each coordinate passed through cell.
func drawClusters(count, dims int, cell func(float64) float64) ([][]float64, error) {
	points, err := harness.LoadPoints(fmt.Sprintf("clusters-%dx%d", count, dims))
	for _, point := range points {
		for at, x := range point {
			point[at] = cell(x)
		}
	}
	return points, err
}

func clusters(dims int, metric dualfit.Metric, cell func(float64) float64) func(int) (harness.NewProblem, error) {
	return func(count int) (harness.NewProblem, error) {
		points, err := drawClusters(count, dims, cell)
		return func() (*dualfit.Problem, error) { return dualfit.FromPoints(points, metric) }, err
	}
}

func latent(metric dualfit.Metric) func(int) (harness.NewProblem, error) {
	return func(count int) (harness.NewProblem, error) {
		points, err := harness.LoadSingles(fmt.Sprintf("latent-%dx384", count))
		return points.Problem(metric), err
	}
}

// words are 30 to 40 letters long.
func words(count int) (harness.NewProblem, error) {
	points, err := drawClusters(count, 40, fourValues)
	texts := make([]string, len(points))
	for at, point := range points {
		for _, letter := range point[at%11:] {
			texts[at] += string("acgt"[int(letter)])
		}
	}
	return func() (*dualfit.Problem, error) { return dualfit.FromStrings(texts, nil) }, err
}

// mixed rows have 20 numbers and 10 categories.
func mixed(count int) (harness.NewProblem, error) {
	rows, err := drawClusters(count, 30, same)
	columns := make([]dualfit.Column, 30)
	for at := 20; at < len(columns); at++ {
		columns[at].Categorical = true
		for _, row := range rows {
			row[at] = fourValues(row[at])
		}
	}
	return func() (*dualfit.Problem, error) { return dualfit.FromMixed(rows, nil, columns) }, err
}

// readyMatrix returns a symmetric problem's distances in the form that solves fastest: float32, column-major.
func readyMatrix(newProblem harness.NewProblem) (harness.NewProblem, error) {
	problem, err := newProblem()
	if err != nil {
		return nil, err
	}
	n, _ := problem.Dims()
	m := harness.Matrix{Cells: make([]float32, n*n), N: n}
	var rows sync.WaitGroup
	for i := range n {
		rows.Go(func() {
			for j := range i + 1 {
				m.Cells[i*n+j] = float32(problem.Distance(i, j))
				m.Cells[j*n+i] = m.Cells[i*n+j]
			}
		})
	}
	rows.Wait()
	return m.Problem(dualfit.ColumnMajor), nil
}
