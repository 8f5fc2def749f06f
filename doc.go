// Package dualfit chooses centres for metric k-means (k-medoids on squared
// distances), k-median and facility location, and proves how far from the best
// possible its answer can be.
//
// Describe the distances with [FromPoints], [FromMatrix], [FromFunc] or one of
// their relatives, and pass the [Problem] to [Solve]:
//
//	problem, err := dualfit.FromPoints(points, dualfit.Euclidean)
//	...
//	result, err := dualfit.Solve(ctx, problem, dualfit.Options{K: 100})
//	...
//	fmt.Println(result.Centers, result.Cost, result.LowerBound, result.Gap, result.Stop)
//
// Clients are the things to be served, and candidates are the places where a
// centre may stand. Both are numbered from 0. In a matrix, rows are clients and
// columns are candidates.
//
// A [Result] carries its proof, one number per client, and [Verify] checks it
// in plain float64 arithmetic.
package dualfit
