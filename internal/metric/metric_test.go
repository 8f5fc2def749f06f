package metric

import (
	"math"
	"testing"
)

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-12*want }

func TestDistancesOfOnePair(t *testing.T) {
	a, b := []float64{1, 0, 2, 0}, []float64{4, 4, 2, 0}
	for name, test := range map[string]struct {
		distance func(a, b []float64) float64
		want     float64
	}{
		"squared":   {SquaredEuclidean, 25},
		"euclidean": {Euclidean, 5},
		"manhattan": {Manhattan, 7},
		"chebyshev": {Chebyshev, 4},
	} {
		if got := test.distance(a, b); !near(got, test.want) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
		if got := test.distance(a, a); got != 0 {
			t.Errorf("%s: a point is %v from itself", name, got)
		}
	}
}

func TestEuclideanHoldsWhereSquaresDoNotFit(t *testing.T) {
	for _, unit := range []float64{1e-200, 1e200} {
		point := []float64{3 * unit, 4 * unit}
		if SquaresFit(point) {
			t.Errorf("the squares of %v are said to fit", point)
		}
		if got := Euclidean(point, []float64{0, 0}); !near(got, 5*unit) {
			t.Errorf("got %v, want %v", got, 5*unit)
		}
	}
}

func TestRightAnglesOnTheSphere(t *testing.T) {
	directions := []float64{3, 0, 0, 7}
	if fault := Normalize(directions, 2); fault != nil {
		t.Fatal(fault)
	}
	if got := CosineFromChord(SquaredEuclidean(directions[:2], directions[2:])); got != 1 {
		t.Errorf("cosine: got %v, want 1", got)
	}

	places, fault := OnSphere([]float64{0, 30, 90, 0}, 2)
	if fault != nil {
		t.Fatal(fault)
	}
	chord := SquaredEuclidean(places[:3], places[3:])
	arc := ArcFromChord(chord)
	if !near(arc, earthRadius*math.Pi/2) || ChordAboveArc(arc) < chord {
		t.Errorf("from the equator to the pole: %v km, and a chord of %v", arc, chord)
	}
}

func TestFaultsGiveTheirPlace(t *testing.T) {
	_, longitude := OnSphere([]float64{0, 0, 0, 181}, 2)
	for name, test := range map[string]struct {
		fault       *Fault
		row, column int
	}{
		"NaN":       {CheckRange([]float64{0, 0, math.NaN(), 0}, 2), 1, 0},
		"zeros":     {Normalize([]float64{1, 0, 0, 0}, 2), 1, -1},
		"longitude": {longitude, 1, 1},
	} {
		if test.fault == nil || test.fault.Row != test.row || test.fault.Column != test.column {
			t.Errorf("%s: got %+v, want row %d, column %d", name, test.fault, test.row, test.column)
		}
	}
}
