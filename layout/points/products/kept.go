package products

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// keptPairs hold every pair that costs less than its client's radius. While levels stay
// below the radii, pricing needs no product.
type keptPairs struct {
	radius []float32
	// candidates are in the order of the passes, and bands hold the pairs of each band of them.
	candidates []int32
	bands      [][]chunk
	// count may pass limit during a pass, after which all pairs are dropped.
	count *atomic.Int64
	limit int64
	shelf *shelf
}

// A chunk is pairs between one band of candidates and up to a band's worth of clients.
type chunk struct {
	clients []int32
	pairs   []pair
}

// A pair has its cost above its client within the chunk's clients, and its candidate within the band.
type pair uint64

func newPair(candidate, client int, cost float32) pair {
	return pair(math.Float32bits(cost))<<32 | pair(client)<<16 | pair(candidate)
}

func (p pair) candidate() int { return int(p % bandSize) }
func (p pair) client() int    { return int(p >> 16 % bandSize) }
func (p pair) cost() float32  { return math.Float32frombits(uint32(p >> 32)) }

// A shelf cuts chunks from large slabs, since those get huge pages. Workers use it at once.
type shelf struct {
	lock sync.Mutex
	free []pair
	held int
}

// hold returns a lasting copy of pairs.
func (s *shelf) hold(pairs []pair) []pair {
	held := s.take(len(pairs))
	copy(held, pairs)
	return held
}

// take wastes at most a sixteenth at the ends of slabs, and as much in the last one.
func (s *shelf) take(count int) []pair {
	const largestSlab, parts = 1 << 22, 16
	s.lock.Lock()
	defer s.lock.Unlock()
	s.held += count
	if count > len(s.free) {
		slab := min(s.held/parts, largestSlab)
		if count > slab/parts {
			return make([]pair, count)
		}
		s.free = layout.Aligned[pair](slab)
	}
	taken := s.free[:count:count]
	s.free = s.free[count:]
	return taken
}

const (
	// pairBytes includes what the shelf wastes.
	pairBytes = 9
	// chunkPairs is a chunk's own size, counted in pairs.
	chunkPairs = 12
)

func newKeptPairs(clients int, candidates []int32, bytes float64) keptPairs {
	return keptPairs{
		radius:     make([]float32, clients),
		bands:      make([][]chunk, team.Parts(len(candidates), bandSize)),
		candidates: candidates,
		count:      new(atomic.Int64),
		shelf:      new(shelf),
		limit:      int64(min(bytes/pairBytes, 1<<62)),
	}
}

// admit counts a chunk's pairs, and reports whether they fit. Whether all chunks of a pass
// fit does not depend on their order.
func (k *keptPairs) admit(pairs int) bool {
	return pairs > 0 && k.count.Add(int64(pairs+chunkPairs)) <= k.limit
}

func (k *keptPairs) candidatesOf(band int) []int32 {
	from, to := team.Part(len(k.candidates), bandSize, band)
	return k.candidates[from:to]
}

func (k *keptPairs) room() int64 { return k.limit - k.count.Load() }

func (k *keptPairs) drop() {
	clear(k.radius)
	clear(k.bands)
	k.count.Store(0)
	k.shelf = new(shelf)
}

// A bidder is a client's level and weight, side by side.
type bidder struct{ level, weight float32 }

// addBids adds the chunk's bids to the sums of its band.
func (c chunk) addBids(level, weight []float32, sums *[bandSize]float64) {
	if len(c.pairs) < len(c.clients) {
		for _, p := range c.pairs {
			j := c.clients[p.client()]
			sums[p.candidate()] += bid(bidder{level[j], weight[j]}, p.cost())
		}
		return
	}
	var bidders [bandSize]bidder
	for at, j := range c.clients {
		bidders[at] = bidder{level[j], weight[j]}
	}
	for _, p := range c.pairs {
		sums[p.candidate()] += bid(bidders[p.client()], p.cost())
	}
}

// price sets each candidate's sum to its bids among the kept pairs.
func (k *keptPairs) price(workers *team.Team, level, weight []float32, sums []float64) error {
	return workers.Try(len(k.bands), func(_, band int) error {
		var bandSums [bandSize]float64
		for _, c := range k.bands[band] {
			c.addBids(level, weight, &bandSums)
		}
		for at, i := range k.candidatesOf(band) {
			sums[i] = bandSums[at]
		}
		return nil
	})
}
