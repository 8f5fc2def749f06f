// Package exact evaluates costs and bounds for tests, with none of the command's arithmetic.
package exact

import (
	"math/big"
	"slices"

	"github.com/dualfit/dualfit"
)

// precision leaves errors far below any that float64 makes.
const precision = 400

func number(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

// Cost returns what a point pays at a candidate.
func Cost(objective dualfit.Objective, point, candidate []float64) *big.Float {
	square := number(0)
	for d, x := range point {
		offset := number(x)
		offset.Sub(offset, big.NewFloat(candidate[d]))
		square.Add(square, offset.Mul(offset, offset))
	}
	if objective == dualfit.Median {
		return square.Sqrt(square)
	}
	return square
}

// Bound returns Σ λ less the k largest bid sums.
func Bound(objective dualfit.Objective, points, pool [][]float64, dual []float64, k int) *big.Float {
	bound := number(0)
	sums := make([]*big.Float, len(pool))
	for i := range sums {
		sums[i] = number(0)
	}
	for j, level := range dual {
		bound.Add(bound, number(level))
		for i, candidate := range pool {
			if farBeyond(objective, points[j], candidate, level) {
				continue
			}
			if bid := number(level); bid.Sub(bid, Cost(objective, points[j], candidate)).Sign() > 0 {
				sums[i].Add(sums[i], bid)
			}
		}
	}
	slices.SortFunc(sums, (*big.Float).Cmp)
	for _, sum := range sums[len(sums)-k:] {
		bound.Sub(bound, sum)
	}
	return bound
}

// farBeyond saves time on pairs that plainly make no bid.
func farBeyond(objective dualfit.Objective, point, candidate []float64, level float64) bool {
	if objective == dualfit.Median {
		level *= level
	}
	square := 0.0
	for d, x := range point {
		square += (x - candidate[d]) * (x - candidate[d])
	}
	return square > 1.01*level+1e-290
}
