package dtw

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/warp"
	"github.com/dualfit/dualfit/layout"
)

// Fill computes every pair once, for layout.Build. A task is one panel of clients, which
// have similar lengths so that few lanes idle, with a run of candidates.
func (s *Series) Fill(machine layout.Machine, tiles *layout.Matrix, how kernels.Encoding) error {
	const run = 4 * warp.Lanes
	clients, candidates := byLength(s.Clients), byLength(s.Candidates)
	runs := team.Parts(len(candidates), run)
	panels := make([]panel, machine.Team.Size())
	pairs := float64(len(clients)) * float64(len(candidates))
	var filled atomic.Int64
	put := func(client, candidate int32, cell uint32) {
		cells, _ := tiles.CellsFrom(int(candidate), int(client))
		cells[0] = cell
	}
	return machine.Team.Try(team.Parts(len(clients), warp.Lanes)*runs, func(worker, task int) error {
		from, to := team.Part(len(clients), warp.Lanes, task/runs)
		first, last := team.Part(len(candidates), run, task%runs)
		if s.Symmetric {
			last = min(last, to) // later candidates meet these clients with the roles exchanged
		}
		if first >= last {
			return nil
		}
		p := &panels[worker]
		p.kernel = warp.For(machine.Kernels)
		p.window = s.Window
		p.load(s.Clients, clients[from:to])
		var values warp.Step
		var cells [warp.Lanes]uint32
		for at := first; at < last; at++ {
			if machine.Team.Stopped() { // series may be long
				return team.ErrStopped
			}
			candidate := candidates[at]
			values = p.measure(s.Candidates[candidate])
			machine.Kernels.Encode(values[:to-from], how, cells[:])
			mirrored := s.Symmetric && at < from
			for lane, client := range clients[from:to] {
				put(client, candidate, cells[lane])
				if mirrored {
					put(candidate, client, cells[lane])
				}
			}
		}
		count := (last - first) * (to - from)
		if s.Symmetric {
			count += max(0, min(last, from)-first) * (to - from)
		}
		if done := filled.Add(int64(count)); worker == 0 {
			machine.ReportPass(float64(done) / pairs)
		}
		return nil
	})
}

// byLength returns the indices of the series, the shortest first.
func byLength(series [][]float64) []int32 {
	order := layout.Sequence(len(series))
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(len(series[a]), len(series[b])) })
	return order
}

// Line writes a candidate's values to some clients. It serves a solve whose tiles do not fit.
func (s *Series) Line(set *kernels.Set, candidate int, clients []int32, values []float64) {
	p := panel{kernel: warp.For(set), window: s.Window}
	for from := 0; from < len(clients); from += warp.Lanes {
		to := min(from+warp.Lanes, len(clients))
		p.load(s.Clients, clients[from:to])
		measured := p.measure(s.Candidates[candidate])
		copy(values[from:to], measured[:])
	}
}
