package dualfit

import (
	"encoding/json"

	"github.com/dualfit/dualfit/internal/jsonform"
)

// resultFields is Result without its methods, so that marshalling it does not recurse.
type resultFields Result

// resultJSON is a Result's JSON. Its own fields replace those that may be +Inf, and the times.
// Package resultfile maps the same keys to the command's file, and a test there keeps the two equal.
type resultJSON struct {
	*resultFields
	Gap     jsonform.Unbounded   `json:"gap"`
	Alpha   []jsonform.Unbounded `json:"alpha,omitempty"`
	Seconds jsonform.Seconds     `json:"seconds"`
}

// MarshalJSON writes +Inf as null, and the times as "seconds".
func (r Result) MarshalJSON() ([]byte, error) {
	return json.Marshal(resultJSON{
		resultFields: (*resultFields)(&r),
		Gap:          jsonform.Unbounded(r.Gap),
		Alpha:        jsonform.Convert[jsonform.Unbounded](r.Alpha),
		Seconds:      jsonform.Seconds{Build: r.BuildTime.Seconds(), Solve: r.SolveTime.Seconds()},
	})
}

// UnmarshalJSON reads what MarshalJSON or the command wrote. It checks no claim: [Verify] does.
func (r *Result) UnmarshalJSON(text []byte) error {
	read := resultJSON{resultFields: (*resultFields)(r)}
	err := json.Unmarshal(text, &read)
	r.Gap = float64(read.Gap)
	r.Alpha = jsonform.Convert[float64](read.Alpha)
	r.BuildTime = jsonform.Duration(read.Seconds.Build)
	r.SolveTime = jsonform.Duration(read.Seconds.Solve)
	return err
}
