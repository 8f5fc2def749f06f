package resultfile

// Input says how the input was read.
type Input struct {
	Digest string `json:"digest,omitempty"`
}
