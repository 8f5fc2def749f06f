package model

// Limits are those on loads and outliers, in the input's own units. A greatest distance is part of the task's rule.
type Limits struct {
	// Demand holds what each client adds to a load. It may be nil if there is no limit.
	Demand []float64
	// Least and Most hold the limits on each candidate's load. Either may be nil.
	Least, Most []float64
	// Outliers is the number of clients that may go unserved, which is less than all.
	Outliers int
}

// OnLoads reports whether loads are limited, so that a client may not get its nearest centre.
func (l *Limits) OnLoads() bool { return l.Least != nil || l.Most != nil }

// Any reports whether there is a limit on loads, or there are outliers.
func (l *Limits) Any() bool { return l.OnLoads() || l.Outliers > 0 }

// Counts reports whether a client must be served, or else be an outlier. Any other may go anywhere.
func (t *Task) Counts(client int) bool {
	return t.Weight(client) > 0 || t.Limits.OnLoads() && t.Limits.Demand[client] > 0
}
