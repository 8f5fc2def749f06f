package measure

import (
	"math"

	"github.com/dualfit/dualfit/internal/check"
)

// Rows are clients and candidates that are no plain points. Nil candidates are the clients.
type Rows struct {
	Clients, Candidates [][]float64
	// ForRounding is as in [Space].
	ForRounding bool
}

// distances describes the values of a function of two rows, which is off by at most a share.
func (r Rows) distances(share float64, pair func(a, b []float64) float64) check.Distances {
	d := check.Distances{Symmetric: r.Candidates == nil}
	if d.Symmetric {
		r.Candidates = r.Clients
	}
	if !r.ForRounding {
		d.RelativeError = share
	}
	d.Clients = len(r.Clients)
	d.Candidates = len(r.Candidates)
	d.Value = func(client, candidate int) float64 { return pair(r.Clients[client], r.Candidates[candidate]) }
	return d
}

// Gower gives the mean, over the columns where neither row has NaN, of the gap over the column's
// range. In a column whose range is 0, any gap counts as 1. With no such column it gives +Inf.
func Gower(r Rows, ranges []float64) check.Distances {
	return r.distances(relativeError, func(a, b []float64) float64 {
		shared := len(ranges)
		total := sum(len(ranges), r.ForRounding, func(column int) float64 {
			x, y := a[column], b[column]
			switch {
			case math.IsNaN(x) || math.IsNaN(y):
				shared--
				return 0
			case x == y:
				return 0
			case ranges[column] == 0:
				return 1
			}
			return math.Abs(x-y) / ranges[column]
		})
		if shared == 0 {
			return math.Inf(1)
		}
		return total / float64(shared)
	})
}
