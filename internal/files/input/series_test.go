package input

import (
	"math"
	"strings"
	"testing"

	"github.com/dualfit/dualfit/internal/testing/shareddata"
)

// The reader learns a table's width from its first rows.
func TestLaterSeriesMayBeLongerOrShorter(t *testing.T) {
	text := strings.Repeat("1.5,2,3\n", 400) + "4,5\n1,2,3,4,5,,\n7,8,9\n"
	d, err := Read("-", strings.NewReader(text), Spec{Metric: DTW})
	if err != nil {
		t.Fatal(err)
	}
	for row, want := range map[int]int{0: 3, 400: 2, 401: 5, 402: 3} {
		if got := d.Clients.Series(row); len(got) != want {
			t.Errorf("row %d is %v, want %d steps", row, got, want)
		}
	}
	if _, err := Read("-", strings.NewReader(text+"1,2,3,x\n"), Spec{Metric: DTW}); err == nil || !strings.Contains(err.Error(), "line 404, column 4") {
		t.Errorf("got %v for text in a series", err)
	}
}

func TestArraysMayHoldNaNForSeriesAndGower(t *testing.T) {
	file := npyFile("<f8", false, "2, 3", []float64{1, 2, math.NaN(), 1, 4, 4})
	for metric, want := range map[Metric]float64{DTW: math.Sqrt(8), Gower: 0.5} {
		d, err := Read("-", strings.NewReader(string(file)), Spec{Metric: metric})
		if err != nil {
			t.Fatal(err)
		}
		if got := d.Problem.Distance(0, 1); got != want {
			t.Errorf("%v: got %v, want %v", metric, got, want)
		}
	}
}

func FuzzSeriesAndMixedRows(f *testing.F) {
	for _, text := range []string{"a,1,2\nb,3\nc,4,5,6,7\n", "name,x,y\na,1,u\nb,,v\nc,3,NA\n", "x;y\nu;v\n", "1 2\n2\n", ",1\n,,2\n"} {
		f.Add(text, uint8(0))
		f.Add(text, uint8(1))
		f.Add(text, uint8(3))
	}
	f.Fuzz(func(t *testing.T, text string, way uint8) {
		spec := []Spec{
			{Metric: DTW}, {Metric: Gower}, {Metric: DTW, Columns: []string{"2", "1"}, Window: new(1)}, {Metric: Gower, Categorical: []string{"2"}},
			{Metric: Gower, SecondFile: true, FirstFileMixed: []MixedColumn{{Range: 2}, {Categorical: true}}}, {Metric: Gower, ID: "1", Weights: "2"},
		}[way%6]
		d, err := Read("-", strings.NewReader(text), spec)
		if err != nil {
			return
		}
		if clients, _ := d.Problem.Dims(); !(d.Problem.Distance(0, clients-1) >= 0) || d.ClientNames != nil && len(d.ClientNames) != clients {
			t.Errorf("read %q as %s", text, d.Description)
		}
	})
}

// The figures are those of daisy(metric = "gower") in R's package cluster 2.1.4. Rows 3 and 271 have no measurements.
func TestGowerOnPenguinsEqualsDaisy(t *testing.T) {
	d, err := Read(shareddata.Path(t, "formats-more/penguins.csv"), nil, Spec{Metric: Gower})
	if err != nil {
		t.Fatal(err)
	}
	sum := 0.0
	for pair := range 344 * 344 {
		sum += d.Problem.Distance(pair/344, pair%344)
	}
	for _, c := range [][2]float64{{sum, 47639.23006765161}, {d.Problem.Distance(0, 1), 0.1584927513635141}, {d.Problem.Distance(3, 200), 0.8333333333333334}, {d.Problem.Distance(8, 343), 0.5464231732754735}} {
		if !(math.Abs(c[0]/c[1]-1) < 1e-11) {
			t.Errorf("got %v, want %v", c[0], c[1])
		}
	}
}
