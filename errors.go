package dualfit

import (
	"errors"
	"fmt"

	"github.com/dualfit/dualfit/internal/question"
)

// The kinds of failure, for [errors.Is].
var (
	// ErrInput means bad data or a bad option. The error is an [*InputError].
	ErrInput = errors.New("bad input")
	// ErrInfeasible means that no choice of centres serves every client within the
	// limits. The error is an [*UnservedError].
	ErrInfeasible = errors.New("no answer exists")
	// ErrNotFound means that unreachable pairs or limits kept the search from serving
	// every client, and that it could not prove this impossible either. The error
	// is an [*UnservedError].
	ErrNotFound = errors.New("no answer was found")
	// ErrMemory means that the problem does not fit the memory budget.
	ErrMemory = errors.New("not enough memory")
	// ErrInconsistent means that the lower bound came out above the cost of an answer, so that
	// one of them is false. The usual cause is distances that changed during the solve.
	ErrInconsistent = errors.New("the distances changed during the solve, or the solver is at fault")
)

// An InputError names the place and the cause of bad data or a bad option.
type InputError struct {
	// Field is "points", "candidates", "distances", or an option such as "k" or "weights".
	Field string
	// Row and Column count from 0. They are -1 where they do not apply.
	Row, Column int
	// Reason says what was found and what was expected.
	Reason string
}

// Error gives the field, the place and the reason.
func (e *InputError) Error() string {
	switch {
	case e.Row >= 0 && e.Column >= 0:
		return fmt.Sprintf("%s: row %d, column %d: %s", e.Field, e.Row, e.Column, e.Reason)
	case e.Row >= 0:
		return fmt.Sprintf("%s: row %d: %s", e.Field, e.Row, e.Reason)
	}
	return e.Field + ": " + e.Reason
}

// Unwrap returns [ErrInput].
func (e *InputError) Unwrap() error { return ErrInput }

// An UnservedError names a client that the best centres found do not reach, or says
// why no answer keeps the limits.
type UnservedError struct {
	// Client counts from 0. It is −1 where a limit is at fault, and no one client.
	Client int
	// Reason says whether other centres could reach it.
	Reason string
	// Result is set just when the error is [ErrInfeasible], and [Verify] checks it. Its Stop is
	// [StopInfeasible]. It has a Certificate, and no centres, labels, dual, cost or bound.
	Result *Result

	kind error
}

// Error gives the kind of failure and the reason.
func (e *UnservedError) Error() string { return fmt.Sprintf("%v: %s", e.kind, e.Reason) }

// Unwrap returns [ErrInfeasible] or [ErrNotFound].
func (e *UnservedError) Unwrap() error { return e.kind }

func badField(field, reason string) error { return &InputError{field, -1, -1, reason} }

func badRow(field string, row int, reason string) error {
	return &InputError{field, row, -1, reason}
}

func notADistance(client, candidate int, value float64) error {
	return &InputError{"distances", client, candidate, fmt.Sprintf("found %v, expected a distance of 0 or more", value)}
}

// fromFault returns the public form of an error of package question. Nil stays nil.
func fromFault(err error) error {
	if fault, ok := errors.AsType[*question.Fault](err); ok {
		return badRow(fault.Field, fault.Row, fault.Reason)
	}
	return err
}
