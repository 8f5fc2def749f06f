package resultfile

import (
	"bytes"
	"encoding/json"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/question"
)

func TestTheFileAndThePackageShareOneSchema(t *testing.T) {
	options := dualfit.Options{
		K: 2, OpeningCosts: []float64{3}, Objective: dualfit.Median, Squared: true, Round: dualfit.RoundUp, Weights: []float64{4},
		Fixed: []int{5}, Algorithm: dualfit.Bicriteria, Epsilon: 0.05, Effort: dualfit.Thorough, Seed: 6,
		Capacities: []float64{7}, MinLoads: []float64{8}, Demands: []float64{9}, Outliers: 10, MaxDistance: 11,
	}
	result := &dualfit.Result{
		Centers: []int{1}, Centroids: [][]float64{{2}}, Labels: []int{3}, Loads: []float64{2}, Cost: 4, LowerBound: 5, Gap: math.Inf(1),
		Dual: []float64{6}, FactorProven: true, Stop: dualfit.StopGap, ShortOfMemory: true, Alpha: []float64{7, math.Inf(1)},
		Opened: []int{8}, Extra: 9, Nodes: 10, Branch: "stable", IntegerCosts: true, Kernels: dualfit.NEON,
		BuildTime: time.Second, SolveTime: time.Minute, Certificate: &dualfit.Certificate{Kind: "tree", Levels: []float64{1}, Tree: []byte{2}},
	}
	for field, value := range reflect.ValueOf(*result).Fields() {
		if value.IsZero() {
			t.Errorf("give Result.%s a value in this test, and a place in mapping.go", field.Name)
		}
	}

	file := New(nil, options, result)
	if got := file.Claims(); !reflect.DeepEqual(got, result) {
		t.Errorf("Claims gave %+v, want %+v", got, result)
	}

	if got := file.Options(); !reflect.DeepEqual(got, options) {
		t.Errorf("Options gave %+v, want %+v", got, options)
	}

	var text bytes.Buffer
	if err := WriteJSON(&text, file); err != nil {
		t.Fatal(err)
	}
	var readResult dualfit.Result
	if err := json.Unmarshal(text.Bytes(), &readResult); err != nil || !reflect.DeepEqual(&readResult, result) {
		t.Errorf("the file's keys gave %+v, %v; want %+v", readResult, err, result)
	}
	var readOptions dualfit.Options
	if err := json.Unmarshal(text.Bytes(), &readOptions); err != nil || !reflect.DeepEqual(readOptions, options) {
		t.Errorf("the file's keys gave %+v, %v; want %+v", readOptions, err, options)
	}
}

// A part of the question that Options.Asking or Options.Question forgot would be lost between a file and a solve.
func TestEveryPartOfAQuestionPassesThroughOptions(t *testing.T) {
	q := question.Question{
		K: 2, OpeningCosts: []float64{3}, Objective: question.Median, Squared: true, Round: question.RoundUp, Weights: []float64{4}, Fixed: []int{5},
		FreeCenters: true, Capacities: []float64{7}, MinLoads: []float64{8}, Demands: []float64{9}, Outliers: 10, MaxDistance: 11,
	}
	for field, value := range reflect.ValueOf(q).Fields() {
		if value.IsZero() {
			t.Errorf("give Question.%s a value in this test", field.Name)
		}
	}
	if got := (dualfit.Options{}).Asking(q).Question(); !reflect.DeepEqual(got, q) {
		t.Errorf("got %+v, want %+v", got, q)
	}
}

// An older reader knows no such effort, and would call a sound result refused.
func TestADraftHasTheThirdFormat(t *testing.T) {
	for effort, want := range map[dualfit.Effort]int{dualfit.Fast: Format, dualfit.Draft: ThirdFormat} {
		if got := (&Result{Effort: effort}).LeastFormat(); got != want {
			t.Errorf("%v: got the format %d, want %d", effort, got, want)
		}
	}
}
