package resultfile

// The versions of the files' layout. New keys do not change the version, unless a reader
// that passes over them would misjudge the result.
const (
	// Format is that of every file that the first release can check.
	Format = 1
	// SecondFormat is that of a result that takes a later rule to check.
	SecondFormat = 2
)

// LeastFormat returns the oldest format whose readers judge the result rightly. [WriteJSON] writes that one.
func (r *Result) LeastFormat() int {
	for _, needed := range secondFormatRules {
		if needed(r) {
			return SecondFormat
		}
	}
	return Format
}

// secondFormatRules each report whether a result relies on something that the first release cannot check.
var secondFormatRules = []func(*Result) bool{
	func(r *Result) bool { return r.Format == SecondFormat }, // it was read or made as such
	func(r *Result) bool { return len(r.Capacities)+len(r.MinLoads)+len(r.Demands) > 0 },
	func(r *Result) bool { return r.Outliers > 0 || r.MaxDistance > 0 },
	func(r *Result) bool { return r.Nodes > 0 }, // its bound may need a tree
	func(r *Result) bool { return r.Input.hasLaterMetric() },
	func(r *Result) bool { return r.Input.Guesses.AnyRevised() },
}
