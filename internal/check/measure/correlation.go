package measure

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
)

// Correlation gives 1 − Pearson's r, which is the cosine distance between the centred points.
// Centring rounds them, by more than any share of a tiny distance, so the values are lowered by that.
func Correlation(s Space) check.Distances {
	s.Clients, s.Candidates = both(s, centered)
	d := Cosine(s)
	if between := d.Value; !s.ForRounding {
		d.Value = func(client, candidate int) float64 {
			distance := between(client, candidate)
			return max(0, distance-0x1p-50*math.Sqrt(2*distance)-0x1p-100)
		}
	}
	d.Slack = func(float64) float64 { return 2 * cosineSlack }
	d.IsWhole = func(_, _ int) bool { return false }
	return d
}

func centered(p *Points) *Points {
	wide := &Points{Dims: p.Dims, Doubles: make([]float64, p.count()*p.Dims)}
	for at := range p.count() {
		p.read(at, wide.double(at))
	}
	wide = inSafeRange(wide)
	for point := range slices.Chunk(wide.Doubles, p.Dims) {
		// The first mean is off by a share of the offset, and the second by a share of what that left.
		for range 2 {
			mean := sumInHalves(0, len(point), func(d int) float64 { return point[d] }) / float64(len(point))
			for d := range point {
				point[d] -= mean
			}
		}
	}
	return wide
}
