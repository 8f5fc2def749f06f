package labels

import (
	"context"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
)

// Silhouettes returns each labelling's mean silhouette, from one pass over the distances.
// The candidates must be the clients, and each labelling has a label of 0 or more for each.
func Silhouettes(ctx context.Context, costs *check.Costs, settings check.Settings, labellings [][]int) ([]float64, error) {
	scorer := NewScorer(costs, labellings)
	err := check.InBlocks(ctx, settings, costs.Clients, func(from, to int) error {
		row := make([]float64, costs.Clients)
		for client := from; client < to; client++ {
			if err := fillWeightedRow(costs, client, row); err != nil {
				return err
			}
			score(scorer, client, row)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return scorer.Means(), nil
}

// A Scorer gathers the silhouettes of several labellings, a client at a time.
type Scorer struct {
	costs      *check.Costs
	partitions []partition
}

// NewScorer takes labellings as Silhouettes does.
func NewScorer(costs *check.Costs, labellings [][]int) *Scorer {
	s := &Scorer{costs: costs}
	for _, labels := range labellings {
		s.partitions = append(s.partitions, newPartition(costs, labels))
	}
	return s
}

// Score takes a client's distances to all clients, in any unit. Different clients may be
// scored at once.
func (s *Scorer) Score(client int, distances []float32) {
	if len(s.costs.Weights) == 0 {
		score(s, client, distances)
		return
	}
	weighted := make([]float64, len(distances))
	for other, distance := range distances {
		weighted[other] = s.costs.Weight(other) * float64(distance)
	}
	score(s, client, weighted)
}

func score[T float32 | float64](s *Scorer, client int, weightedRow []T) {
	for _, p := range s.partitions {
		sums := make([]float64, len(p.clusterWeights))
		for other, label := range p.labels {
			sums[label] += float64(weightedRow[other])
		}
		p.silhouettes[client] = p.silhouette(client, s.costs.Weight(client), sums)
	}
}

// Means returns each labelling's mean silhouette, once every client is scored.
func (s *Scorer) Means() []float64 {
	means := make([]float64, len(s.partitions))
	for at, p := range s.partitions {
		means[at] = weightedMean(s.costs, p.silhouettes)
	}
	return means
}

// fillWeightedRow fills row with a client's distance to each other client, times that client's weight.
func fillWeightedRow(costs *check.Costs, client int, row []float64) error {
	for other := range row {
		value := costs.Value(client, other)
		if !(value >= 0) {
			return &check.DistanceError{Client: client, Candidate: other, Value: value}
		}
		row[other] = 0
		if weight := costs.Weight(other); weight > 0 && other != client {
			row[other] = weight * costs.Distance(value)
		}
	}
	return nil
}

func weightedMean(costs *check.Costs, values []float64) float64 {
	var sum, weight float64
	for client, x := range values {
		sum += float64(costs.Weight(client) * x)
		weight += costs.Weight(client)
	}
	if weight == 0 {
		return 0
	}
	return sum / weight
}

// A partition is one labelling and its clients' silhouettes.
type partition struct {
	labels         []int
	clusterWeights []float64
	silhouettes    []float64
}

func newPartition(costs *check.Costs, labels []int) partition {
	clusterWeights := make([]float64, slices.Max(labels)+1)
	for client, label := range labels {
		clusterWeights[label] += costs.Weight(client)
	}
	return partition{labels, clusterWeights, make([]float64, len(labels))}
}

// silhouette compares a client's mean distance within its cluster with that to the nearest other cluster.
// It takes the weighted sum of the distances to each cluster.
func (p partition) silhouette(client int, weight float64, sums []float64) float64 {
	own := p.labels[client]
	outside := math.Inf(1)
	onlyCluster := true
	for label, clusterWeight := range p.clusterWeights {
		if label != own && clusterWeight > 0 {
			outside = min(outside, sums[label]/clusterWeight)
			onlyCluster = false
		}
	}
	othersWeight := p.clusterWeights[own] - weight
	if onlyCluster || othersWeight <= 0 {
		return 0
	}
	inside := sums[own] / othersWeight
	// The usual formula is written as ratios, so that an unreachable cluster gives ±1.
	switch {
	case inside < outside:
		return 1 - inside/outside
	case inside > outside:
		return outside/inside - 1
	}
	return 0
}
