package dataset

import "github.com/dualfit/dualfit"

// A Metric is a [dualfit.Metric], or [Edit].
type Metric int

// The metrics that are read in a way of their own.
const (
	Euclidean   = Metric(dualfit.Euclidean)
	Cosine      = Metric(dualfit.Cosine)
	Haversine   = Metric(dualfit.Haversine)
	Hamming     = Metric(dualfit.Hamming)
	Jaccard     = Metric(dualfit.Jaccard)
	Correlation = Metric(dualfit.Correlation)
	DTW         = Metric(dualfit.DTW)
	Gower       = Metric(dualfit.Gower)
	Edit        = Gower + 1
)

// TakesNaN reports whether NaN may stand among the points: for a missing cell, or after the end of a series.
func (m Metric) TakesNaN() bool { return m == DTW || m == Gower }

func (m Metric) String() string {
	if m == Edit {
		return "edit"
	}
	return dualfit.Metric(m).String()
}

// MarshalText returns the metric's name.
func (m Metric) MarshalText() ([]byte, error) {
	if m == Edit {
		return []byte(m.String()), nil
	}
	return dualfit.Metric(m).MarshalText()
}

// UnmarshalText sets the metric from its name.
func (m *Metric) UnmarshalText(text []byte) error {
	*m = Edit
	if string(text) == m.String() {
		return nil
	}
	return (*dualfit.Metric)(m).UnmarshalText(text)
}
