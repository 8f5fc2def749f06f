package dualfit_test

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

func marshal[T dualfit.Result | dualfit.Options](t *testing.T, value *T) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestResultFileGivesOptionsAndResult(t *testing.T) {
	text := []byte(`{"format": 1, "objective": "median", "opening_costs": [20], "fixed": [1], "round": "none", "kernels": "neon",
		"centers": [1], "labels": [0, 0, 0], "cost": 30, "lower_bound": 20, "gap": 0.5, "dual": [0, 0, 0], "stop": "effort"}`)
	var options dualfit.Options
	var result dualfit.Result
	problem := trial.Must(dualfit.FromFlatPoints([]float64{0, 1, 10}, 1, dualfit.Euclidean))
	if err := errors.Join(json.Unmarshal(text, &options), json.Unmarshal(text, &result), dualfit.Verify(t.Context(), problem, options, &result)); err != nil {
		t.Error(err)
	}
	if options.Gap != 0 || options.Kernels != dualfit.AutoKernels {
		t.Errorf("what the run found became options: %+v", options)
	}
}

func TestResultAndOptionsSurviveJSON(t *testing.T) {
	options := dualfit.Options{K: 3, Algorithm: dualfit.Greedy, Objective: dualfit.Median, Progress: func(dualfit.Progress) {}}
	want := trial.SolveAndVerify(t, trial.Blobs(40, 1), options)
	want.Gap, want.Alpha[0] = math.Inf(1), math.Inf(1)
	text, got := marshal(t, want), new(dualfit.Result)
	if err := json.Unmarshal(text, got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
	for _, part := range []string{`"gap":null`, `"alpha":[null,`, `"lower_bound":`, `"seconds":{`} {
		if !strings.Contains(string(text), part) {
			t.Errorf("%s is missing from %s", part, text)
		}
	}

	var saved dualfit.Options
	err := json.Unmarshal(marshal(t, &options), &saved)
	if options.Progress = nil; err != nil || !reflect.DeepEqual(saved, options) {
		t.Errorf("got %+v, %v; want %+v", saved, err, options)
	}
}
