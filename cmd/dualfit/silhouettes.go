package main

import (
	"context"
	"math"
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/resultfile"
	"github.com/dualfit/dualfit/internal/show/report"
)

// mostForSilhouette is the most clients whose every pair a sweep measures for silhouettes.
const mostForSilhouette = 25_000

// addSilhouettes gives each row of a sweep its mean silhouette, and suggests a k.
// It takes the simplified silhouette where the
// full one does not exist, would take too long, or is interrupted, and where there are outliers.
func (j *job) addSilhouettes(ctx context.Context, sweep *resultfile.Sweep, results []*dualfit.Result) error {
	if limit := j.options.TimeLimit; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	var means []float64
	var labellings [][]int
	for _, result := range results {
		labellings = append(labellings, result.Labels)
	}
	if clients, _ := j.problem.Dims(); j.candidatesAreClients() && clients <= mostForSilhouette && j.options.Outliers == 0 {
		var err error
		means, err = dualfit.Silhouettes(ctx, j.problem, j.options, labellings...)
		if err != nil && ctx.Err() == nil {
			return err
		}
	}
	sweep.Simplified = means == nil
	if sweep.Simplified {
		for _, result := range results {
			view, shown, err := j.asCandidates(result)
			if err != nil {
				return err
			}
			means = append(means, view.simplifiedSilhouette(shown.Centers, shown.Labels))
		}
	}
	best := math.Inf(-1)
	for at, row := range sweep.Rows {
		if row.K > 1 {
			sweep.Rows[at].Silhouette = &means[at]
			if means[at] > best {
				best = means[at]
				sweep.SuggestedK = row.K
			}
		}
	}
	return nil
}

// simplifiedSilhouette is the weighted mean of 1 − nearest/second-nearest, over distances to centres.
// It leaves out outliers, and counts against a client that a limit keeps from its nearest centre.
func (j *job) simplifiedSilhouette(centers, labels []int) float64 {
	var sum, total float64
	q := j.options.Question()
	distances := make([]float64, len(centers))
	for client, label := range labels {
		if label < 0 {
			continue
		}
		for at, center := range centers {
			distances[at] = report.Distance(j.problem, &q, client, center)
		}
		nearest, weight := distances[label], 1.0
		distances[label] = math.Inf(1)
		if j.options.Weights != nil {
			weight = j.options.Weights[client]
		}
		if second := slices.Min(distances); nearest < second {
			sum += weight * (1 - nearest/second)
		} else if second < nearest {
			sum -= weight * (1 - second/nearest)
		}
		total += weight
	}
	if total == 0 {
		return 0
	}
	return sum / total
}
