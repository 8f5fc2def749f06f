// Package paper holds the paper's algorithms that the default solve does not use: Lemma 4's
// integer costs, the phases and the walk of Theorem 2, and the repair of Theorem 3.
//
// It is an implementation detail of package dualfit and may change.
package paper
