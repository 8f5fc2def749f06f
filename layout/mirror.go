package layout

import (
	"math/rand/v2"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
)

// mirrored returns a matrix of clients' lines read as candidates' lines, if a sample
// shows it to be symmetric. A few columns cost a pass to gather and the same rows next
// to nothing, while a proof of symmetry would cost several passes. So the search uses
// rows, bounds never do, and Confirm checks the columns that the answer rests on.
func (v *view) mirrored() *byCandidate {
	const leastLines, samples = 1024, 512 // smaller matrices lie in cache
	if v.cells == nil || v.lines != v.length || v.lines < leastLines {
		return nil
	}
	random := rand.New(rand.NewPCG(1, 3))
	for range samples {
		if j, i := random.IntN(v.lines), random.IntN(v.lines); v.At(j, i) != v.At(i, j) {
			return nil
		}
	}
	turned, mirror := *v.Matrix, byCandidate{view: *v}
	turned.byClient, mirror.Matrix = false, &turned
	return &mirror
}

func (v *byCandidate) Confirm([]int32) bool { return true }

func (v *byClient) Confirm(candidates []int32) bool {
	if v.mirror == nil {
		return true
	}
	const size = 128 // these rows' pages stay in the address cache
	var differs atomic.Bool
	v.Team.Run(team.Parts(v.lines, size), func(worker, task int) {
		from, to := team.Part(v.lines, size, task)
		bits := uint32(0)
		for _, i := range candidates {
			column := v.cells[from*v.length+int(i):]
			for at, cell := range v.row(worker, int(i))[from:to] {
				bits |= cell ^ column[at*v.length]
			}
		}
		if bits != 0 {
			differs.Store(true)
		}
	})
	if differs.Load() {
		v.mirror = nil
	}
	return !differs.Load()
}
