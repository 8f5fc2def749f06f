package layout

import (
	"errors"
	"slices"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// A columnUser gets a candidate's values to a few clients, and may overwrite them. The clients
// are consecutive and lie in one tile, unless the input has an Order.
type columnUser func(worker int, candidate int32, clients []int32, values []float64) error

// eachColumn measures all pairs in square blocks, which read whole cache lines in either order.
// Of a symmetric input it measures half. Workers call use at once. It can fail with a *BadValue.
func (in *Input) eachColumn(machine Machine, use columnUser) error {
	side, run := in.blockShape()
	order := in.Order
	if order == nil {
		order = Sequence(max(in.Clients, in.Candidates))
	}
	scratch := make([]float64, machine.Team.Size()*(side+1)*side)
	runs := team.Parts(in.Clients, run)
	var done atomic.Int64
	err := machine.Team.Try(team.Parts(in.Candidates, side)*runs, func(worker, task int) error {
		first, last := team.Part(in.Candidates, side, task/runs)
		from, to := team.Part(in.Clients, run, task%runs)
		if in.Symmetric {
			to = min(to, last) // later clients meet these candidates with the roles exchanged
		}
		space := scratch[worker*(side+1)*side:]
		for ; from < to; from += side {
			clients, candidates := order[from:min(from+side, to)], order[first:last]
			pairs, err := in.useBlock(machine, worker, clients, candidates, in.Symmetric && from < first, space, use)
			if err != nil {
				return err
			}
			if sum := done.Add(int64(pairs)); worker == 0 && in.Work.Block > 0 {
				machine.ReportPass(float64(sum) / float64(in.Clients) / float64(in.Candidates))
			}
		}
		return nil
	})
	if in.Work.Block > 0 {
		machine.ReportPass(1)
	}
	if _, bad := errors.AsType[*BadValue](err); bad {
		if first := in.FirstBad(); first != nil {
			return first
		}
	}
	return err
}

// dearWork is the Work.Block from which a pair counts as dear.
const dearWork = 200

// blockShape returns the side of a block, and the number of clients in one task. Dear pairs
// get small blocks, which stop sooner and waste less on the diagonal.
func (in *Input) blockShape() (side, run int) {
	const dearSide = 16
	if in.Work.Block > dearWork {
		return dearSide, 4 * dearSide
	}
	return TileLines, 16 * TileLines
}

// BlockShape returns how many clients and candidates one call of Block should have, where the
// caller is free to choose. The clients are at most kernels.Run.
func (in *Input) BlockShape() (clients, candidates int) {
	const work, fewest = 2e7, 16 // nanoseconds for a block, so that a solve can stop soon
	pairs := int(work / max(1, in.Work.Block))
	clients = min(kernels.Run, RoundUpTo(1+pairs/TileLines, fewest))
	return clients, min(TileLines, max(1, pairs/clients))
}

// useBlock measures a block and hands on its columns, and its rows too if it is mirrored. It counts those pairs.
func (in *Input) useBlock(machine Machine, worker int, clients, candidates []int32, mirrored bool, space []float64, use columnUser) (pairs int, err error) {
	values := space[:len(clients)*len(candidates)]
	_, height := in.BlockShape()
	for first := 0; first < len(candidates); first += height {
		if machine.Team.Stopped() { // a pair may be slow
			return 0, team.ErrStopped
		}
		last := min(first+height, len(candidates))
		in.Block(machine.Kernels, clients, candidates[first:last], values[first*len(clients):last*len(clients)])
	}
	if in.Source == nil {
		if err := CheckBlock(clients, candidates, values); err != nil {
			return 0, err
		}
	}
	if mirrored {
		row := space[len(values):][:len(candidates)]
		for at, client := range clients {
			for line := range row {
				row[line] = values[line*len(clients)+at]
			}
			if err := use(worker, client, candidates, row); err != nil {
				return 0, err
			}
		}
		pairs = len(values)
	}
	for line, candidate := range candidates {
		if err := use(worker, candidate, clients, values[line*len(clients):][:len(clients)]); err != nil {
			return 0, err
		}
	}
	return pairs + len(values), nil
}

// CheckBlock returns a *BadValue if a block holds a value that is no distance.
func CheckBlock(clients, candidates []int32, values []float64) error {
	at := slices.IndexFunc(values, func(value float64) bool { return !(value >= 0) })
	if at < 0 {
		return nil
	}
	return &BadValue{int(clients[at%len(clients)]), int(candidates[at/len(clients)]), values[at]}
}
