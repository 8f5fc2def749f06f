package noanswer

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/limits/loads"
	"github.com/dualfit/dualfit/solver/model"
)

// Alone returns an *Error if more clients than may be outliers reach no candidate that can hold
// them. That is the plainest reason. It may read every pair, and returns nil if it is interrupted.
func Alone(t *model.Task) error {
	const mostNamed = 8
	fitting, reaches, err := firstFitting(t)
	if err != nil {
		return nil
	}
	var names []string
	levels, reason := make([]float64, len(fitting)), "out of reach of every candidate"
	for j, candidate := range fitting {
		if candidate >= 0 {
			continue
		}
		levels[j] = 1
		names = append(names, strconv.Itoa(j))
		if reaches[j] {
			reason = "out of reach of every candidate with room enough"
		}
	}
	count := len(names)
	if count <= t.Limits.Outliers {
		return nil
	}
	who := "client " + names[0] + " is "
	if count > mostNamed {
		who = fmt.Sprintf("clients %s and %d more are ", strings.Join(names[:mostNamed], ", "), count-mostNamed)
	} else if count > 1 {
		who = fmt.Sprintf("clients %s and %s are ", strings.Join(names[:count-1], ", "), names[count-1])
	}
	if t.Limits.Outliers > 0 {
		reason += fmt.Sprintf(", and only %d may be outliers", t.Limits.Outliers)
	}
	return &Error{slices.Index(fitting, -1), who + reason, &Certificate{Kind: Levels, Levels: levels}}
}

// firstFitting returns for each client a candidate that reaches it and can hold it, or −1, and
// whether any reaches it. It fails only with team.ErrStopped.
func firstFitting(t *model.Task) (fitting []int32, reaches []bool, err error) {
	const clientsPerTask, candidatesPerLook = 64, 256
	units, candidates := loads.InUnits(t, loads.ProofSlack), layout.Sequence(t.Input.Candidates)
	fitting, reaches = layout.Filled[int32](t.Input.Clients, -1), make([]bool, t.Input.Clients)
	try := func(j, i int32, value float64) {
		if fitting[j] >= 0 || t.Counts(int(j)) && math.IsInf(t.Rule.Cut(value), 1) {
			return
		}
		reaches[j] = true
		if !t.Counts(int(j)) || units.CanOpen(i) && units.Demand[j] <= units.Most[i] {
			fitting[j] = i
		}
	}
	err = t.Machine.Team.Try(team.Parts(len(fitting), clientsPerTask), func(_, task int) error {
		from, to := team.Part(len(fitting), clientsPerTask, task)
		var waiting []int32
		for j := from; j < to; j++ {
			own := j % len(candidates) // where clients are candidates, this first try succeeds
			try(int32(j), int32(own), t.Input.Value(j, own))
			waiting = append(waiting, int32(j))
		}
		for some := range slices.Chunk(candidates, candidatesPerLook) {
			if t.Machine.Team.Stopped() {
				return team.ErrStopped
			}
			waiting = slices.DeleteFunc(waiting, func(j int32) bool { return fitting[j] >= 0 })
			t.Input.EachValue(t.Machine.Kernels, waiting, some, func(j int32, at int, value float64) { try(j, some[at], value) })
		}
		return nil
	})
	return fitting, reaches, err
}
