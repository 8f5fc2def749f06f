package dualfit

import (
	"context"
	"fmt"

	"github.com/dualfit/dualfit/internal/labels"
	"github.com/dualfit/dualfit/layout/dtw"
)

// Silhouettes returns Rousseeuw's mean silhouette, from −1 to 1, for each
// labelling of the clients, such as a result's Labels. Higher is better. It reads
// each distance once, however many labellings there are, and stores no matrix.
//
// The problem's candidates must be its clients. Of the options, Squared, Round
// and Threads apply, and Weights weigh every mean. Distances are not squared,
// whatever the objective. A client that is alone in its cluster scores 0, and so
// does a labelling with one cluster.
//
// For more than 2,000 points in 16 or more dimensions, [Euclidean], [Cosine] and [Correlation]
// distances come from products of rounded coordinates. A mean is then right to about five decimal
// places. For more than 200 series under [DTW], it is right to about seven.
func Silhouettes(ctx context.Context, problem *Problem, options Options, labellings ...[]int) ([]float64, error) {
	costs, err := plainCosts(ctx, problem, options)
	if err != nil {
		return nil, err
	}
	if costs.Clients != costs.Candidates {
		return nil, badField("distances", fmt.Sprintf(
			"found %d clients and %d candidates, expected distances among the clients", costs.Clients, costs.Candidates))
	}
	for _, labelling := range labellings {
		if err := checkLabelling(labelling, costs.Clients); err != nil {
			return nil, err
		}
	}
	const mostPlainSeries = 200
	if series, ok := problem.input.Source.(*dtw.Series); ok && series.Symmetric && costs.Clients > mostPlainSeries {
		return silhouettesOfSeries(ctx, series, costs, options, labellings)
	}
	const mostPlainClients = 2000
	if costs.Clients > mostPlainClients && problem.productsPay(options, costs.Clients, costs.Clients) {
		means, err := problem.silhouettesByProducts(ctx, options, labels.NewScorer(costs, labellings))
		if means != nil || err != nil {
			return means, err
		}
	}
	means, err := labels.Silhouettes(ctx, costs, checkSettings(options), labellings)
	return means, fromCheckError(err)
}

func checkLabelling(labelling []int, clients int) error {
	if len(labelling) != clients {
		return badField("labels", fmt.Sprintf("found %d, expected one for each of %d clients", len(labelling), clients))
	}
	for client, label := range labelling {
		if label < 0 || label >= clients {
			return badRow("labels", client, fmt.Sprintf("found %d, expected 0 to %d", label, clients-1))
		}
	}
	return nil
}
