package kmeans_test

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/shareddata"
	"github.com/dualfit/dualfit/solver/model"
)

// Each of k far-apart blobs costs 8 about its mean. The start has two centres in
// the first blob and none in the last, which no move of a point can mend.
func TestRelocationFindsPlantedClusters(t *testing.T) {
	for _, k := range []int{4, 16, 50} {
		cloud, start := cloudOf(nil, 2, nil), []int32{1}
		for blob := range k {
			x, y := float64(blob%7*100), float64(blob/7*100)
			cloud.Doubles = append(cloud.Doubles, x-1, y-1, x-1, y+1, x+1, y-1, x+1, y+1)
			start = append(start, int32(4*blob))
		}
		want := float64(8 * k)
		if cost := freeCenters(t.Context(), cloud, start[:k], model.Fast).Cost; cost < 2*want {
			t.Errorf("k = %d: cost %v without relocation, so the start is no trap", k, cost)
		}
		if cost := freeCenters(t.Context(), cloud, start[:k], model.Thorough).Cost; math.Abs(cost-want) > 1e-9*want {
			t.Errorf("k = %d: cost %v, want %v", k, cost, want)
		}
	}
}

func sharedText(t *testing.T, name string) string {
	text, err := os.ReadFile(shareddata.Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func parseNumbers(t *testing.T, words []string) (numbers []float64) {
	for _, word := range words {
		number, err := strconv.ParseFloat(word, 64)
		if err != nil {
			t.Fatal(err)
		}
		numbers = append(numbers, number)
	}
	return numbers
}

func TestThoroughFreeCentersReachTheIrisValues(t *testing.T) {
	numbers := parseNumbers(t, strings.Fields(sharedText(t, "points/iris.txt"))) // after the two sizes, the points
	cloud := cloudOf(numbers[2:], int(numbers[1]), nil)
	problem, err := dualfit.FromFlatPoints(cloud.Doubles, cloud.Dims, dualfit.Euclidean)
	if err != nil {
		t.Fatal(err)
	}
	rows := slices.DeleteFunc(strings.Split(sharedText(t, "known.tsv"), "\n"), func(row string) bool {
		return !strings.HasPrefix(row, "points/iris.txt\teuclidean-means\t")
	})
	if len(rows) == 0 {
		t.Fatal("known.tsv has no iris values")
	}
	if !sample.IsLong() {
		rows = rows[:1]
	}
	for _, row := range rows {
		known := parseNumbers(t, strings.Split(row, "\t")[3:5])
		k, want := int(known[0]), known[1]
		result, err := dualfit.Solve(t.Context(), problem, dualfit.Options{K: k, Effort: dualfit.Thorough})
		if err != nil {
			t.Fatal(err)
		}
		var start []int32
		for _, center := range result.Centers {
			start = append(start, int32(center))
		}
		if cost := freeCenters(t.Context(), cloud, start, model.Thorough).Cost; math.Abs(cost-want) > 1e-9*want {
			t.Errorf("k = %d: cost %v, want %v", k, cost, want)
		}
	}
}
