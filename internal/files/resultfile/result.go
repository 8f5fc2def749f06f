// Package resultfile defines the JSON that the command writes, and reads a saved
// result back. docs/result-file.md describes it; files of every format must stay readable.
package resultfile

import (
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/jsonform"
	"github.com/dualfit/dualfit/internal/question"
)

// A Result is a question, the input that it was asked of, and the answer with its proof, or the proof
// that there is none. mapping.go converts to and from the types of package dualfit.
type Result struct {
	Format     int `json:"format"`
	Clients    int `json:"clients"`
	Candidates int `json:"candidates"`
	question.Question
	Input Input `json:"input"`

	Cost          float64              `json:"cost"`
	LowerBound    float64              `json:"lower_bound"`
	Gap           jsonform.Unbounded   `json:"gap"`
	Nodes         int64                `json:"nodes,omitempty"`
	Certificate   *dualfit.Certificate `json:"certificate,omitempty"`
	FactorProven  bool                 `json:"factor_proven"`
	Stop          dualfit.Stop         `json:"stop"`
	ShortOfMemory bool                 `json:"short_of_memory,omitempty"`

	Algorithm    dualfit.Algorithm `json:"algorithm"`
	Epsilon      float64           `json:"epsilon,omitempty"`
	Tolerance    float64           `json:"tolerance,omitempty"`
	Extra        *int              `json:"extra,omitempty"`
	Branch       string            `json:"branch,omitempty"`
	IntegerCosts *bool             `json:"integer_costs,omitempty"`
	Effort       dualfit.Effort    `json:"effort"`
	Seed         uint64            `json:"seed"`
	Kernels      dualfit.Kernels   `json:"kernels"`
	Seconds      jsonform.Seconds  `json:"seconds"`

	Centers           []int                 `json:"centers,omitempty"`
	Centroids         [][]float64           `json:"centroids,omitempty"`
	CenterNames       []string              `json:"center_names,omitempty"`
	CenterStrings     []string              `json:"center_strings,omitempty"`
	CenterCoordinates Coordinates           `json:"center_coordinates,omitempty"`
	CenterCells       *dualfit.SparsePoints `json:"center_cells,omitempty"`
	Loads             []float64             `json:"loads,omitempty"`
	Opened            []int                 `json:"opened,omitempty"`
	Labels            []int                 `json:"labels"`
	Dual              []float64             `json:"dual"`
	Alpha             []jsonform.Unbounded  `json:"alpha,omitempty"`
}

// HasNoAnswer reports whether the result claims that no answer exists.
func (r *Result) HasNoAnswer() bool { return r.Stop == dualfit.StopInfeasible }

// answerKeys are those that a result lacks if it has no answer.
var answerKeys = []string{"centers", "centroids", "labels", "cost", "lower_bound", "gap", "dual", "factor_proven", "extra", "integer_costs"}

// keyRanks moves a few keys from their fields' places: the kind of result to the front, and long lists to the end.
var keyRanks = map[string]int{"format": -2, "objective": -1, "weights": 1, "demand": 1, "capacity": 1, "min_load": 1, "certificate": 2}

// arrange returns the result's keys as its file has them.
func (r *Result) arrange(all []member) []member {
	slices.SortStableFunc(all, func(a, b member) int { return keyRanks[a.key] - keyRanks[b.key] })
	return slices.DeleteFunc(all, func(m member) bool {
		saidByCentroids := m.key == "free_centers" && r.Centroids != nil
		return saidByCentroids || r.HasNoAnswer() && slices.Contains(answerKeys, m.key)
	})
}
