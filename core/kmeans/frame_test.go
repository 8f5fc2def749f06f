package kmeans_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/core/kmeans"
	"github.com/dualfit/dualfit/solver/model"
)

func timesPowerOfTwo(values []float64, exponent int) (scaled []float64) {
	for _, value := range values {
		scaled = append(scaled, math.Ldexp(value, exponent))
	}
	return scaled
}

func TestFreeCentersDoNotDependOnUnits(t *testing.T) {
	const k = 20
	cloud := seededCloud(4, 200, 3)
	want := freeCenters(t.Context(), cloud, firstPoints(k), model.Standard)
	for _, by := range []struct{ length, weight int }{{-900, 1000}, {-600, 0}, {-300, 0}, {0, -1000}, {0, 1000}, {500, 0}, {900, -1000}, {1020, 0}} {
		scaled := cloudOf(timesPowerOfTwo(cloud.Doubles, by.length), 3, timesPowerOfTwo(cloud.Weights, by.weight))
		got := freeCenters(t.Context(), scaled, firstPoints(k), model.Standard)
		if !slices.Equal(got.Labels, want.Labels) || !slices.Equal(got.Coordinates, timesPowerOfTwo(want.Coordinates, by.length)) {
			t.Errorf("%+v: the answer changed", by)
		}
		if cost := math.Ldexp(want.Cost, 2*by.length+by.weight); got.Cost != cost {
			t.Errorf("%+v: cost %v, want %v", by, got.Cost, cost)
		}
	}
}

func TestFreeCentersFarFromTheOrigin(t *testing.T) {
	const k = 4
	want := freeCenters(t.Context(), seededCloud(1, 200, 2), firstPoints(k), model.Standard).Cost
	for _, offset := range []float64{1e9, -1e13, 4e15} {
		cloud := seededCloud(1, 200, 2)
		for at := range cloud.Doubles {
			cloud.Doubles[at] += offset
		}
		found := freeCenters(t.Context(), cloud, firstPoints(k), model.Standard)
		// At the last offset, centres lie on a grid of halves.
		if checkCentroids(t, cloud, k, found); offset < 1e15 && found.Cost > 1.001*want {
			t.Errorf("offset %g: cost %v, want %v", offset, found.Cost, want)
		}
	}
}

func TestFreeCentersAmongExtremes(t *testing.T) {
	for name, change := range map[string]func(kmeans.Cloud, *rand.Rand){
		"a far outlier":    func(c kmeans.Cloud, _ *rand.Rand) { c.Doubles[len(c.Doubles)-1] = 1e150 },
		"squares overflow": func(c kmeans.Cloud, _ *rand.Rand) { c.Doubles[0], c.Doubles[2] = 1.7e308, -1.7e308 },
		"a huge constant column": func(c kmeans.Cloud, _ *rand.Rand) {
			for point := range slices.Chunk(c.Doubles, c.Dims) {
				point[0], point[1] = 1e308, point[1]*1e-40
			}
		},
		"equal points": func(c kmeans.Cloud, _ *rand.Rand) { clear(c.Doubles) },
		"no weight":    func(c kmeans.Cloud, _ *rand.Rand) { clear(c.Weights) },
		"weights of every size": func(c kmeans.Cloud, random *rand.Rand) {
			for j := range c.Weights {
				c.Weights[j] = math.Ldexp(1, random.IntN(1800)-900)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			cloud := seededCloud(4, 150, 2)
			change(cloud, rand.New(rand.NewPCG(1, 1)))
			for _, k := range []int{3, 12, 40} {
				checkCentroids(t, cloud, k, freeCenters(t.Context(), cloud, firstPoints(k), model.Standard))
				checkLabelling(t, cloud, k, draft(t.Context(), cloud, k))
			}
		})
	}
}
