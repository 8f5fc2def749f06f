package resultfile

import (
	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/jsonform"
)

// A Sweep is what dualfit sweep writes.
type Sweep struct {
	Format    int               `json:"format"`
	Objective dualfit.Objective `json:"objective"`
	// Simplified says that silhouettes use distances to centres, not to all clients.
	Simplified bool `json:"simplified_silhouette"`
	// SuggestedK has the highest silhouette. It is 0 where no k has one.
	SuggestedK int        `json:"suggested_k,omitempty"`
	Rows       []SweepRow `json:"results"`
}

// A SweepRow is the answer for one k.
type SweepRow struct {
	K          int                `json:"k"`
	Cost       float64            `json:"cost"`
	LowerBound float64            `json:"lower_bound"`
	Gap        jsonform.Unbounded `json:"gap"`
	Silhouette *float64           `json:"silhouette"` // nil at k = 1
	Stop       dualfit.Stop       `json:"stop"`
	Centers    []int              `json:"centers,omitempty"`
	Centroids  [][]float64        `json:"centroids,omitempty"`
}

// SilhouetteName says which silhouette the rows hold.
func (s *Sweep) SilhouetteName() string {
	if s.Simplified {
		return "simplified silhouette"
	}
	return "silhouette"
}

// An Assignment is what dualfit assign writes. A row that reaches no centre has
// the label −1 and the distance null.
type Assignment struct {
	Format      int                  `json:"format"`
	Centers     []int                `json:"centers,omitempty"`
	Centroids   [][]float64          `json:"centroids,omitempty"`
	CenterNames []string             `json:"center_names,omitempty"`
	Names       []string             `json:"names,omitempty"`
	Labels      []int                `json:"labels"`
	Distances   []jsonform.Unbounded `json:"distances"`
}

// A Verdict is what dualfit verify writes.
type Verdict struct {
	Verified bool `json:"verified"`
	// Infeasible says that what was verified is the claim that no answer exists.
	Infeasible bool   `json:"infeasible,omitempty"`
	Claim      string `json:"claim,omitempty"`
	Reason     string `json:"reason,omitempty"`
}
