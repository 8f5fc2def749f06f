// Package sample says how many cases a test draws. There are three sizes of run: go test -short,
// which suits emulators and the race detector; the usual one; and DUALFIT_LONG=1, which has every case.
package sample

import (
	"os"
	"testing"
)

// IsLong reports whether every case is to run.
func IsLong() bool { return !testing.Short() && os.Getenv("DUALFIT_LONG") == "1" }

// Size returns the number that suits this run.
func Size(short, usual, long int) int {
	switch {
	case testing.Short():
		return short
	case IsLong():
		return long
	}
	return usual
}

// LongOnly skips a test that cannot be made smaller, unless the run is long.
func LongOnly(t testing.TB) {
	t.Helper()
	if !IsLong() {
		t.Skip("it takes seconds; set DUALFIT_LONG=1 to run it")
	}
}
