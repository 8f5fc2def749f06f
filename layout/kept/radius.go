package kept

import (
	"math"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
)

// The time that a kept pair takes, in the nanoseconds of layout.Work.
const keepingWork, readingWork = 25, 2

// A sample is the costs between some evenly spaced clients and candidates, a candidate after another.
type sample struct {
	clients, candidates []int32
	costs               []float32
}

// spaced returns count evenly spaced numbers below all, each at an offset from 0 to 1 within its step.
func spaced(all, count int, offset float64) []int32 {
	some := make([]int32, min(all, count))
	for at := range some {
		some[at] = int32((float64(at) + offset) * float64(all) / float64(len(some)))
	}
	return some
}

// takeSample measures under a hundredth of the pairs. Its offsets differ, so that none is of a point and itself.
func (v *view) takeSample() (*sample, error) {
	count := func(all int) int { return max(32, min(all/16, 512)) }
	s := &sample{clients: spaced(v.in.Clients, count(v.in.Clients), 0.25), candidates: spaced(v.in.Candidates, count(v.in.Candidates), 0.75)}
	s.costs = make([]float32, len(s.clients)*len(s.candidates))
	return s, v.Team.Try(team.Parts(len(s.candidates), groupSize), func(worker, task int) error {
		first, last := team.Part(len(s.candidates), groupSize, task)
		return v.measure(worker, s.clients, s.candidates[first:last], func(line, from int, cells []uint32) {
			for at, cell := range cells {
				s.costs[(first+line)*len(s.clients)+from+at] = math.Float32frombits(cell)
			}
		})
	})
}

// shareBelow estimates the share of the pairs that would be kept for some radii.
func (v *view) shareBelow(radiusOf func(client int32) float32) float64 {
	s := v.sample
	radius := make([]float32, len(s.clients))
	for at, j := range s.clients {
		radius[at] = radiusOf(j)
	}
	count := 0
	for line, i := range s.candidates {
		var own float32
		if v.in.Symmetric {
			own = radiusOf(i)
		}
		for at, cost := range s.costs[line*len(radius):][:len(radius)] {
			count += oneIf(cost < radius[at]) | oneIf(cost < own)
		}
	}
	return float64(count) / float64(len(s.costs))
}

// pairs returns the number of pairs in all patches.
func (v *view) pairs() float64 {
	if v.in.Symmetric {
		return float64(v.in.Clients) * float64(v.in.Candidates+v.side) / 2
	}
	return float64(v.in.Clients) * float64(v.in.Candidates)
}

// roomShare returns the share of the pairs that the limit holds, less a part for the sample's error.
func (v *view) roomShare() float64 {
	forStarts := float64(startBytes) / float64(v.side)
	return 0.88 * (float64(v.limit)/v.pairs() - forStarts) / pairBytes
}

// cover raises the radii to what is needed and a margin beyond, unless they are that high already, or
// keeping would not pay. Unless inPart is set, it also does nothing if some patches would not fit.
func (v *view) cover(needed []float32, inPart bool) (err error) {
	if len(v.beyondKept(v.all[:v.in.Clients], needed)) == 0 {
		return nil
	}
	if v.sample == nil {
		if v.sample, err = v.takeSample(); err != nil {
			v.sample = nil
			return err
		}
	}
	least := v.shareBelow(func(j int32) float32 { return needed[j] })
	if least*keepingWork > 4*v.in.Work.Block || !inPart && least > v.roomShare() {
		return nil
	}
	return v.renew(v.planRadii(needed, least))
}

// planRadii returns radii of at least what is needed. Those that must grow get the widest margin
// that fits and is worth its time. The others stay, unless that would leave too little room. A margin
// is a share of the radius and of a typical one, since low levels move as much as high ones do.
func (v *view) planRadii(needed []float32, least float64) []float32 {
	const leastMargin = 0.05
	margins := make([]float32, 100)
	for at := range margins {
		margins[at] = float32(at*at) / 2000
	}
	worthwhile := float64(1.5*least) + float64(0.25*v.in.Work.Block/keepingWork)
	share := min(v.roomShare(), worthwhile)

	var margin float32
	trims := false
	// Rows for a third of the clients take nearly as long as a whole pass, which renews every margin.
	anew := 3*len(v.beyondKept(v.all[:v.in.Clients], needed)) > len(needed)
	typical := spacedMedian(needed)
	radiusOf := func(j int32) float32 {
		scale := min(needed[j]+typical, math.MaxFloat32) // no margin times +Inf would be NaN, which keeps nothing
		switch wide := needed[j] + float32(margin*scale); {
		case anew || needed[j] > v.radius[j]:
			return wide
		case trims:
			return min(wide, v.radius[j])
		}
		return v.radius[j]
	}
	widest := func() float32 {
		tooWide := sort.Search(len(margins), func(at int) bool {
			margin = margins[at]
			return v.shareBelow(radiusOf) > share
		})
		return margins[max(0, tooWide-1)]
	}
	if margin = widest(); margin < leastMargin {
		trims = true
		margin = widest()
	}
	radius := make([]float32, len(needed))
	for j := range radius {
		radius[j] = radiusOf(int32(j))
	}
	return radius
}

// spacedMedian returns the median of a sample.
func spacedMedian(values []float32) float32 {
	some := pick.At(values, spaced(len(values), 101, 0.5))
	slices.Sort(some)
	return some[len(some)/2]
}

// renew takes every patch to new radii.
func (v *view) renew(radius []float32) error {
	across := v.clientBands()
	var done atomic.Int64
	err := v.Team.Try(len(v.patches)*across, func(worker, task int) error {
		if rowBand, columnBand := task/across, task%across; columnBand < len(v.patches[rowBand]) {
			if cells := done.Add(int64(v.side * v.side)); worker == 0 {
				v.ReportPass(min(1, float64(cells)/v.pairs()))
			}
			return v.renewPatch(worker, rowBand, columnBand, radius)
		}
		return nil
	})
	if err != nil { // some patches have the old radii, and some the new
		for j := range radius {
			radius[j] = min(radius[j], v.radius[j])
		}
	}
	v.radius = radius
	v.renewed = true
	return err
}
