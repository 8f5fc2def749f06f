package measure

import (
	"math"

	"github.com/dualfit/dualfit/internal/check"
)

// Warping gives the squares of the distances by dynamic time warping. A negative window is none.
// A series holds one step after another, with a number for each channel.
// A value is off by one rounding for each step of its path, which can be more than 2⁻⁴⁶.
func Warping(r Rows, channels, window int) check.Distances {
	steps := 2 * mostNumbers(r.Clients)
	if r.Candidates != nil {
		steps = mostNumbers(r.Clients) + mostNumbers(r.Candidates)
	}
	steps /= channels
	if window < 0 || window > steps {
		window = steps
	}
	d := r.distances(float64(steps+channels+3)*0x1p-53, func(a, b []float64) float64 {
		if len(a) > len(b) {
			return leastPath(b, a, channels, window)
		}
		return leastPath(a, b, channels, window)
	})
	d.Squared = true
	return d
}

func mostNumbers(series [][]float64) (most int) {
	for _, one := range series {
		most = max(most, len(one))
	}
	return most
}

// leastPath returns the least sum of squared gaps over the paths of pairs (i, j) that keep
// −window ≤ j − i ≤ window + m − n, for series of n and m steps.
//
// It goes along the diagonals i + j = constant, whose cells do not wait for each other. A diagonal
// holds the cell of i at i + 1. Cells hold the bits of their sums, which order as the sums do.
func leastPath(short, long []float64, channels, window int) float64 {
	const unreached = 0x7ff << 52 // +Inf
	n, m := len(short)/channels, len(long)/channels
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
			x, y := i*channels, (total-i)*channels
			gap := short[x] - long[y]
			squares := float64(gap * gap)
			for channel := 1; channel < channels; channel++ {
				gap = short[x+channel] - long[y+channel]
				squares += float64(gap * gap)
			}
			next[i+1] = math.Float64bits(squares + math.Float64frombits(min(older[i], last[i], last[i+1])))
		}
		next[from] = unreached
		next[to+1] = unreached
		older, last, next = last, next, older
	}
	return math.Float64frombits(last[n])
}
