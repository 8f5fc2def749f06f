package kmeans_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/core/kmeans"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver"
	"github.com/dualfit/dualfit/solver/model"
)

func freeCentersOn(ctx context.Context, set *kernels.Set, threads int, cloud kmeans.Cloud, start []int32, effort model.Effort) kmeans.Centroids {
	workers := team.New(ctx, threads)
	defer workers.Close()
	return kmeans.Solve(layout.Machine{Kernels: set, Team: workers}, cloud, kmeans.Goal{K: len(start), Start: start, Seed: 1}, solver.FreeBudget(effort))
}

func freeCenters(ctx context.Context, cloud kmeans.Cloud, start []int32, effort model.Effort) kmeans.Centroids {
	sets := dualfit.KernelSets()
	return freeCentersOn(ctx, sets[len(sets)-1], 1, cloud, start, effort)
}

func cloudOf(coordinates []float64, dims int, weights []float64) kmeans.Cloud {
	return kmeans.Cloud{Vectors: metric.Vectors{Dims: dims, Doubles: coordinates}, Weights: weights}
}

// seededCloud has, by seed, copies of points, weights and zero weights.
func seededCloud(seed uint64, n, dims int) kmeans.Cloud {
	random := rand.New(rand.NewPCG(seed, 1))
	cloud := cloudOf(nil, dims, nil)
	for range n * dims {
		x := 2 * random.NormFloat64()
		if seed%2 == 1 {
			x = math.Round(x)
		}
		cloud.Doubles = append(cloud.Doubles, x)
	}
	for j := 0; j < n && seed%3 > 0; j++ {
		weight := math.Exp(random.NormFloat64())
		if seed%3 == 2 && random.IntN(2) == 0 {
			weight = 0
		}
		cloud.Weights = append(cloud.Weights, weight)
	}
	return cloud
}

func firstPoints(k int) (start []int32) {
	for j := range int32(k) {
		start = append(start, j)
	}
	return start
}

func cloudWeight(cloud kmeans.Cloud, j int) float64 {
	if cloud.Weights == nil {
		return 1
	}
	return cloud.Weights[j]
}

func squaredDistance(a, b []float64) (sum float64) {
	for d := range a {
		sum += float64((a[d] - b[d]) * (a[d] - b[d]))
	}
	return sum
}

func labelPlainly(cloud kmeans.Cloud, centers []float64) (labels []int, cost float64) {
	rows := slices.Collect(slices.Chunk(centers, cloud.Dims))
	for point := range slices.Chunk(cloud.Doubles, cloud.Dims) {
		label, least := 0, math.Inf(1)
		for i, center := range rows {
			if square := squaredDistance(point, center); square < least {
				label, least = i, square
			}
		}
		cost += cloudWeight(cloud, len(labels)) * least
		labels = append(labels, label)
	}
	return labels, cost
}

// checkCentroids checks what holds of every answer from the first k points.
func checkCentroids(t *testing.T, cloud kmeans.Cloud, k int, found kmeans.Centroids) {
	t.Helper()
	cost := checkLabelling(t, cloud, k, found)
	if _, start := labelPlainly(cloud, cloud.Doubles[:k*cloud.Dims]); cost > start {
		t.Fatalf("k = %d: cost %v, above the start's %v", k, cost, start)
	}
}

// checkLabelling checks what holds of every answer, and returns its true cost.
func checkLabelling(t *testing.T, cloud kmeans.Cloud, k int, found kmeans.Centroids) float64 {
	t.Helper()
	labels, cost := labelPlainly(cloud, found.Coordinates)
	if len(found.Coordinates) != k*cloud.Dims || !slices.Equal(labels, found.Labels) {
		t.Fatalf("k = %d: the labels are not the nearest of k centres", k)
	}
	if !(math.Abs(found.Cost-cost) <= 1e-12*cost) {
		t.Fatalf("k = %d: cost %v reported, %v true", k, found.Cost, cost)
	}
	points := slices.SortedFunc(slices.Chunk(cloud.Doubles, cloud.Dims), slices.Compare)
	distinct := len(slices.CompactFunc(points, slices.Equal))
	if used := len(slices.Compact(slices.Sorted(slices.Values(labels)))); used != min(k, distinct) {
		t.Fatalf("k = %d: %d clusters in use for %d distinct points", k, used, distinct)
	}
	return cost
}

func TestFreeCentersAreTrueAndLeaveTheCloudAlone(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 2))
		n, dims := 1+random.IntN(120), 1+random.IntN(6)
		cloud := seededCloud(seed, n, dims)
		for _, k := range []int{1, 1 + random.IntN(n), n} {
			checkCentroids(t, cloud, k, freeCenters(t.Context(), cloud, firstPoints(k), []model.Effort{model.Fast, model.Standard}[random.IntN(2)]))
		}
		if same := seededCloud(seed, n, dims); !slices.Equal(cloud.Doubles, same.Doubles) || !slices.Equal(cloud.Weights, same.Weights) {
			t.Fatalf("seed %d: the cloud changed", seed)
		}
	}
}

func TestFreeCentersLabelTrulyAmongManyGroups(t *testing.T) {
	for seed := range uint64(6) {
		cloud := seededCloud(seed, 1500, 2+int(seed)/3)
		checkCentroids(t, cloud, 300, freeCenters(t.Context(), cloud, firstPoints(300), model.Fast))
	}
}

func TestFreeCentersHaveTheSameBitsOnEveryMachine(t *testing.T) {
	cloud := seededCloud(2, 900, 5)
	for _, k := range []int{6, 40} {
		want := freeCenters(t.Context(), cloud, firstPoints(k), model.Standard)
		for _, set := range dualfit.KernelSets() {
			for _, threads := range []int{2, 5} {
				got := freeCentersOn(t.Context(), set, threads, cloud, firstPoints(k), model.Standard)
				if got.Cost != want.Cost || !slices.Equal(got.Coordinates, want.Coordinates) || !slices.Equal(got.Labels, want.Labels) {
					t.Errorf("k = %d, %s, %d threads: cost %v, want %v", k, set.Name, threads, got.Cost, want.Cost)
				}
			}
		}
	}
}

func TestStoppedFreeCentersTakeOneLloydStep(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	cloud := seededCloud(4, 600, 3)
	for _, k := range []int{5, 50} {
		labels, _ := labelPlainly(cloud, cloud.Doubles[:k*cloud.Dims])
		_, want := labelPlainly(cloud, meansOf(cloud, labels, k))
		found := freeCenters(ctx, cloud, firstPoints(k), model.Thorough)
		if checkCentroids(t, cloud, k, found); math.Abs(found.Cost-want) > 1e-9*want {
			t.Errorf("k = %d: cost %v, want %v", k, found.Cost, want)
		}
	}
}

func TestFreeCentersAreTrueWheneverTheyAreStopped(t *testing.T) {
	cloud := seededCloud(5, 1000, 3)
	for wait := 100 * time.Microsecond; wait < 20*time.Millisecond; wait *= 2 {
		for _, k := range []int{8, 70} {
			ctx, cancel := context.WithTimeout(t.Context(), wait)
			checkCentroids(t, cloud, k, freeCentersOn(ctx, dualfit.KernelSets()[0], 2, cloud, firstPoints(k), model.Thorough))
			cancel()
		}
	}
}
