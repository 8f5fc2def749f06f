// Package trial draws problems, solves them through the public API and answers them by brute force.
// Tests of any package may use it from an external test package.
package trial

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
)

// SolveAndVerify returns a result that Verify accepts.
func SolveAndVerify(t *testing.T, problem *dualfit.Problem, options dualfit.Options) *dualfit.Result {
	t.Helper()
	result, err := dualfit.Solve(t.Context(), problem, options)
	if err == nil {
		err = dualfit.Verify(t.Context(), problem, options, result)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// WantError fails the test unless the error is of a kind and has some words.
func WantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("got error %v, want %q with %q", err, kind, words)
	}
}

// Outcome returns the part of a result that must repeat bit for bit.
func Outcome(r *dualfit.Result) dualfit.Result {
	kept := *r
	kept.Kernels, kept.BuildTime, kept.SolveTime = 0, 0, 0
	return kept
}

// CancelAt cancels a solve at one call of Progress, or at 0 before it starts. It
// returns nil if the solve made fewer calls.
func CancelAt(t *testing.T, problem *dualfit.Problem, options dualfit.Options, call int) *dualfit.Result {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if call == 0 {
		cancel()
	}
	calls := 0
	options.Progress = func(dualfit.Progress) {
		if calls++; calls == call {
			cancel()
		}
	}
	result, err := dualfit.Solve(ctx, problem, options)
	if err == nil {
		err = dualfit.Verify(t.Context(), problem, options, result)
	}
	if err != nil {
		t.Fatalf("cancelled at call %d with %+v: %v", call, options, err)
	}
	if calls < call {
		return nil
	}
	return result
}

// Prove solves, and checks the result with its tree.
func (c *Case) Prove(ctx context.Context, t testing.TB) (*dualfit.Result, []byte) {
	t.Helper()
	var proof bytes.Buffer
	options := c.Options
	options.Proof = &proof
	result, err := dualfit.Solve(ctx, c.Problem, options)
	if err != nil {
		t.Fatal(err)
	}
	if err := c.VerifyTree(t, result, proof.Bytes()); err != nil {
		t.Fatal(err)
	}
	return result, proof.Bytes()
}

// VerifyTree checks a result with a tree.
func (c *Case) VerifyTree(t testing.TB, result *dualfit.Result, proof []byte) error {
	return dualfit.VerifyTree(t.Context(), c.Problem, c.Options, result, bytes.NewReader(proof))
}
