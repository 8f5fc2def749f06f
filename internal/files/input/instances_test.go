package input

import (
	"context"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/shareddata"
)

func TestLastLengthOfAnEdgeCounts(t *testing.T) {
	d, err := readText("3 3 1\n1 2 1\n2 3 4\n2 1 7\n", Spec{})
	if err != nil || d.Options.K != 1 || d.Problem.Distance(0, 2) != 11 {
		t.Fatalf("%+v, %v", d, err)
	}
}

// The pairs are from the files themselves, and from TSPLIB's formulas for ATT and GEO.
func TestTSPLIBForms(t *testing.T) {
	for _, c := range []struct {
		file  string
		j, i  int
		floor int
		round dualfit.Rounding
	}{
		{"gr17", 1, 2, 390, dualfit.RoundNone}, {"bays29", 0, 2, 241, dualfit.RoundNone}, {"brazil58", 2, 0, 2713, dualfit.RoundNone},
		{"si175", 2, 0, 189, dualfit.RoundNone}, {"att48", 0, 1, 1494, dualfit.RoundUp}, {"ulysses22", 0, 1, 509, dualfit.RoundDown},
		{"pcb3038", 0, 1, 37, dualfit.RoundNearest}, {"pla85900", 0, 1, 1000, dualfit.RoundUp}, {"usa13509", 7, 7, 0, dualfit.RoundNearest},
	} {
		d, err := Read(shareddata.Path(t, "tsplib/"+c.file+".tsp"), nil, Spec{})
		if err != nil {
			t.Fatal(err)
		}
		if got := d.Problem.Distance(c.j, c.i); int(got) != c.floor || d.Options.Round != c.round {
			t.Errorf("%s: %v, rounded %v", c.file, got, d.Options.Round)
		}
	}
}

func TestGeographicalNodesInOnePlaceAreOneApart(t *testing.T) {
	text := "NAME: a\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION :\n1 0 0\n2 0 0\nEOF:\n"
	checkReadings(t, []reading{{text, Spec{}, "tsplib 1|2 [[0 1] [1 0]]", "2 nodes, GEO"}})
}

func TestFilesGiveTheirOptima(t *testing.T) {
	optima := map[string]float64{"orlib-pmed/pmed1.txt": 5819, "orlib-uflp/cap71.txt": 932615.75, "formats/npy/rect-fortran.npy": 371}
	for _, name := range strings.Fields("float16 float32 float64 float64-big-endian float64-fortran float64-v2 float64-v3 int32 int64 uint8 condensed") {
		optima["formats/npy/"+name+".npy"] = 349
	}
	for file, want := range optima {
		d, err := Read(shareddata.Path(t, file), nil, Spec{})
		if err != nil {
			t.Fatal(err)
		}
		if d.Spec.Input == "matrix" {
			d.Options = dualfit.Options{K: 2, Objective: dualfit.Median}
		}
		result, err := dualfit.Solve(context.Background(), d.Problem, d.Options)
		if err != nil || result.Cost < want*(1-1e-9) || result.Cost > want*(1+1e-9) {
			t.Errorf("%s: %+v, %v; want cost %v", file, result, err, want)
		}
	}
}

// The linear program of each proves the optimum, but only an ascent that converges gets there.
func TestThoroughProvesPMedianOptima(t *testing.T) {
	for file, want := range map[string]float64{"pmed14": 2968, "pmed18": 4809, "pmed24": 2961} {
		d := must(Read(shareddata.Path(t, "orlib-pmed/"+file+".txt"), nil, Spec{}))
		d.Options.Effort = dualfit.Thorough
		if r := must(dualfit.Solve(t.Context(), d.Problem, d.Options)); r.Cost != want || r.LowerBound != want {
			t.Errorf("%s: cost %v and bound %v, want %v for both", file, r.Cost, r.LowerBound, want)
		}
	}
}

func TestEachTSPLIBTriangle(t *testing.T) {
	var readings []reading
	for format, cells := range map[string]string{
		"FULL_MATRIX": "0 1 2 3 1 0 4 5\n2 4 0 6.5 3 5 6.5 0", "UPPER_ROW": "1 2 3 4 5 6.5", "LOWER_COL": "1 2 3 4 5 6.5",
		"LOWER_ROW": "1 2 4 3 5 6.5", "UPPER_COL": "1 2 4 3 5 6.5", "UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6.5 0",
		"LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6.5 0", "LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6.5 0", "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6.5 0",
	} {
		readings = append(readings, reading{"NAME : a\rDIMENSION:4\rEDGE_WEIGHT_FORMAT: " + format +
			"\rEDGE_WEIGHT_TYPE : EXPLICIT \rNODE_COORD_SECTION\r1 0 0\rEDGE_WEIGHT_SECTION\r" + cells + "\rEOF", Spec{}, "tsplib" + fourCells, "4 nodes"})
	}
	checkReadings(t, append(readings, reading{"NAME: a survey\nx,y\n1,2\n3,4.5\n-5,6\n", Spec{}, barePoints, ""}))
}

func TestFaultsInInstancesNameTheirPlace(t *testing.T) {
	nodes := func(n, kind, lines string) string {
		return "NAME: a\nDIMENSION: " + n + "\nEDGE_WEIGHT_TYPE: " + kind + "\nNODE_COORD_SECTION\n" + lines
	}
	checkRefusals(t, []refusal{
		{nodes("2000000000", "EUC_2D", "1 0 0\n"), Spec{}, "the end of the file"},
		{nodes("1", "EUC_2D", "1 0 0\n2 1 1\n"), Spec{}, "line 6"},
		{nodes("2", "EUC_2D", "1 0 0 2\n1 1\n"), Spec{}, `line 5, column 4: found "2", expected the end of the line`},
		{nodes("1", "XRAY1", "1 0 0\n"), Spec{}, "XRAY1"},
		{nodes("many", "EUC_2D", ""), Spec{}, "DIMENSION"},
		{"3 2 1\n1 2 1\n2 4 4\n", Spec{Input: "orlib-pmed"}, `line 3, column 2: found "4", expected a vertex from 1 to 3`},
		{"2000000 2000000 1\n", Spec{Input: "orlib-pmed"}, "vertices from 1 to 10000"},
		{"1 2000000000\n5 2\n1\n3\n", Spec{}, "the end of the file"},
	})
}

func TestRealFilesOfPoints(t *testing.T) {
	for file, c := range map[string]struct {
		spec         Spec
		points, dims int
	}{
		"iris.txt":           {Spec{}, 150, 4},
		"cities15000.txt.gz": {Spec{ID: "2", Columns: columns("5,6"), Weights: "15", Metric: Haversine}, 23497, 2},
	} {
		d, err := Read(shareddata.Path(t, "points/"+file), nil, c.spec)
		if err != nil || d.Clients.Len() != c.points || d.Clients.Dims != c.dims {
			t.Errorf("%s: %v", file, err)
		}
	}
}
