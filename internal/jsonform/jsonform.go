// Package jsonform holds the parts of a result whose JSON is not Go's own. Package dualfit
// and the command's files share them.
package jsonform

import (
	"encoding/json"
	"math"
	"time"
)

// Seconds split the time of a run.
type Seconds struct {
	Read  float64 `json:"read"`
	Build float64 `json:"build"`
	Solve float64 `json:"solve"`
}

// Duration converts seconds to the nearest nanosecond.
func Duration(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds * float64(time.Second)))
}

// An Unbounded number may be +Inf, which JSON spells null.
type Unbounded float64

// MarshalJSON writes null for +Inf.
func (u Unbounded) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(u), 1) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(u))
}

// UnmarshalJSON reads null as +Inf.
func (u *Unbounded) UnmarshalJSON(text []byte) error {
	*u = Unbounded(math.Inf(1))
	return json.Unmarshal(text, (*float64)(u))
}

// Convert copies numbers to or from Unbounded.
func Convert[To, From ~float64](numbers []From) (converted []To) {
	for _, x := range numbers {
		converted = append(converted, To(x))
	}
	return converted
}
