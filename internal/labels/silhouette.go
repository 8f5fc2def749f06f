package labels

import (
	"cmp"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points"
	"github.com/dualfit/dualfit/layout/points/products"
)

// Silhouettes returns each labelling's mean silhouette, from one pass over the distances, which the
// rule gives as its costs. The candidates must be the clients, and each labelling has a label of 0 or more for each.
func Silhouettes(machine layout.Machine, in *layout.Input, rule layout.Rule, weights []float64, labellings [][]int) ([]float64, error) {
	s := &scorer{weights: weights}
	if len(weights) == 0 {
		s.weights = layout.Filled(in.Clients, 1.0)
	}
	for _, labels := range labellings {
		s.partitions = append(s.partitions, newPartition(s.weights, labels))
	}
	scored, err := s.scoreByProducts(machine, in, rule)
	if err == nil && !scored {
		err = s.scoreByBlocks(machine, in, rule)
	}
	if err != nil {
		return nil, err
	}
	means := make([]float64, len(s.partitions))
	for at, p := range s.partitions {
		means[at] = weightedMean(s.weights, p.silhouettes)
	}
	return means, nil
}

// A scorer gathers the silhouettes of several labellings, a client at a time.
type scorer struct {
	weights    []float64
	partitions []partition
}

// scoreByProducts reports whether products suit the input, and so have scored every client.
func (s *scorer) scoreByProducts(machine layout.Machine, in *layout.Input, rule layout.Rule) (bool, error) {
	const mostPlainClients = 2000
	if in.Clients <= mostPlainClients || !productsPay(in, rule, in.Clients) {
		return false, nil
	}
	packed, err := products.Pack(machine, points.Of(in))
	if err != nil || !packed.Symmetric() || !packed.Resolves() {
		return false, err
	}
	// Where a value is not a squared distance, the distance itself goes with the square.
	return true, packed.EachRow(machine, !in.Squared, func(client int, row []float32) { score(s, client, row) })
}

func (s *scorer) scoreByBlocks(machine layout.Machine, in *layout.Input, rule layout.Rule) error {
	const clientsPerTask = 32
	all, scratch := layout.Sequence(in.Clients), make([][]float64, machine.Team.Size())
	err := machine.Team.Try(team.Parts(in.Clients, clientsPerTask), func(worker, task int) error {
		from, to := team.Part(in.Clients, clientsPerTask, task)
		rows := layout.Resize(nil, scratch[worker], (to-from)*in.Clients)
		scratch[worker] = rows
		var bad error
		if in.Symmetric { // then columns are rows, and a source measures those best
			in.Block(machine.Kernels, all, all[from:to], rows)
		} else {
			in.EachValue(machine.Kernels, all[from:to], all, func(client int32, other int, value float64) {
				rows[(int(client)-from)*in.Clients+other] = value
			})
		}
		for at, value := range rows {
			if !(value >= 0) {
				bad = layout.ErrBadCell
			}
			rows[at] = rule.Cost(value)
		}
		for client := from; client < to; client++ {
			score(s, client, rows[(client-from)*in.Clients:][:in.Clients])
		}
		return bad
	})
	if err == layout.ErrBadCell {
		return cmp.Or(in.FirstBad(), err)
	}
	return err
}

// score takes a client's distances to all clients, in any unit. Different clients may be scored at once.
func score[T float32 | float64](s *scorer, client int, distances []T) {
	for _, p := range s.partitions {
		sums := make([]float64, len(p.clusterWeights))
		for other, label := range p.labels {
			if weight := s.weights[other]; weight > 0 && other != client {
				sums[label] += float64(weight * float64(distances[other]))
			}
		}
		p.silhouettes[client] = p.silhouette(client, s.weights[client], sums)
	}
}

func weightedMean(weights []float64, values []float64) float64 {
	var sum, weight float64
	for client, x := range values {
		sum += float64(weights[client] * x)
		weight += weights[client]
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

func newPartition(weights []float64, labels []int) partition {
	clusterWeights := make([]float64, slices.Max(labels)+1)
	for client, label := range labels {
		clusterWeights[label] += weights[client]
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
