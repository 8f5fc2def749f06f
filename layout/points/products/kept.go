package products

import (
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/machine/team"
)

// keptPairs hold every pair that costs less than its client's radius. While levels stay
// below the radii, pricing needs no product.
type keptPairs struct {
	radius []float32
	bands  [][]chunk // by band of candidates
	// count may pass limit during a pass, after which all pairs are dropped.
	count *atomic.Int64
	limit int64
}

// A chunk is pairs between one band of candidates and up to a band's worth of clients.
type chunk struct {
	clients []int32
	pairs   []pair
}

// A pair names its candidate within the band, and its client within the chunk's clients.
type pair struct {
	candidate, client uint16
	cost              float32
}

const (
	// pairBytes includes what the allocator adds.
	pairBytes = 9
	// chunkPairs is a chunk's own size, counted in pairs.
	chunkPairs = 12
)

func newKeptPairs(clients, candidates int, bytes float64) keptPairs {
	return keptPairs{
		radius: make([]float32, clients),
		bands:  make([][]chunk, team.Parts(candidates, bandSize)),
		count:  new(atomic.Int64),
		limit:  int64(min(bytes/pairBytes, 1<<62)),
	}
}

// admit counts a chunk's pairs, and reports whether they fit. Whether all chunks of a pass
// fit does not depend on their order.
func (k *keptPairs) admit(pairs int) bool {
	return pairs > 0 && k.count.Add(int64(pairs+chunkPairs)) <= k.limit
}

func (k *keptPairs) room() int64 { return k.limit - k.count.Load() }

func (k *keptPairs) drop() {
	clear(k.radius)
	clear(k.bands)
	k.count.Store(0)
}

// A bidder is a client's level and weight, side by side.
type bidder struct{ level, weight float32 }

// addBids adds the chunk's bids to the sums of its band.
func (c chunk) addBids(level, weight []float32, sums *[bandSize]float64) {
	if len(c.pairs) < len(c.clients) {
		for _, p := range c.pairs {
			j := c.clients[p.client]
			sums[p.candidate%bandSize] += bid(bidder{level[j], weight[j]}, p.cost)
		}
		return
	}
	var bidders [bandSize]bidder
	for at, j := range c.clients {
		bidders[at] = bidder{level[j], weight[j]}
	}
	for _, p := range c.pairs {
		sums[p.candidate%bandSize] += bid(bidders[p.client%bandSize], p.cost)
	}
}

// price sets each candidate's sum to its bids among the kept pairs.
func (k *keptPairs) price(workers *team.Team, level, weight []float32, sums []float64) error {
	return workers.Try(len(k.bands), func(_, band int) error {
		var bandSums [bandSize]float64
		for _, c := range k.bands[band] {
			c.addBids(level, weight, &bandSums)
		}
		copy(sums[band*bandSize:], bandSums[:])
		return nil
	})
}
