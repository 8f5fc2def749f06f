package input

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/shareddata"
)

func readText(text string, spec Spec) (*Dataset, error) {
	return Read("-", strings.NewReader(text), spec)
}

func TestPointsInEachForm(t *testing.T) {
	want := [][]float64{{1, 2}, {3, 4.5}, {-5, 6}}
	for _, text := range []string{
		"1,2\n3,4.5\n-5,6", "1,2\n \n3,4.5\n-5,6\n,\n", "\xff\xfe" + strings.Join(strings.Split("1,2\n3,4.5\n-5,6\n", ""), "\x00") + "\x00",
		"x,y\r\n1,2\r\n3,4.5\r\n-5,6\r\n", "\xef\xbb\xbf1\t2\n\n3\t4.5\n-5\t6\n", "1 2\n 3  4.5\n-5 6\n",
		"sep=,\n1,2\n3,4.5\n-5,6", "1,2\r3,4.5\r-5,6\r", "x;y\n1;2\n3;4,5\n-5;6\n",
		"name;x;y\na;1;2\nb;3;\"4.5\"\nc;-5;6\n", ",0,1\n0,1,2\n1,3,4.5\n2,-5,6\n", "x,id,y\n1,7,2\n3,8,4.5\n-5,9,6\n",
	} {
		if d, err := readText(text, Spec{}); err != nil || !reflect.DeepEqual(d.Clients.Rows(), want) {
			t.Errorf("%q: %+v, %v", text, d, err)
		}
	}
}

func TestFaultsNameTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"":                   "found nothing",
		",2\n3,4\n5,6\n":     `line 1, column 1: found an empty cell`,
		"1,2\n3\n":           "line 2: found 1 cell, expected 2",
		"1,2\n3,NaN\n5,6\n":  `line 2, column 2: found "NaN"`,
		"1,oops\n3,4\n5,6\n": `line 1, column 2: found "oops"`,
		"0,-1\n1,0\n":        `line 1, column 2: found "-1", expected a distance`,
		"1,2\n3,4\n":         "--input points",
		npyMagic + "\x01":    "damaged header",
		"NAME: a\nDIMENSION: 2000000000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n": "the end of the file",
		"NAME: a\nDIMENSION: 1\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n":   "line 6",
	} {
		if _, err := readText(text, Spec{}); !errors.Is(err, dualfit.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestWeightsAndCandidates(t *testing.T) {
	sites := filepath.Join(t.TempDir(), "sites.csv")
	if err := os.WriteFile(sites, []byte("y,x\n4,3\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	d, err := readText("x,w,y\n0,2,0\n3,5,0\n", Spec{Input: "points", Weights: "w", Candidates: sites})
	if err != nil || d.Problem.Distance(1, 0) != 4 || !reflect.DeepEqual(d.Options.Weights, []float64{2, 5}) {
		t.Fatalf("%+v, %v", d, err)
	}
}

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

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"x,y\n1,2\n3,4\n5,6\n", "3 2 1\n1 2 1\n2 3 4\n", "1 1\n5 2\n1\n3\n",
		"NAME: a\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1\n",
		npyMagic + "\x01\x00\x33\x00{'descr':'|u1','fortran_order':False,'shape':(1,)} \x07",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if d, err := readText(text, Spec{}); err == nil && d.Problem == nil || err != nil && !errors.Is(err, dualfit.ErrInput) {
			t.Fatalf("%+v, %v", d, err)
		}
	})
}
