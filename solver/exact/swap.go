package exact

// A swapper improves a set of a subproblem's free candidates, by swaps and, with opening costs,
// by adding and dropping.
type swapper struct {
	sub *subproblem
	// centers are positions among the free candidates.
	centers []int32
	isOpen  []bool
	// Each client has its two lowest costs, and the place in centers of its nearest. The place
	// past the last stands for its ceiling.
	nearest, second []float32
	owner           []int32
	// loss is what closing each centre would cost, and cheapest the place of the least.
	loss     []float32
	cheapest int32
	relief   []float32
}

// improve returns centres that no single move improves, as far as the subproblem tells.
func (w *swapper) improve(s *subproblem, centers []int32, stopped func() bool) []int32 {
	const mostPasses = 10
	w.sub = s
	w.centers = append(w.centers[:0], centers...)
	w.serve()
	idle := 0
	for turn := 0; idle < len(s.free) && turn < mostPasses*len(s.free); turn++ {
		idle++
		if !w.move(int32(turn % len(s.free))) {
			continue
		}
		if stopped() {
			break
		}
		w.serve()
		idle = 0
	}
	return w.centers
}

// serve works out everything else from centers.
func (w *swapper) serve() {
	s := w.sub
	w.nearest = append(w.nearest[:0], s.high...)
	w.second = append(w.second[:0], s.high...)
	w.owner = resized(w.owner, len(s.high))
	for j := range w.owner {
		w.owner[j] = int32(len(w.centers))
	}
	w.isOpen = resized(w.isOpen, len(s.free))
	clear(w.isOpen)
	w.loss = resized(w.loss, len(w.centers)+1)
	w.relief = resized(w.relief, len(w.centers)+1)
	clear(w.relief)
	for place, i := range w.centers {
		w.isOpen[i] = true
		w.loss[place] = -s.opening[i]
		for e, j := range s.lists[i].Clients {
			cost := s.lists[i].Costs[e]
			if cost < w.nearest[j] {
				w.second[j] = w.nearest[j]
				w.nearest[j] = cost
				w.owner[j] = int32(place)
			} else if cost < w.second[j] {
				w.second[j] = cost
			}
		}
	}
	for j, place := range w.owner {
		w.loss[place] += w.second[j] - w.nearest[j]
	}
	w.cheapest = 0
	for place := range w.centers {
		if w.loss[place] < w.loss[w.cheapest] {
			w.cheapest = int32(place)
		}
	}
}

// move makes the best move that opens a candidate, or drops a centre, if that saves anything.
func (w *swapper) move(candidate int32) bool {
	const noise = 1e-5 // of the sums, as a share
	s := w.sub
	count := int32(len(w.centers))
	if s.priced && count > 0 && w.loss[w.cheapest] < 0 {
		w.centers[w.cheapest] = w.centers[count-1]
		w.centers = w.centers[:count-1]
		return true
	}
	if w.isOpen[candidate] {
		return false
	}
	list := s.lists[candidate]
	var gain float32
	for e, j := range list.Clients {
		cost := list.Costs[e]
		if cost < w.nearest[j] {
			gain += w.nearest[j] - cost
			cost = w.nearest[j]
		}
		if cost < w.second[j] {
			w.relief[w.owner[j]] += w.second[j] - cost
		}
	}
	closed, loss := w.cheapest, w.loss[w.cheapest]
	for _, j := range list.Clients {
		place := w.owner[j]
		if place < count && w.loss[place]-w.relief[place] < loss {
			closed = place
			loss = w.loss[place] - w.relief[place]
		}
		w.relief[place] = 0
	}
	gain = float32(gain*(1-noise)) - s.opening[candidate]
	switch {
	case s.priced && gain > 0 && (count == 0 || loss >= 0):
		w.centers = append(w.centers, candidate)
	case count > 0 && gain > loss:
		w.centers[closed] = candidate
	default:
		return false
	}
	return true
}
