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
					row[at] = float64(inOne)
					if jaccard {
						row[at] = shareInOne(inOne, both)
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
	const mostOnesPerWord, mostWords = 16, 1024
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
	tables := sync.Pool{New: func() any { return new(make([]laneBytes, 64*s.Candidates.Width)) }}
	return func(clients, candidates []int, use func(position int, shared []int)) {
		pooled := tables.Get().(*[]laneBytes)
		defer tables.Put(pooled)
		table, shared, places := *pooled, make([]int, byteLanes), []int(nil)
		clear(table)
		for lane, candidate := range candidates {
			places = appendPlaces(places[:0], s.Candidates.row(candidate))
			for _, place := range places {
				table[place][lane/8] |= 1 << (lane % 8 * 8)
			}
		}
		for position, client := range clients {
			clear(shared)
			places = appendPlaces(places[:0], s.Clients.row(client))
			for some := range slices.Chunk(places, 255) { // no byte overflows
				addLanes(table, some, (*[byteLanes]int)(shared))
			}
			use(position, shared)
		}
	}
}

// appendPlaces appends the places of the bits that are set.
func appendPlaces(places []int, point []uint64) []int {
	for at, word := range point {
		for ; word != 0; word &= word - 1 {
			places = append(places, 64*at+bits.TrailingZeros64(word))
		}
	}
	return places
}

// addLanes adds the bytes at some places to the counts. Eight sums at a time stay in registers.
func addLanes(table []laneBytes, places []int, counts *[byteLanes]int) {
	for first := 0; first < len(laneBytes{}); first += 8 {
		var a, b, c, d, e, f, g, h uint64
		for _, place := range places {
			words := (*[8]uint64)(table[place][first:])
			a, b, c, d = a+words[0], b+words[1], c+words[2], d+words[3]
			e, f, g, h = e+words[4], f+words[5], g+words[6], h+words[7]
		}
		for at, sums := range [...]uint64{a, b, c, d, e, f, g, h} {
			eight := (*[8]int)(counts[8*(first+at):])
			for lane := range eight {
				eight[lane] += int(sums & 0xff)
				sums >>= 8
			}
		}
	}
}
