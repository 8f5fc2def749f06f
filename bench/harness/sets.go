package harness

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// The suite is these public sets, at these numbers of centres.
var (
	SuiteSets = []string{"pcb3038", "pendigits", "mnist5k", "usa13509", "letter"}
	SuiteKs   = []int{10, 100, 1000}
)

var setFiles = map[string]string{
	"pcb3038": "tsplib/pcb3038.tsp", "pendigits": "points/pendigits.csv", "mnist5k": "points/mnist5k.csv.gz",
	"usa13509": "tsplib/usa13509.tsp", "letter": "points/letter.csv",
	"birch1": "points/birch1.csv.gz", "skin": "points/skin.csv.gz",
}

// LoadPoints reads a public set, or draws one that is named like "tails-6000x3".
func LoadPoints(name string) ([][]float64, error) {
	if file, ok := setFiles[name]; ok {
		data, err := ReadPublic(file)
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
	return nil, fmt.Errorf("no set %q: expected one of %v, or uniform, normal, tails, duplicates or clusters with a size, as in tails-6000x3", name, SuiteSets)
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

// Pulses are noisy series, each with a flat, rising or falling pulse at a place of its own.
func Pulses(count, steps int) [][]float64 {
	random := rand.New(rand.NewPCG(1, 2))
	series := make([][]float64, count)
	for at := range series {
		start, length := 0.1+0.2*random.Float64(), 0.25+0.4*random.Float64()
		height := 6 + random.NormFloat64()
		for step := range steps {
			value := random.NormFloat64()
			if along := (float64(step)/float64(steps) - start) / length; along >= 0 && along <= 1 {
				value += height * []float64{1, along, 1 - along}[at%3]
			}
			series[at] = append(series[at], value)
		}
	}
	return series
}
