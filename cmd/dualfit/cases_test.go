package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dualfit/dualfit/internal/files/resultfile"
)

// solveText takes a file's lines with | between them.
func solveText(t *testing.T, lines, flags string) *resultfile.Result {
	t.Helper()
	path := filepath.Join(t.TempDir(), "case.csv")
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(lines, "|", "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	result, err := resultfile.Parse(run(t, append([]string{"solve", path, "--json", "--objective", "median"}, strings.Fields(flags)...)...))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// The root package solves these too. As files, their few small numbers must not pass for headers, sizes or ids.
func TestAwkwardCasesAsFiles(t *testing.T) {
	needCommand(t)
	for _, c := range []struct {
		lines, flags string
		cost         float64
	}{
		{"0|0|5", "-k 3", 0}, {"0|0|0|5", "-k 2", 0}, {"7|7", "-k 2", 0}, {"0|1|10", "-k 1", 10}, {"0|1|2|3", "-k 1", 4},
		{"0,1,1|1,0,1|1,1,0", "-k 2", 1}, {"0,1,inf|1,0,inf|inf,inf,0", "-k 2", 1},
		{"0|2e19", "-k 1 --objective means", 4e38}, {"0|3000000000|7000000000", "-k 1", 7e9},
		{"0|1e-30|1e-29", "-k 1 --objective means", 8.2e-59}, {"1000000000|1000000001|1000000010", "-k 1", 10},
		{"0,1,9|5,0,9|5,1,0", "-k 1", 2}, {"4,1|1,3", "-k 1 --input matrix", 4},
		{"0,1|1,1|10,5", "-k 1 --weights 2", 19}, {"1,1|5,1|100,0", "-k 2 --weights 2", 0}, {"0|10|11|12|30", "-k 2 --fixed 0", 21},
	} {
		t.Run(c.lines, func(t *testing.T) {
			t.Parallel()
			r := solveText(t, c.lines, c.flags)
			if want := strings.Count(c.lines, "|") + 1; len(r.Labels) != want || math.Abs(r.Cost-c.cost) > 1e-12*c.cost {
				t.Errorf("got %d labels at cost %v, want %d at %v", len(r.Labels), r.Cost, want, c.cost)
			}
		})
	}
}

// The search looks at some of the candidates, and in an order of its own.
func TestIndicesAndCostAreThoseOfTheWholeFile(t *testing.T) {
	needCommand(t)
	random := rand.New(rand.NewPCG(1, 2))
	points := make([][2]float64, 2500)
	lines := []string{}
	for j := range points {
		points[j] = [2]float64{random.Float64(), random.Float64()}
		lines = append(lines, fmt.Sprint(points[j][0], ",", points[j][1]))
	}
	r := solveText(t, strings.Join(lines, "|"), "-k 5 --effort fast")
	cost := 0.0
	for j, point := range points {
		center := points[r.Centers[r.Labels[j]]]
		cost += math.Hypot(point[0]-center[0], point[1]-center[1])
	}
	if math.Abs(r.Cost/cost-1) > 1e-9 {
		t.Errorf("got cost %v, but these centres cost %v", r.Cost, cost)
	}
}

func TestSmallFilesInMoreFormats(t *testing.T) {
	needCommand(t)
	for _, c := range []struct {
		name, text, flags string
		clients           int
		cost              float64 // the sum of distances
	}{
		{"table.json", `{"code":"Ok","durations":[[0,40,75],[45,0,30],[80,35,0]]}`, "-k 1", 3, 40 + 35},
		{"shapes.csv", "geometry,floors\nPOINT (2 3),60\nPOINT (5 7),1\nPOINT (40 1),2\nPOINT (40 3),90\n", "-k 2", 4, 5 + 2},
		{"reads.fa", ">first\nGATTACA\n>second\nGATCCA\n>third\nCCCGGG\n", "-k 2 --metric edit", 3, 2},
		{"plants.arff", "@RELATION plants\n@ATTRIBUTE width REAL\n@ATTRIBUTE height REAL\n@ATTRIBUTE class {1,5,9}\n@DATA\n1,1,1\n4,5,9\n30,2,5\n", "-k 2", 3, 5},
	} {
		t.Run(c.name, func(t *testing.T) {
			path, out := filepath.Join(t.TempDir(), c.name), filepath.Join(t.TempDir(), "result.json")
			if err := os.WriteFile(path, []byte(c.text), 0o600); err != nil {
				t.Fatal(err)
			}
			result, err := resultfile.Parse(run(t, append([]string{"solve", path, "--objective", "median", "--json", "--out", out}, strings.Fields(c.flags)...)...))
			if err != nil {
				t.Fatal(err)
			}
			if result.Clients != c.clients || result.Format != resultfile.SecondFormat || result.Cost != c.cost {
				t.Errorf("got %d clients at cost %v, in format %d", result.Clients, result.Cost, result.Format)
			}
			run(t, "verify", path, out)
		})
	}
}
