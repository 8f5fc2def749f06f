package layout

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// An input that is neither stored nor borrowed is evaluated whenever it is read. Its
// results are those that its tiles would give, bit for bit.

// evaluate fills cells from a line's values at the given places. If places is nil, it
// takes consecutive values, starting at from.
func (v *view) evaluate(worker, line, from int, places []int32, cells []uint32) {
	s := &v.scratch[worker]
	s.line[0] = int32(line)
	for done := 0; done < len(cells); done += len(s.values) {
		values := s.values[:min(len(s.values), len(cells)-done)]
		some := s.places[:len(values)]
		if places != nil {
			some = places[done:][:len(values)]
		} else {
			for at := range some {
				some[at] = int32(from + done + at)
			}
		}
		if v.byClient {
			v.unchecked.Block(v.Kernels, s.line[:], some, values)
		} else {
			v.unchecked.Block(v.Kernels, some, s.line[:], values)
		}
		for at := range values {
			if values[at] < 0 {
				values[at] = math.NaN() // rounding or squaring could hide a negative value from checkCells
			}
			if !s.fractional && !v.checked {
				s.fractional = !isInt32(v.how.Apply(values[at]))
			}
		}
		v.how.Encode(v.Kernels, values, cells[done:])
	}
}

// interrupted reports whether to give up within a task, as a caller's function may be slow.
func (v *view) interrupted() bool { return v.cells == nil && v.Team.Stopped() }

// Whole reports whether the cells are integers. For evaluated cells, that is known only
// after the first full pass.
func (v *view) Whole() bool {
	if v.form.Int || v.cells != nil {
		return v.form.Int
	}
	return v.checked && v.exponent == 0 && !slices.ContainsFunc(v.scratch, func(s scratch) bool { return s.fractional })
}

// priceAsTiles is Price in the order of byCandidate's sums. It reads a run of clients at a time.
func (v *byClient) priceAsTiles(level, weight []float32, sums []float64) (err error) {
	const width = 512
	clear(sums)
	for first := 0; first < v.lines && err == nil; first += kernels.Run {
		err = v.Team.Try(team.Parts(v.length, width), func(worker, stripe int) error {
			from, to := team.Part(v.length, width, stripe)
			lanes := v.scratchFor(worker, kernels.Lanes*width).costs[:kernels.Lanes*width]
			clear(lanes)
			for j := first; j < min(first+kernels.Run, v.lines); j++ {
				if v.interrupted() {
					return team.ErrStopped
				}
				cells, _ := v.read(worker, j, 0, 1, from, to)
				top := v.Kernels.BidsAcross(cells, 0, v.form, level[j:j+1], weight[j:j+1], lanes[j%kernels.Lanes*width:][:to-from])
				if err := v.checkCells(top, cells); err != nil {
					return err
				}
			}
			// Add the lanes by halves, as the kernels do.
			for half := len(lanes) / 2; half >= width; half /= 2 {
				for at, sum := range lanes[half : 2*half] {
					lanes[at] += sum
				}
			}
			for at, sum := range lanes[:to-from] {
				sums[from+at] += float64(sum)
			}
			return nil
		})
		v.ReportPass(min(1, float64(first+kernels.Run)/float64(v.lines)))
	}
	return v.endPass(err, true)
}
