// Package kept gives the costs of a source whose tiles do not fit. Of all pairs it keeps those that
// bid, or nearly do, so that a solve measures each pair little more than once.
//
// Each client has a radius, at first 0, and every pair that costs less than its client's radius is
// kept. Whatever the search asks for beyond a radius is measured. What is kept never changes a
// result: costs and sums have the very bits that tiles would give.
//
// It is an implementation detail of package dualfit and may change.
package kept

import (
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A view is layout.Costs for one solve.
type view struct {
	layout.Machine
	in       *layout.Input
	how      layout.Encoding
	exponent int
	whole    bool
	all      []int32 // 0, 1, 2 and so on, to cut bands from
	scratch  []scratch

	// side is the size of a band: a run of clients or of candidates. Two bands make a patch.
	side    int
	patches [][]patch // by band of candidates, and then of clients. A symmetric input has the lower half.
	radius  []float32
	// bytes is what the patches take, and limit what they may.
	bytes  atomic.Int64
	limit  int64
	sample *sample
	// renewed says that the radii have been raised.
	renewed bool
	lanes   []float32 // kernels.Lanes for each candidate, during a pricing
}

// View returns an input with a Source as one solve's Costs, divided by about 2^exponent. It keeps
// pairs in up to keepBytes.
func View(machine layout.Machine, in *layout.Input, rule layout.Rule, exponent int, keepBytes float64) layout.Costs {
	v := &view{Machine: machine, in: in, side: sideFor(in), limit: int64(min(keepBytes, 1<<62))}
	v.how, v.exponent = rule.Scaled(exponent, 1000)
	v.whole = v.exponent == 0 && rule.FitsInt32(in.Source)
	v.all = layout.Sequence(max(in.Clients, in.Candidates))
	v.scratch = make([]scratch, machine.Team.Size())
	v.radius = make([]float32, in.Clients)
	v.patches = make([][]patch, team.Parts(in.Candidates, v.side))
	for band := range v.patches {
		count := v.clientBands()
		if in.Symmetric {
			count = band + 1
		}
		v.patches[band] = make([]patch, count)
	}
	return v
}

// sideFor returns a divisor of kernels.Run. Small patches waste less on the diagonal and share out
// more evenly, and large ones take less memory and time for themselves.
func sideFor(in *layout.Input) int {
	const leastSide, leastBands = 64, 16
	side := kernels.Run
	for side > leastSide && side*leastBands > max(in.Clients, in.Candidates) {
		side /= 2
	}
	return side
}

func (v *view) clientBands() int { return team.Parts(v.in.Clients, v.side) }

func (v *view) clientsOf(band int) []int32 {
	from, to := team.Part(v.in.Clients, v.side, band)
	return v.all[from:to]
}

func (v *view) candidatesOf(band int) []int32 {
	from, to := team.Part(v.in.Candidates, v.side, band)
	return v.all[from:to]
}

// patchOf returns the patch of a band of candidates and one of clients. If it is turned, its rows
// are the clients and its columns the candidates.
func (v *view) patchOf(candidateBand, clientBand int) (p *patch, turned bool) {
	if v.in.Symmetric && clientBand > candidateBand {
		return &v.patches[clientBand][candidateBand], true
	}
	return &v.patches[candidateBand][clientBand], false
}

// servesBothWays reports whether a patch also holds the pairs with the roles exchanged. One on the diagonal holds those apart.
func (v *view) servesBothWays(rowBand, columnBand int) bool {
	return v.in.Symmetric && rowBand != columnBand
}

func (v *view) Dims() (clients, candidates int) { return v.in.Clients, v.in.Candidates }

func (v *view) Exponent() int        { return v.exponent }
func (v *view) Whole() bool          { return v.whole }
func (v *view) Check() error         { return nil } // a Source gives only distances
func (v *view) Confirm([]int32) bool { return true }

func (v *view) At(client, candidate int) float32 {
	return float32(v.how.Apply(v.in.Value(client, candidate)))
}
