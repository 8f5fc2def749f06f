package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit"
)

// Distance returns the distance that a pair's cost is made of: never squared, and rounded as the options ask.
func Distance(problem *dualfit.Problem, options *dualfit.Options, client, candidate int) float64 {
	d := problem.Distance(client, candidate)
	if options.Squared {
		d = math.Sqrt(d)
	}
	switch options.Round {
	case dualfit.RoundDown:
		return math.Floor(d)
	case dualfit.RoundNearest:
		return math.Floor(d + 0.5)
	case dualfit.RoundUp:
		return math.Ceil(d)
	}
	return d
}

// CentroidNames gives each centroid's coordinates as its name in a report.
func CentroidNames(centroids [][]float64) (names []string) {
	for _, centroid := range centroids {
		var parts []string
		for _, x := range centroid {
			parts = append(parts, strconv.FormatFloat(x, 'g', 6, 64))
		}
		names = append(names, "("+strings.Join(parts, ", ")+")")
	}
	return names
}
