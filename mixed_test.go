package dualfit

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestGowerOfKnownRows(t *testing.T) {
	missing := math.NaN()
	rows := [][]float64{{10, 1, 5}, {30, 2, 5}, {15, missing, missing}, {missing, 1, 5}}
	columns := WithRanges([]Column{{}, {Categorical: true}, {}}, rows)
	if columns[0].Range != 20 || columns[2].Range != 1 {
		t.Errorf("got the columns %v", columns)
	}
	p, err := FromMixed(append(rows, []float64{50, 7, missing}), rows, columns)
	if err != nil {
		t.Fatal(err)
	}
	for pair, want := range map[[2]int]float64{{0, 0}: 0, {0, 1}: 2.0 / 3, {0, 2}: 0.25, {1, 3}: 0.5, {2, 3}: math.Inf(1), {4, 0}: 1.5} {
		solver, checker := p.Distance(pair[0], pair[1]), p.checkerDistances(Options{}).Value(pair[0], pair[1])
		if solver != want || checker != want {
			t.Errorf("rows %v: the solver gives %v and the checker %v, want %v", pair, solver, checker, want)
		}
	}
}

func TestNothingIsPrunedAmongMixedRows(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	rows := make([][]float64, 560)
	for at := range rows {
		rows[at] = []float64{random.NormFloat64(), float64(random.IntN(3)), 1e6 * random.Float64(), random.Float64()}
		for range random.IntN(3) {
			rows[at][random.IntN(4)] = math.NaN()
		}
	}
	p, err := FromMixed(rows, nil, []Column{{}, {Categorical: true}, {}, {}})
	if err != nil {
		t.Fatal(err)
	}
	wantTilesOfValues(t, p)
	wantNothingPruned(t, p)
}
