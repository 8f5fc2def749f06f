// Package resultfile defines the JSON that the command writes, and reads a saved
// result back. docs/result-file.md describes it; files of every format must stay readable.
package resultfile

import (
	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/jsonform"
)

// A Result is an answer, its proof, and the problem that it speaks of. The fields are in
// the order of the file's keys. mapping.go converts to and from the types of package dualfit.
type Result struct {
	Format       int               `json:"format"`
	Objective    dualfit.Objective `json:"objective"`
	Clients      int               `json:"clients"`
	Candidates   int               `json:"candidates"`
	K            int               `json:"k,omitempty"`
	OpeningCosts []float64         `json:"opening_costs,omitempty"`
	Fixed        []int             `json:"fixed"`
	Squared      bool              `json:"squared"`
	Round        dualfit.Rounding  `json:"round"`
	Outliers     int               `json:"outliers,omitempty"`
	MaxDistance  float64           `json:"max_distance,omitempty"`
	Input        Input             `json:"input"`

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
	Extra        *int              `json:"extra,omitempty"`
	Branch       string            `json:"branch,omitempty"`
	IntegerCosts *bool             `json:"integer_costs,omitempty"`
	Effort       dualfit.Effort    `json:"effort"`
	Seed         uint64            `json:"seed"`
	Kernels      dualfit.Kernels   `json:"kernels"`
	Seconds      jsonform.Seconds  `json:"seconds"`

	Centers           []int                `json:"centers,omitempty"`
	Centroids         [][]float64          `json:"centroids,omitempty"`
	CenterNames       []string             `json:"center_names,omitempty"`
	CenterStrings     []string             `json:"center_strings,omitempty"`
	CenterCoordinates Coordinates          `json:"center_coordinates,omitempty"`
	Loads             []float64            `json:"loads,omitempty"`
	Opened            []int                `json:"opened,omitempty"`
	Labels            []int                `json:"labels"`
	Dual              []float64            `json:"dual"`
	Alpha             []jsonform.Unbounded `json:"alpha,omitempty"`
	Weights           []float64            `json:"weights,omitempty"`
	Demands           []float64            `json:"demand,omitempty"`
	Capacities        []float64            `json:"capacity,omitempty"`
	MinLoads          []float64            `json:"min_load,omitempty"`
}
