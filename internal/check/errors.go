package check

import "fmt"

// A ClaimError says which claim does not hold, and why.
type ClaimError struct {
	// Claim is spelled as the key in the result file.
	Claim  string
	Reason string
}

func (e *ClaimError) Error() string { return e.Claim + ": " + e.Reason }

// A DistanceError reports a value that is negative or NaN.
type DistanceError struct {
	Client, Candidate int
	Value             float64
}

func (e *DistanceError) Error() string {
	return fmt.Sprintf("client %d, candidate %d: %v is no distance", e.Client, e.Candidate, e.Value)
}

// A PanicError reports that reading a distance panicked.
type PanicError struct {
	Cause string
}

func (e *PanicError) Error() string { return "the distance function panicked: " + e.Cause }
