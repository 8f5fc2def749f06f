package resultfile

import (
	"slices"

	"github.com/dualfit/dualfit"
)

// The versions of the files' layout. New keys do not change the version, unless a reader
// that passes over them would misjudge the result.
const (
	// Format is that of every file that the first release can check.
	Format = 1
	// SecondFormat is that of a result that takes a later rule to check.
	SecondFormat = 2
	// ThirdFormat is that of a result that takes a still later one.
	ThirdFormat = 3
)

// LeastFormat returns the oldest format whose readers judge the result rightly. [WriteJSON] writes that one.
func (r *Result) LeastFormat() int {
	isNeeded := func(rule func(*Result) bool) bool { return rule(r) }
	switch {
	case slices.ContainsFunc(thirdFormatRules, isNeeded):
		return ThirdFormat
	case slices.ContainsFunc(secondFormatRules, isNeeded):
		return SecondFormat
	}
	return Format
}

// thirdFormatRules each report whether a result relies on something that a reader of the second format cannot check.
var thirdFormatRules = []func(*Result) bool{
	func(r *Result) bool { return r.Format == ThirdFormat }, // it was read or made as such
	(*Result).HasNoAnswer,
	func(r *Result) bool { return r.Effort == dualfit.Draft },
	func(r *Result) bool { return r.Input.ChannelCount() > 1 },
	func(r *Result) bool { return r.CenterCells != nil || r.Input.Guesses.AnyLaterFormat() },
	func(r *Result) bool { return r.Centroids != nil && (len(r.Fixed) > 0 || r.Input.hasCosine()) },
}

// secondFormatRules each report whether a result relies on something that the first release cannot check.
var secondFormatRules = []func(*Result) bool{
	func(r *Result) bool { return r.Format == SecondFormat }, // it was read or made as such
	(*Result).HasLoads,
	func(r *Result) bool { return r.Nodes > 0 }, // its bound may need a tree
	func(r *Result) bool { return r.Input.hasLaterMetric() },
	func(r *Result) bool { return r.Input.Guesses.AnyRevised() },
}
