package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/question"
)

// Distance returns the distance that a pair's cost is made of: never squared, and rounded as the question asks.
func Distance(problem *dualfit.Problem, q *question.Question, client, candidate int) float64 {
	d := problem.Distance(client, candidate)
	if q.Squared {
		d = math.Sqrt(d)
	}
	switch q.Round {
	case question.RoundDown:
		return math.Floor(d)
	case question.RoundNearest:
		return math.Floor(d + 0.5)
	case question.RoundUp:
		return math.Ceil(d)
	}
	return d
}

// DistanceToCenter is [Distance] to the centre that a label names, or +Inf if the client is not served.
func DistanceToCenter(problem *dualfit.Problem, q *question.Question, client int, centers []int, label int) float64 {
	if label < 0 || !isWithinReach(problem, q, client, centers[label]) {
		return math.Inf(1)
	}
	return Distance(problem, q, client, centers[label])
}

// isWithinReach reports whether a pair keeps the greatest distance, as Verify judges it. Only a client
// of weight 0 can have a label that does not.
func isWithinReach(problem *dualfit.Problem, q *question.Question, client, candidate int) bool {
	if q.MaxDistance == 0 {
		return true
	}
	distance := problem.Distance(client, candidate)
	if q.Squared {
		distance = math.Sqrt(distance)
	}
	return distance <= q.MaxDistance*(1+1e-9)+1e-9
}

// Outliers says of each client whether it is one. It returns nil unless the question allows some.
func Outliers(q question.Question, labels []int) (areOutliers []bool) {
	if q.Outliers == 0 {
		return nil
	}
	for _, label := range labels {
		areOutliers = append(areOutliers, label < 0)
	}
	return areOutliers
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
