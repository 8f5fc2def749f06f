package main

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/floats"
)

// wideSuite stands for embeddings, images and points with no structure.
var wideSuite = []string{"mnist5k", "latent-10000x768", "latent-20000x384", "latent-20000x100", "normal-10000x256"}

// widePoints are float32 points, one after another.
type widePoints struct {
	flat []float32
	dims int
}

func (p widePoints) count() int { return len(p.flat) / p.dims }

// loadWidePoints is loadPoints in float32. It also makes sets named like "latent-10000x768".
func loadWidePoints(name string) (widePoints, error) {
	var count, dims int
	if _, err := fmt.Sscanf(name, "latent-%dx%d", &count, &dims); err == nil && count > 0 && dims > 0 {
		return latentPoints(count, dims), nil
	}
	rows, err := loadPoints(name)
	if err != nil {
		return widePoints{}, err
	}
	points := widePoints{dims: len(rows[0])}
	for _, row := range rows {
		for _, x := range row {
			points.flat = append(points.flat, float32(x))
		}
	}
	return points, nil
}

// latentPoints imitates embeddings: 60 heavy-tailed clusters of unequal size in 32 dimensions,
// times a random matrix, plus noise of half the signal's size, each scaled to length 1.
func latentPoints(count, dims int) widePoints {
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
	points := widePoints{flat: make([]float32, 0, count*dims), dims: dims}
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
			points.flat = append(points.flat, float32(x/length))
		}
	}
	return points
}

// widePointsFile returns the path of a set as a .npy file, which it writes in dir unless the name is such a path.
func widePointsFile(name, dir string) (string, error) {
	if filepath.Ext(name) == ".npy" {
		return name, nil
	}
	points, err := loadWidePoints(name)
	if err != nil {
		return "", err
	}
	header := []byte(npyHeader(points.count(), points.dims, false))
	content, err := binary.Append(header, binary.LittleEndian, points.flat)
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, name+".npy")
	return path, os.WriteFile(path, content, 0o600)
}
