package resultfile

import "github.com/dualfit/dualfit/internal/files/input"

// Input says how the input was read, so that verify and assign read it alike.
type Input struct {
	input.Spec
	// ColumnNames are the coordinates' names, where the file has a header.
	ColumnNames []string `json:"column_names,omitempty"`
	// Scale is what Spec.Standardize did to the coordinates.
	Scale *input.Scale `json:"scale,omitempty"`
	input.Digest
}
