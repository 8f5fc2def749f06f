package dualfit

import (
	"slices"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/measure"
)

// FromStrings measures strings by [EditDistance]. Nil candidates are the clients.
// Unlike with [FromFunc], [Verify] then measures them with code of its own.
func FromStrings(clients, candidates []string) (*Problem, error) {
	clients = slices.Clone(clients)
	candidates = slices.Clone(candidates)
	sites := candidates
	if candidates == nil {
		sites = clients
	}
	p, err := FromFuncAndCandidates(clients, sites, EditDistance)
	if err != nil {
		return nil, err
	}
	p.measure = func(bool) check.Distances { return measure.Edit(clients, candidates) }
	return p, nil
}
