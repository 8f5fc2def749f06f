package measure

import (
	"math"

	"github.com/dualfit/dualfit/internal/check"
)

// Warping gives the squares of the distances by dynamic time warping. A negative window is none.
// A value is off by one rounding for each step of its path, which can be more than 2⁻⁴⁶.
func Warping(r Rows, window int) check.Distances {
	steps := 2 * mostSteps(r.Clients)
	if r.Candidates != nil {
		steps = mostSteps(r.Clients) + mostSteps(r.Candidates)
	}
	if window < 0 || window > steps {
		window = steps
	}
	d := r.distances(float64(steps+4)*0x1p-53, func(a, b []float64) float64 {
		if len(a) > len(b) {
			return leastPath(b, a, window)
		}
		return leastPath(a, b, window)
	})
	d.Squared = true
	return d
}

func mostSteps(series [][]float64) (most int) {
	for _, one := range series {
		most = max(most, len(one))
	}
	return most
}

// leastPath returns the least sum of squared gaps over the paths of pairs (i, j) that keep
// −window ≤ j − i ≤ window + len(long) − len(short).
//
// It goes along the diagonals i + j = constant, whose cells do not wait for each other. A diagonal
// holds the cell of i at i + 1. Cells hold the bits of their sums, which order as the sums do.
func leastPath(short, long []float64, window int) float64 {
	const unreached = 0x7ff << 52 // +Inf
	n, m := len(short), len(long)
	cells := make([]uint64, 3*(n+2))
	for at := range cells {
		cells[at] = unreached
	}
	older, last, next := cells[:n+2], cells[n+2:2*(n+2)], cells[2*(n+2):]
	older[0] = 0
	for total := range n + m - 1 {
		from := max(0, total-m+1, (total-window-m+n+1)>>1)
		to := min(n, total+1, (total+window)/2+1)
		for i := from; i < to; i++ {
			gap := short[i] - long[total-i]
			next[i+1] = math.Float64bits(float64(gap*gap) + math.Float64frombits(min(older[i], last[i], last[i+1])))
		}
		next[from] = unreached
		next[to+1] = unreached
		older, last, next = last, next, older
	}
	return math.Float64frombits(last[n])
}
