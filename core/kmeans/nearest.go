package kmeans

import (
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/points/products"
)

// A rank is one of a point's nearest centres, and at most their squared distance.
type rank = products.Rank

// eachNearest shows every point its count nearest centres, in rising order. Workers call use at
// once, and perhaps twice for a point. Where points are packed, the count must be at most
// kernels.Ranks or else that of all centres, and near ties may be in any order. Otherwise
// the floors are exact, and the lowest centre wins a tie. Factors are for products.Packed.EachRanked.
func (s *space) eachNearest(centers []float64, factors []float32, count int, use func(worker, j int, ranks []rank)) {
	switch {
	case s.packed == nil:
		s.nearestByIndex(centers, count, use)
	case count > kernels.Ranks:
		s.measureAll(centers, use)
	default:
		s.finish(func(machine layout.Machine) error {
			toCenters, err := s.packed.WithCandidates(machine, &metric.Vectors{Dims: s.Dims, Doubles: centers})
			if err != nil {
				return err
			}
			return toCenters.EachRanked(machine, factors, func(worker int, j int32, ranks []rank) { use(worker, int(j), ranks[:count]) })
		})
	}
}

func (s *space) measureAll(centers []float64, use func(worker, j int, ranks []rank)) {
	s.eachChunk(func(worker, _, from, to int) {
		ranks := make([]rank, len(centers)/s.Dims)
		for j := from; j < to; j++ {
			point := s.point(worker, j)
			clearRanks(ranks)
			for i := range ranks {
				insertRank(ranks, int32(i), s.square(point, centers[i*s.Dims:][:s.Dims]))
			}
			use(worker, j, ranks)
		}
	})
}

func (s *space) nearestByIndex(centers []float64, count int, use func(worker, j int, ranks []rank)) {
	index := newCenterIndex(s.machine.Kernels, table{centers, s.Dims})
	batches := make([][]nearQuery, s.machine.Team.Size())
	s.eachChunk(func(worker, _, j, to int) {
		if batches[worker] == nil {
			batches[worker] = index.newQueries(s.Dims, count)
		}
		for j < to {
			batch := batches[worker][:min(queriesPerBatch, to-j)]
			for at := range batch {
				copy(batch[at].point, s.point(worker, j+at))
			}
			index.answer(batch)
			for at := range batch {
				use(worker, j+at, batch[at].ranks)
			}
			j += len(batch)
		}
	})
}

// A table is places in float64, one after another.
type table struct {
	coordinates []float64
	dims        int
}

func (t table) count() int { return len(t.coordinates) / t.dims }

func (t table) row(i int32) []float64 { return t.coordinates[int(i)*t.dims:][:t.dims] }
