package budget

import "sync"

// A Need says how much memory a solve can use, in bytes.
type Need struct {
	// Enough lets it work well, and it can use no more than Most. Neither includes tiles.
	Enough, Most int64
	// Tiles is the size of the tiles that it may build, and Built that of those that its problem already holds.
	Tiles, Built int64
}

// A Ledger records what the running solves may take, so that each new one plans with the rest.
// Solves with the same key K use the same tiles. Its zero value is ready.
type Ledger[K comparable] struct {
	measure func() reading // replaces the system's answer in tests

	lock    sync.Mutex
	claimed int64 // by all running solves
	// free is what would be free if the running solves had allocated nothing yet.
	free  int64
	tiles map[K]*tileClaim
	ended chan struct{} // is closed when the next solve ends; nil unless some solve waits for that
}

type tileClaim struct {
	bytes  int64
	solves int
}

// Claim returns a solve's budget, and a function to call when the solve ends. The budget is three
// quarters of what the others leave. If that is not enough, Claim waits for them, or until stop is closed.
func (l *Ledger[K]) Claim(stop <-chan struct{}, key K, need Need) (budget int64, release func()) {
	stopped := false
	for {
		now := l.read()
		l.lock.Lock()
		budget = l.offer(now, key, need)
		// GOMEMLIMIT is soft, so only the system's own limits make a solve wait or fail.
		fits := max(budget, share(now.system-l.claimed)) >= need.Enough
		if fits || l.claimed == 0 || stopped {
			budget = max(budget, min(need.Enough, share(now.system)))
			release = l.record(budget, key, need)
			l.lock.Unlock()
			return budget, release
		}
		if l.ended == nil {
			l.ended = make(chan struct{})
		}
		ended := l.ended
		l.lock.Unlock()
		select {
		case <-ended:
		case <-stop:
			stopped = true
		}
	}
}

// Record is Claim for a solve whose caller chose the budget. It never waits.
func (l *Ledger[K]) Record(budget int64, key K, need Need) (release func()) {
	l.lock.Lock()
	defer l.lock.Unlock()
	return l.record(budget, key, need)
}

func (l *Ledger[K]) read() reading {
	if l.measure != nil {
		return l.measure()
	}
	return measure()
}

func (l *Ledger[K]) offer(now reading, key K, need Need) int64 {
	// The running solves have allocated between none and all of their claims. Within that range the last estimate stands.
	l.free = min(max(l.free, now.heeded), now.heeded+l.claimed)
	paidFor := need.Built
	if tiles := l.tiles[key]; tiles != nil {
		paidFor = max(paidFor, tiles.bytes)
	}
	return share(l.free-l.claimed) + paidFor
}

func (l *Ledger[K]) record(budget int64, key K, need Need) (release func()) {
	if need.Tiles == 0 || need.Tiles > budget {
		own := min(need.Most, budget)
		l.claimed += own
		return func() { l.release(own, key, nil) }
	}
	tiles := l.tiles[key]
	if tiles == nil {
		tiles = &tileClaim{bytes: max(0, need.Tiles-need.Built)}
		l.claimed += tiles.bytes
		if l.tiles == nil {
			l.tiles = map[K]*tileClaim{}
		}
		l.tiles[key] = tiles
	}
	tiles.solves++
	own := min(need.Most, budget-need.Tiles)
	l.claimed += own
	return func() { l.release(own, key, tiles) }
}

func (l *Ledger[K]) release(own int64, key K, tiles *tileClaim) {
	l.lock.Lock()
	defer l.lock.Unlock()
	l.claimed -= own
	if tiles != nil {
		tiles.solves--
		if tiles.solves == 0 {
			l.claimed -= tiles.bytes
			delete(l.tiles, key)
		}
	}
	if l.ended != nil {
		close(l.ended)
		l.ended = nil
	}
}
