package harness

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"

	"gonum.org/v1/gonum/floats"

	"github.com/dualfit/dualfit"
)

// WideSuite stands for embeddings, images and points with no structure.
var WideSuite = []string{"mnist5k", "latent-10000x768", "latent-20000x384", "latent-20000x100", "normal-10000x256"}

// LargeSuite is past the size at which a pass over all pairs is quick.
var LargeSuite = []string{"latent-50000x384", "latent-200000x128", "normal-50000x384", "normal-200000x128"}

// Singles are float32 points, one after another.
type Singles struct {
	Flat []float32
	Dims int
}

// Count returns the number of points.
func (p Singles) Count() int { return len(p.Flat) / p.Dims }

// Problem makes the points' problem.
func (p Singles) Problem(metric dualfit.Metric) NewProblem {
	return func() (*dualfit.Problem, error) { return dualfit.FromFlatPoints(p.Flat, p.Dims, metric) }
}

// LoadSingles is LoadPoints in float32. It also draws sets named like "latent-10000x768".
func LoadSingles(name string) (Singles, error) {
	var count, dims int
	if _, err := fmt.Sscanf(name, "latent-%dx%d", &count, &dims); err == nil && count > 0 && dims > 0 {
		return latentPoints(count, dims), nil
	}
	rows, err := LoadPoints(name)
	if err != nil {
		return Singles{}, err
	}
	points := Singles{Dims: len(rows[0])}
	for _, row := range rows {
		for _, x := range row {
			points.Flat = append(points.Flat, float32(x))
		}
	}
	return points, nil
}

// latentPoints imitates embeddings: 60 heavy-tailed clusters of unequal size in 32 dimensions,
// times a random matrix, plus noise of half the signal's size, each scaled to length 1.
func latentPoints(count, dims int) Singles {
	const clusters, hidden = 60, 32
	random := rand.New(rand.NewPCG(7, 14))
	normals := func(count int) []float64 {
		values := make([]float64, count)
		for at := range values {
			values[at] = random.NormFloat64()
		}
		return values
	}
	means, mixing := normals(clusters*hidden), normals(hidden*dims)
	points := Singles{Flat: make([]float32, 0, count*dims), Dims: dims}
	for range count {
		cluster := int(clusters * math.Pow(random.Float64(), 2))
		point := normals(dims)
		floats.Scale(0.5*math.Sqrt(1.7*hidden), point) // the signal's variance is about 1.7 in each hidden dimension
		for h := range hidden {
			student := random.NormFloat64() * 2 / floats.Norm(normals(4), 2)
			floats.AddScaled(point, means[cluster*hidden+h]+0.6*student, mixing[h*dims:][:dims])
		}
		length := floats.Norm(point, 2)
		for _, x := range point {
			points.Flat = append(points.Flat, float32(x/length))
		}
	}
	return points
}

// SinglesFile returns the path of a set as a .npy file, which it writes unless the name is such a path.
func (w Workspace) SinglesFile(name string) (string, error) {
	if filepath.Ext(name) == ".npy" {
		return name, nil
	}
	points, err := LoadSingles(name)
	if err != nil {
		return "", err
	}
	return Save(w.Dir, NpyHeader(points.Count(), points.Dims, false), points.Flat)
}
