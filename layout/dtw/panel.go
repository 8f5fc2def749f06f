package dtw

import (
	"math"
	"unsafe"

	"github.com/dualfit/dualfit/kernels/warp"
	"github.com/dualfit/dualfit/layout"
)

// A panel measures from up to [warp.Lanes] series to others. It is one worker's scratch space.
//
// warp.Lanes of different lengths have different bands, and the kernel covers them all. A lane's
// columns outside its own band then hold +Inf in place of a step, which closes their cells.
type panel struct {
	kernel   warp.Kernel
	window   int
	channels int
	series   [][]float64 // one for each lane in use
	columns  []warp.Step // for each step, one for each channel
	sums     []warp.Step
	// ragged says that the lanes' bands differ.
	ragged bool
}

var unreached = func() (step warp.Step) {
	for lane := range step {
		step[lane] = math.Inf(1)
	}
	return step
}()

// resized returns count steps of +Inf that start on a cache line, in the same memory if they fit.
func resized(steps []warp.Step, count int) []warp.Step {
	if cap(steps) < count {
		steps = unsafe.Slice((*warp.Step)(layout.Aligned[float64](count*warp.Lanes)), count)
	}
	steps = steps[:count]
	for at := range steps {
		steps[at] = unreached
	}
	return steps
}

// load puts some of the series into the lanes.
func (p *panel) load(all [][]float64, chosen []int32) {
	p.series = p.series[:0]
	p.ragged = false
	for _, index := range chosen {
		p.series = append(p.series, all[index])
		p.ragged = p.ragged || p.window >= 0 && len(all[index]) != len(p.series[0])
	}
	p.columns = resized(p.columns, longest(p.series))
	if p.ragged {
		return // each measurement brings the steps in as its bands reach them
	}
	for lane, series := range p.series {
		for column, y := range series {
			p.columns[column][lane] = y
		}
	}
}

// measure returns the value of each lane's series with another.
func (p *panel) measure(other []float64) (values warp.Step) {
	channels := p.channels
	rows, width := len(other)/channels, len(p.columns)/channels
	var bands [warp.Lanes]band
	var union band
	for lane, series := range p.series {
		bands[lane] = bandOf(p.window, rows, len(series)/channels)
		union = band{max(union.behind, bands[lane].behind), max(union.ahead, bands[lane].ahead)}
	}
	p.sums = resized(p.sums, 1+width)
	p.sums[0] = warp.Step{}
	for row := range rows {
		if p.ragged {
			p.moveBands(&bands, row)
		}
		from, to := union.span(row, width)
		p.kernel(other[row*channels:][:channels], p.columns[from*channels:to*channels], p.sums[from:to+1])
	}
	for lane, series := range p.series {
		values[lane] = p.sums[len(series)/channels][lane]
	}
	return values
}

// moveBands opens the columns that each lane's band reaches in a row, and closes the one that it has left.
func (p *panel) moveBands(bands *[warp.Lanes]band, row int) {
	if row == 0 {
		p.columns = resized(p.columns, len(p.columns))
	}
	for lane, series := range p.series {
		from, to := bands[lane].span(row, len(series)/p.channels)
		if from > 0 {
			p.columns[(from-1)*p.channels][lane] = math.Inf(1) // one channel is enough
		}
		opened := to - 1
		if row == 0 {
			opened = 0
		}
		for at := opened * p.channels; at < to*p.channels; at++ {
			p.columns[at][lane] = series[at]
		}
	}
}
