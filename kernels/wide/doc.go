// Package wide holds the assembly for wide points: one kernels.WideRoutines for each
// instruction set. kernels/products.go specifies them.
//
// It is an implementation detail of package dualfit and may change.
package wide
