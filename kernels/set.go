// Package kernels defines the vector routines that dualfit runs on.
//
// It is an implementation detail of package dualfit and may change.
package kernels

// A Norm combines the differences of two points' coordinates.
type Norm int

// The norms.
const (
	SumOfSquares Norm = iota
	SumOfDifferences
	LargestDifference
)
