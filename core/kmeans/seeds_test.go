package kmeans_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/core/kmeans"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

func draftOn(ctx context.Context, set *kernels.Set, threads int, cloud kmeans.Cloud, k int) kmeans.Centroids {
	workers := team.New(ctx, threads)
	defer workers.Close()
	return kmeans.Solve(layout.Machine{Kernels: set, Team: workers}, cloud, kmeans.Goal{K: k, Seed: 1}, kmeans.Budget{Tolerance: 1e-4})
}

func draft(ctx context.Context, cloud kmeans.Cloud, k int) kmeans.Centroids {
	sets := dualfit.KernelSets()
	return draftOn(ctx, sets[len(sets)-1], 1, cloud, k)
}

func TestDraftsAreTrueEvenIfStoppedAtOnce(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range uint64(12) {
		cloud := seededCloud(seed, 90, []int{1, 3, 9, 40}[seed/3])
		for _, k := range []int{1, 12, 20, 90} {
			checkLabelling(t, cloud, k, draft(t.Context(), cloud, k))
			checkLabelling(t, cloud, k, draft(stopped, cloud, k))
		}
	}
}

func TestADraftFindsTheFewPointsThatAreNoCopies(t *testing.T) {
	const k = 30
	cloud := cloudOf(make([]float64, 17000), 1, nil)
	for j := range k {
		cloud.Doubles[j*500] = float64(j)
	}
	if found := draft(t.Context(), cloud, k); found.Cost != 0 {
		t.Errorf("cost %v, want 0", found.Cost)
	}
}

func TestWideDraftsHaveTheSameBitsOnEveryMachineAndInEitherPrecision(t *testing.T) {
	const k = 24
	cloud := seededCloud(1, 600, 35) // whole numbers, which float32 holds
	narrow := kmeans.Cloud{Vectors: metric.Vectors{Dims: cloud.Dims}, Weights: cloud.Weights}
	for _, x := range cloud.Doubles {
		narrow.Singles = append(narrow.Singles, float32(x))
	}
	want := draft(t.Context(), cloud, k)
	for at, set := range dualfit.KernelSets() {
		got := draftOn(t.Context(), set, 2+at, narrow, k)
		if got.Cost != want.Cost || !slices.Equal(got.Coordinates, want.Coordinates) || !slices.Equal(got.Labels, want.Labels) {
			t.Errorf("%s: cost %v, want %v", set.Name, got.Cost, want.Cost)
		}
	}
	if aboutMeans := costAboutMeans(cloud, want.Labels, k); math.Abs(want.Cost/aboutMeans-1) > 1e-4 {
		t.Errorf("cost %v, but %v about the means", want.Cost, aboutMeans)
	}
}
