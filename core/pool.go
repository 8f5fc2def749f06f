package core

import (
	"math/rand/v2"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// A Pool is a set of candidates in the order in which they joined.
type Pool struct {
	Members []int32
	places  []int32 // a candidate's place in Members plus 1, or 0
}

// NewPool returns an empty pool for some number of candidates.
func NewPool(candidates int) *Pool { return TemporaryPool(nil, candidates) }

// TemporaryPool is NewPool for a pool that does not outlast the team, though its Members may.
func TemporaryPool(workers *team.Team, candidates int) *Pool {
	return &Pool{places: layout.Temporary[int32](workers, candidates)}
}

// Candidates returns the number of candidates, members or not.
func (p *Pool) Candidates() int { return len(p.places) }

// Has reports whether a candidate is a member.
func (p *Pool) Has(candidate int32) bool { return p.places[candidate] != 0 }

// Add adds the candidates that are not members yet.
func (p *Pool) Add(candidates ...int32) {
	for _, i := range candidates {
		if !p.Has(i) {
			p.Members = append(p.Members, i)
			p.places[i] = int32(len(p.Members))
		}
	}
}

// Place returns where a member stands in Members.
func (p *Pool) Place(member int32) int32 { return p.places[member] - 1 }

// Places returns where those of the candidates that are members stand in Members.
func (p *Pool) Places(candidates []int32) []int32 {
	places := make([]int32, 0, len(candidates))
	for _, i := range candidates {
		if p.Has(i) {
			places = append(places, p.Place(i))
		}
	}
	return places
}

// Cut keeps the first size members.
func (p *Pool) Cut(size int) {
	for _, i := range p.Members[size:] {
		p.places[i] = 0
	}
	p.Members = p.Members[:size]
}

// Complete reports whether every candidate is a member.
func (p *Pool) Complete() bool { return len(p.Members) == len(p.places) }

// Fill adds candidates at random until there are size members, or all.
func (p *Pool) Fill(size int, random *rand.Rand) {
	count := len(p.places)
	for size < count && len(p.Members) < size && 2*len(p.Members) < count {
		p.Add(int32(random.IntN(count)))
	}
	for i := int32(0); len(p.Members) < min(size, count); i++ {
		p.Add(i)
	}
}
