// Package noanswer proves that a task has no answer. It only proposes: each proof is a
// certificate, and no claim is made until the checker has confirmed it. docs/proof.md has the arguments.
//
// It is an implementation detail of package dualfit and may change.
package noanswer

import (
	"github.com/dualfit/dualfit/layout/points/products"
	"github.com/dualfit/dualfit/solver/model"
)

// An Error says why a solve has no answer.
type Error struct {
	// Client is the first client that the reason names, or −1.
	Client int
	Reason string
	// Certificate is nil if no answer was found, though one may exist.
	Certificate *Certificate
}

func (e *Error) Error() string { return e.Reason }

// A Certificate is what the checker needs to confirm that there is no answer.
type Certificate struct {
	Kind   string
	Levels []float64 // per client
	Tree   []byte
}

// The kinds of certificate, as the result file spells them.
const (
	// Counts says that demands and limits alone show it, whatever the distances.
	Counts = "counts"
	// Levels give a positive bound where every pair within reach costs nothing.
	Levels = "levels"
	// Tree bounds the number of centres that reach everyone.
	Tree = "tree"
	// Search says that the problem is small enough to try every answer.
	Search = "search"
)

// A Solver solves a task that has no limits on loads and no outliers.
type Solver func(model.Task) (model.Answer, error)

// NotFound returns the error of a search that failed and proved nothing.
func NotFound(reason string) *Error { return &Error{Client: -1, Reason: reason} }

// BySearch returns the error of a search that has tried every answer.
func BySearch() *Error {
	return &Error{-1, "every way to give the clients to centres breaks a limit", &Certificate{Kind: Search}}
}

// covering returns the task in which a pair within reach costs nothing, and any other costs
// beyond. Each client that counts weighs 1.
func covering(t *model.Task, beyond float64) model.Task {
	flat := *t
	flat.Input, flat.Rule = products.Without(t.Input), t.Rule.Flat(beyond)
	flat.Cache = new(model.Cache) // the search that goes on keeps its own tiles
	flat.Weights, flat.FractionalWeights = nil, false
	for j := range t.Input.Clients {
		if !t.Counts(j) {
			flat.Weights = make([]float64, t.Input.Clients)
			break
		}
	}
	for j := range flat.Weights {
		if t.Counts(j) {
			flat.Weights[j] = 1
		}
	}
	flat.Limits = model.Limits{}
	flat.Algorithm, flat.FreeCenters = model.Auto, false
	flat.Progress, flat.TreeProgress, flat.Proof = nil, nil, nil
	return flat
}
