package measure

import (
	"math/bits"
	"slices"
	"sync"
)

// floors returns [check.Distances.Floors] for Jaccard's or Hamming's distance. They are the very
// values, but many at once take far less time.
func (s BitSpace) floors(jaccard bool) func(clients, candidates []int, floors []float64) {
	clientOnes, candidateOnes := s.Clients.ones(), s.Candidates.ones()
	shareWith := s.byWords
	if s.hasFewOnes(clientOnes) {
		shareWith = s.byLanes()
	}
	return func(clients, candidates []int, floors []float64) {
		for first := 0; first < len(candidates); first += byteLanes {
			some := candidates[first:min(first+byteLanes, len(candidates))]
			shareWith(clients, some, func(position int, shared []int) {
				row, ones := floors[position*len(candidates)+first:][:len(some)], clientOnes[clients[position]]
				for at, candidate := range some {
					both := ones + candidateOnes[candidate]
					inOne := both - 2*shared[at]
					if jaccard {
						row[at] = shareInOne(inOne, both)
					} else {
						row[at] = float64(inOne)
					}
				}
			})
		}
	}
}

// byteLanes is the most candidates whose shared bits are counted at once.
const byteLanes = 128

// byWords tells use, for each client in turn, how many bits it shares with each candidate.
func (s BitSpace) byWords(clients, candidates []int, use func(position int, shared []int)) {
	shared := make([]int, byteLanes+1)
	for position, client := range clients {
		for at := 0; at < len(candidates); at += 2 {
			next := candidates[min(at+1, len(candidates)-1)]
			shared[at], shared[at+1] = sharedWithTwo(s.Clients.row(client), s.Candidates.row(candidates[at]), s.Candidates.row(next))
		}
		use(position, shared)
	}
}

func sharedWithTwo(point, a, b []uint64) (withA, withB int) {
	a, b = a[:len(point)], b[:len(point)]
	at := 0
	for ; at+1 < len(point); at += 2 {
		x, y := point[at], point[at+1]
		withA += bits.OnesCount64(x&a[at]) + bits.OnesCount64(y&a[at+1])
		withB += bits.OnesCount64(x&b[at]) + bits.OnesCount64(y&b[at+1])
	}
	if at < len(point) {
		withA += bits.OnesCount64(point[at] & a[at])
		withB += bits.OnesCount64(point[at] & b[at])
	}
	return withA, withB
}

// hasFewOnes reports whether byLanes takes less time than byWords, and little memory.
func (s BitSpace) hasFewOnes(clientOnes []int) bool {
	const mostOnesPerWord, mostWords = 16, 1 << 16 / 64
	all := 0
	for _, ones := range clientOnes {
		all += ones
	}
	return all <= mostOnesPerWord*len(s.Clients.Words) && s.Clients.Width <= mostWords
}

// A laneBytes has a byte for each lane, eight to a word, so that one addition serves eight.
type laneBytes [byteLanes / 8]uint64

// byLanes returns a function like byWords. It gives each coordinate a byte for each candidate, which is
// that candidate's bit, and adds up those of the coordinates that a client has set.
func (s BitSpace) byLanes() func(clients, candidates []int, use func(position int, shared []int)) {
	clientPlaces := s.Clients.places()
	candidatePlaces := clientPlaces
	if s.Candidates != s.Clients {
		candidatePlaces = s.Candidates.places()
	}
	tables := sync.Pool{New: func() any { return new(make([]laneBytes, 64*s.Candidates.Width)) }}
	return func(clients, candidates []int, use func(position int, shared []int)) {
		pooled := tables.Get().(*[]laneBytes)
		defer tables.Put(pooled)
		table, shared := *pooled, make([]int, byteLanes)
		flip := func() { // a second time leaves the table empty again
			for lane, candidate := range candidates {
				for _, place := range candidatePlaces[candidate] {
					table[place][uint(lane)/8] ^= 1 << (uint(lane) % 8 * 8)
				}
			}
		}
		flip()
		for position, client := range clients {
			clear(shared)
			for some := range slices.Chunk(clientPlaces[client], 255) { // no byte overflows
				addLanes(table, some, (*[byteLanes]int)(shared))
			}
			use(position, shared)
		}
		flip()
	}
}

// places returns, for each point, the places of the bits that are set.
func (b *Bits) places() [][]uint16 {
	all := make([][]uint16, b.count())
	for point, ones := range b.ones() {
		all[point] = make([]uint16, 0, ones)
		for at, word := range b.row(point) {
			for ; word != 0; word &= word - 1 {
				all[point] = append(all[point], uint16(64*at+bits.TrailingZeros64(word)))
			}
		}
	}
	return all
}

// addLanes adds the bytes at some places to the counts. Eight sums at a time stay in registers.
func addLanes(table []laneBytes, places []uint16, counts *[byteLanes]int) {
	for first := 0; first < len(laneBytes{}); first += 8 {
		var a, b, c, d, e, f, g, h uint64
		for _, place := range places {
			words := (*[8]uint64)(table[place][first:])
			a, b, c, d = a+words[0], b+words[1], c+words[2], d+words[3]
			e, f, g, h = e+words[4], f+words[5], g+words[6], h+words[7]
		}
		for at, sums := range [...]uint64{a, b, c, d, e, f, g, h} {
			eight := (*[8]int)(counts[8*(first+at):])
			eight[0] += int(uint8(sums))
			eight[1] += int(uint8(sums >> 8))
			eight[2] += int(uint8(sums >> 16))
			eight[3] += int(uint8(sums >> 24))
			eight[4] += int(uint8(sums >> 32))
			eight[5] += int(uint8(sums >> 40))
			eight[6] += int(uint8(sums >> 48))
			eight[7] += int(uint8(sums >> 56))
		}
	}
}
