package resultfile

import "github.com/dualfit/dualfit/internal/files/input"

// Input says how the input was read, so that verify and assign read it alike.
type Input struct {
	input.Spec
	// ColumnNames are the coordinates' names, where the file has a header.
	ColumnNames []string `json:"column_names,omitempty"`
	// Scale is what Spec.Standardize did to the coordinates.
	Scale *input.Scale `json:"scale,omitempty"`
	// Mixed holds the ranges and categories of the columns, for Gower's distance.
	Mixed []input.MixedColumn `json:"gower_columns,omitempty"`
	// HasCoordinates is set only if no answer exists. Otherwise the centres show whether the input has any.
	HasCoordinates bool `json:"has_coordinates,omitempty"`
	// Dropped are the rows that --missing drop left out.
	Dropped []int `json:"dropped,omitempty"`
	input.Digest
}

// hasLaterMetric reports whether the first release lacks the metric.
func (in *Input) hasLaterMetric() bool { return in.Metric > input.Jaccard && in.Metric != input.Edit }

func (in *Input) hasCosine() bool { return in.Metric == input.Cosine }

// chooseRules says how a saved result's input is to be read again.
func (in *Input) chooseRules(format int) {
	in.FirstEdition = in.Guesses == nil && format == Format
	in.MetricGiven = true
	if in.Hex() == "" {
		in.WithoutDigest = true
		in.Guesses = nil // without a digest, the input may have been saved in another form since
	}
}
