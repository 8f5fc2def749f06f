// Package certificate checks the claim that a problem has no answer. It rules out every answer that
// package check would accept, tolerances included. docs/proof.md has the arguments.
package certificate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/tree"
)

// A Certificate is what is offered as proof. The fields mean what those of dualfit.Certificate do.
type Certificate struct {
	Kind   string
	Levels []float64
	Tree   []byte
}

// Check returns a [*check.ClaimError] unless the certificate proves that the problem has no answer.
// It can also fail as [check.Verify] can.
func Check(ctx context.Context, p *check.Problem, settings check.Settings, c Certificate) error {
	if fixed := p.DistinctFixed(); len(fixed) > 0 && (fixed[0] < 0 || fixed[len(fixed)-1] >= p.Candidates || p.K > 0 && len(fixed) > p.K) {
		return &check.ClaimError{Claim: "fixed", Reason: "expected candidates, and at most k of them"}
	}
	switch c.Kind {
	case "counts":
		return checkCounts(p, newAmounts(p))
	case "levels":
		return checkLevels(ctx, p, settings, c.Levels)
	case "tree":
		return checkTree(ctx, p, settings, c.Tree)
	case "search":
		return checkSearch(ctx, p, settings, newAmounts(p))
	}
	return refuse(fmt.Sprintf("found the kind %.40q, expected counts, levels, tree or search", c.Kind))
}

func refuse(reason string) error { return &check.ClaimError{Claim: "certificate", Reason: reason} }

// counts reports whether a client must be within reach of its centre, or else be an outlier.
func counts(p *check.Problem, client int) bool {
	return p.Weight(client) > 0 || p.OnLoads() && p.Demand(client) > 0
}

// checkLevels bounds the problem in which every answer costs nothing. If the bound is positive, there is none.
func checkLevels(ctx context.Context, p *check.Problem, settings check.Settings, levels []float64) error {
	if len(levels) != p.Clients || slices.ContainsFunc(levels, func(level float64) bool { return !(math.Abs(level) <= math.MaxFloat64) }) {
		return refuse(fmt.Sprintf("expected a finite level for each of %d clients", p.Clients))
	}
	a := newAmounts(p)
	free := &check.Problem{K: p.K, Fixed: p.Fixed, Limits: check.Limits{Outliers: p.Outliers}}
	var clients []int
	var dual []float64
	for client, level := range levels {
		if counts(p, client) && (level > 0 || len(p.MinLoads) > 0) { // any other only weakens the bound
			clients = append(clients, client)
			dual = append(dual, level)
			free.Demands = append(free.Demands, a.demand[client])
		}
	}
	free.Distances = p.Flat(clients)
	if p.OnLoads() {
		free.Capacities, free.MinLoads = a.most, a.least
		reach := free.Value
		free.Symmetric = false
		free.Value = func(at, candidate int) float64 {
			if free.Demands[at] > a.most[candidate] { // a client is never split
				return math.Inf(1)
			}
			return reach(at, candidate)
		}
	}
	bound, err := check.ProvenBound(ctx, free, settings, dual)
	if err == nil && !(bound > 0) {
		return refuse("its levels add up to no more than the centres can collect")
	}
	return err
}

// checkTree bounds the number of centres that reach everyone. Limits on loads can only raise it.
func checkTree(ctx context.Context, p *check.Problem, settings check.Settings, records []byte) error {
	if p.K == 0 || p.Outliers > 0 {
		return refuse("a tree speaks of k centres that serve everyone")
	}
	fewest := &check.Problem{OpeningCosts: []float64{1}, Fixed: p.Fixed}
	var clients []int
	for client := range p.Clients {
		clients = append(clients, client)
		fewest.Weights = append(fewest.Weights, math.Ceil(min(p.Weight(client), 1)))
	}
	fewest.Distances = p.Flat(clients)
	summary, err := tree.Check(ctx, fewest, settings, bytes.NewReader(records))
	if fault, ok := errors.AsType[*check.ClaimError](err); ok {
		return refuse("in its tree, " + fault.Reason)
	}
	if err == nil && !(summary.Bound > float64(p.K)) {
		return refuse(fmt.Sprintf("its tree shows only that %v centres are needed, and k is %d", summary.Bound, p.K))
	}
	return err
}
