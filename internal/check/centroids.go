package check

import (
	"context"
	"fmt"
	"math"
)

// checkCentroids treats free centres as the candidates of a problem in which all are open.
func checkCentroids(ctx context.Context, p *Problem, settings Settings, r *Result) error {
	if len(r.Centroids) != p.K || len(r.Centers) > 0 || r.Extra != 0 {
		return &ClaimError{"centroids", fmt.Sprintf("found %d and %d other centres, expected k = %d alone", len(r.Centroids), len(r.Centers), p.K)}
	}
	distances, err := p.ToCentroids(r.Centroids)
	if err != nil {
		return &ClaimError{"centroids", err.Error()}
	}
	toCentroids := *p
	toCentroids.Distances = distances
	if err := checkLengths(p, r.Centroids); err != nil {
		return err
	}
	if err := checkFixedCentroids(&toCentroids); err != nil {
		return err
	}
	return checkLabelsAndCost(ctx, &toCentroids, settings, sequence(0, p.K), r)
}

func checkLengths(p *Problem, centroids [][]float64) error {
	for at := 0; at < len(centroids) && p.OnSphere; at++ {
		squares := 0.0
		for _, x := range centroids[at] {
			squares += float64(x * x)
		}
		if length := math.Sqrt(squares); !withinTolerance(length, 1) {
			return &ClaimError{"centroids", fmt.Sprintf("centroid %d has the length %v, expected 1", at, length)}
		}
	}
	return nil
}

// checkFixedCentroids checks that each fixed client has a centroid of its own on it. The
// problem's candidates are the centroids.
func checkFixedCentroids(p *Problem) error {
	allowed := 0.0
	if p.OnSphere { // scaling to length 1 rounds
		allowed = Tolerance * Tolerance
	}
	taken := make([]bool, p.K)
	for at, client := range p.DistinctFixed() {
		found := false
		for step := 0; step < p.K && !found; step++ {
			centroid := (at + step) % p.K // the solver puts them first
			if found = !taken[centroid] && p.Value(client, centroid) <= allowed; found {
				taken[centroid] = true
			}
		}
		if !found {
			return &ClaimError{"centroids", fmt.Sprintf("the fixed centre %d is missing", client)}
		}
	}
	return nil
}

// freeFactor returns how many times more the best centres among the clients can cost than the
// best free ones. docs/proof.md has the argument.
func (p *Problem) freeFactor() float64 {
	if p.OnSphere && p.PaySquares {
		return 8
	}
	return 2
}
