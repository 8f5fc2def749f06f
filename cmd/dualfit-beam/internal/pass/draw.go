package pass

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/near"
)

// A Draw samples distinct points by a hash of their coordinates.
type Draw struct {
	Count int
	Seed  uint64
	// AwayFrom, if set, makes a point's chance follow its cost at the nearest of these
	// sites, so that small distant groups are drawn too.
	AwayFrom [][]float64
}

// A Ranked point comes before those of a higher rank.
type Ranked struct {
	Point
	Rank float64
}

// compare breaks ties by coordinates, and only between copies of a point by their rows.
func (a Ranked) compare(b Ranked) int {
	if a.Rank != b.Rank {
		return cmp.Compare(a.Rank, b.Rank)
	}
	return cmp.Or(slices.Compare(a.At, b.At), cmp.Compare(a.Shard, b.Shard), cmp.Compare(a.Row, b.Row))
}

// A Sample is the first Count distinct points by rank.
type Sample struct {
	Count int
	First []Ranked
}

// Points returns the sample without its ranks.
func (s *Sample) Points() (points []Point) {
	for _, ranked := range s.First {
		points = append(points, ranked.Point)
	}
	return points
}

// merge takes samples that are trimmed, and so in order.
func (s *Sample) merge(other Sample) {
	s.Count = max(s.Count, other.Count)
	a, b := s.First, other.First
	s.First = make([]Ranked, 0, min(s.Count, len(a)+len(b)))
	for len(s.First) < s.Count && len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0].compare(a[0]) < 0 {
			a, b = b, a
		}
		if last := len(s.First) - 1; last < 0 || !slices.Equal(s.First[last].At, a[0].At) {
			s.First = append(s.First, a[0])
		}
		a = a[1:]
	}
}

func (s *Sample) trim() {
	slices.SortFunc(s.First, Ranked.compare)
	s.First = slices.CompactFunc(s.First, func(a, b Ranked) bool { return slices.Equal(a.At, b.At) })
	s.First = s.First[:min(s.Count, len(s.First))]
}

func (d *Draw) start(objective dualfit.Objective, tally *Tally) func(Point) {
	var sites *near.Tree
	if len(d.AwayFrom) > 0 {
		sites = near.New(d.AwayFrom)
	}
	sample := &tally.Sample
	limit := math.MaxFloat64
	sample.Count = d.Count
	bytes := binary.LittleEndian.AppendUint64(nil, d.Seed)
	return func(point Point) {
		bytes = AppendBytes(bytes[:8], point.At)
		rank := float64(xxhash.Sum64(bytes)>>11+1) * 0x1p-200 // small, to stay finite over any cost but 0
		if sites != nil {
			rank /= Cost(objective, sites.Nearest(point.At).Square)
		}
		if rank > limit {
			return
		}
		sample.First = append(sample.First, Ranked{point.clone(), rank})
		if len(sample.First) >= 2*d.Count {
			sample.trim()
			if len(sample.First) == d.Count {
				limit = sample.First[d.Count-1].Rank
			}
		}
	}
}
