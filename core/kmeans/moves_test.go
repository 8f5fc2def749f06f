package kmeans_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/core/kmeans"
	"github.com/dualfit/dualfit/solver/model"
)

func meansOf(cloud kmeans.Cloud, labels []int, k int) []float64 {
	means, masses := make([]float64, k*cloud.Dims), make([]float64, k)
	for j, i := range labels {
		masses[i] += cloudWeight(cloud, j)
	}
	for at, x := range cloud.Doubles {
		j := at / cloud.Dims
		means[labels[j]*cloud.Dims+at%cloud.Dims] += x * cloudWeight(cloud, j) / masses[labels[j]]
	}
	return means
}

func costAboutMeans(cloud kmeans.Cloud, labels []int, k int) (cost float64) {
	means := meansOf(cloud, labels, k)
	for j, i := range labels {
		cost += cloudWeight(cloud, j) * squaredDistance(cloud.Doubles[j*cloud.Dims:][:cloud.Dims], means[i*cloud.Dims:])
	}
	return cost
}

func TestFreeCentersLeaveNoSingleMoveThatSaves(t *testing.T) {
	for _, seed := range []uint64{0, 1, 3, 4} {
		for _, k := range []int{2, 9, 20} {
			cloud := seededCloud(seed, 60, 4)
			found := freeCenters(t.Context(), cloud, firstPoints(k), model.Standard)
			if want := costAboutMeans(cloud, found.Labels, k); math.Abs(found.Cost-want) > 1e-9*want {
				t.Fatalf("seed %d, k = %d: cost %v, but %v about the means", seed, k, found.Cost, want)
			}
			for move := range len(found.Labels) * k {
				labels := slices.Clone(found.Labels)
				labels[move/k] = move % k
				if cost := costAboutMeans(cloud, labels, k); cost < found.Cost*(1-1e-9) {
					t.Fatalf("seed %d, k = %d: moving point %d lowers %v to %v", seed, k, move/k, found.Cost, cost)
				}
			}
		}
	}
}
