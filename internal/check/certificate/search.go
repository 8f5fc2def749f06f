package certificate

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
)

// These limits bound the checker's own work.
const mostSearched, mostSteps = 24, 20_000_000

// A search tries every way to place the clients, depth first.
type search struct {
	amounts
	k       int
	clients []int // those that count, the largest demand first
	// reaches and demandLeft go by position in clients. The second sums the demands from there on.
	reaches    [][]bool
	demandLeft []float64

	load   []float64
	isOpen []bool
	open   int
	steps  int
	ctx    context.Context
}

// checkSearch looks for an answer itself, and confirms the claim if there is none.
func checkSearch(ctx context.Context, p *check.Problem, settings check.Settings, a amounts) error {
	if max(p.Clients, p.Candidates) > mostSearched {
		return refuse(fmt.Sprintf("a search is for at most %d clients and candidates", mostSearched))
	}
	s := &search{amounts: a, k: p.K, load: make([]float64, p.Candidates), isOpen: make([]bool, p.Candidates), ctx: ctx}
	for client := range p.Clients {
		if counts(p, client) {
			s.clients = append(s.clients, client)
		}
	}
	slices.SortStableFunc(s.clients, func(x, y int) int { return cmp.Compare(a.demand[y], a.demand[x]) })
	s.reaches, s.demandLeft = make([][]bool, len(s.clients)), make([]float64, len(s.clients)+1)
	err := check.InBlocks(ctx, check.Settings{Threads: settings.Threads}, 1, func(_, _ int) error { // it catches a panic
		for at, client := range slices.Backward(s.clients) {
			s.demandLeft[at] = s.demandLeft[at+1] + a.demand[client]
			for candidate := range p.Candidates {
				s.reaches[at] = append(s.reaches[at], p.Reaches(client, candidate))
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, candidate := range p.DistinctFixed() {
		s.isOpen[candidate] = true
		s.open++
	}
	switch mayExist := s.place(0, p.Outliers); {
	case ctx.Err() != nil:
		return ctx.Err()
	case s.steps > mostSteps:
		return refuse("its search takes more steps than a checker must make")
	case mayExist:
		return refuse("a search finds an answer")
	}
	return nil
}

// place reports whether the clients from a position on can be placed. It says so too once it has to stop.
func (s *search) place(at, outliers int) bool {
	s.steps++
	if s.steps > mostSteps || s.steps%4096 == 0 && s.ctx.Err() != nil {
		return true
	}
	wanted, mayStayEmpty := 0.0, 0
	for candidate, isOpen := range s.isOpen {
		if isOpen {
			wanted += max(s.least[candidate]-s.load[candidate], 0)
		} else if s.least[candidate] == 0 {
			mayStayEmpty++
		}
	}
	if s.exceeds(wanted, s.demandLeft[at]) {
		return false
	}
	if at == len(s.clients) {
		return s.open+mayStayEmpty >= max(s.k, 1)
	}
	for candidate, reaches := range s.reaches[at] {
		if reaches && s.placeAt(candidate, at, outliers) {
			return true
		}
	}
	return outliers > 0 && s.place(at+1, outliers-1)
}

// placeAt is place with the first client at one candidate.
func (s *search) placeAt(candidate, at, outliers int) bool {
	load, wasOpen, open := s.load[candidate], s.isOpen[candidate], s.open
	demand := s.demand[s.clients[at]]
	if load+demand > s.most[candidate] || !wasOpen && s.k > 0 && open == s.k {
		return false
	}
	s.load[candidate], s.isOpen[candidate] = load+demand, true
	if !wasOpen {
		s.open++
	}
	found := s.place(at+1, outliers)
	s.load[candidate], s.isOpen[candidate], s.open = load, wasOpen, open
	return found
}
