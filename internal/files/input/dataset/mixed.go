package dataset

import (
	"fmt"
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/message"
)

// A MixedColumn is one column of rows that Gower's distance measures. In the rows' Points,
// a category is its position among the Categories, and a missing cell is NaN.
type MixedColumn struct {
	// Range is the difference of two numbers that counts as 1. It is 0 for categories, and until the rows are measured.
	Range       float64  `json:"range,omitempty"`
	Categorical bool     `json:"categorical,omitempty"`
	Categories  []string `json:"categories,omitempty"`
}

// Equal reports whether two columns are the same.
func (c MixedColumn) Equal(other MixedColumn) bool {
	return c.Range == other.Range && c.Categorical == other.Categorical && slices.Equal(c.Categories, other.Categories)
}

// measureMixed also fills in the ranges that are not yet known, from clients and candidates together.
func (d *Dataset) measureMixed() (*dualfit.Problem, error) {
	if d.Mixed == nil { // the file's format holds numbers alone
		d.Mixed = slices.Clone(d.Spec.FirstFileMixed)
	}
	if d.Mixed == nil {
		d.Mixed = make([]MixedColumn, d.Clients.Dims)
	}
	if len(d.Mixed) != d.Clients.Dims || d.Candidates.Dims != d.Clients.Dims {
		return nil, fmt.Errorf("found %s and candidates with %d, expected %d; --columns chooses them", message.Count(d.Clients.Dims, "column"), d.Candidates.Dims, len(d.Mixed))
	}
	clients := d.Clients.Rows()
	var candidates [][]float64
	if d.Candidates != d.Clients {
		candidates = d.Candidates.Rows()
	}
	columns := make([]dualfit.Column, len(d.Mixed))
	for at, column := range d.Mixed {
		columns[at] = dualfit.Column{Categorical: column.Categorical, Range: column.Range}
	}
	columns = dualfit.WithRanges(columns, slices.Concat(clients, candidates))
	for at, column := range columns {
		d.Mixed[at].Range = column.Range
	}
	return dualfit.FromMixed(clients, candidates, columns)
}
