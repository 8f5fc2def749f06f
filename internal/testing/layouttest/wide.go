package layouttest

import (
	"math"
	"math/rand/v2"
)

// WideShapes make point sets on which distances from products are at their weakest. Each
// returns coordinate d of point j, given a standard normal number and the point's first draw.
var WideShapes = map[string]func(j, d int, x, first float64) float64{
	"plain": func(_, _ int, x, _ float64) float64 { return x },
	"near copies": func(j, d int, x, _ float64) float64 {
		return math.Sin(float64(1+j%7)*float64(1+d)) + x*math.Pow(10, -float64(j%9))
	},
	"copies":          func(j, d int, _, _ float64) float64 { return math.Sin(float64(1+j%41) * float64(1+d)) },
	"common offset":   func(_, _ int, x, _ float64) float64 { return 1e6 + x },
	"two far offsets": func(j, _ int, x, _ float64) float64 { return 1e5*float64(j%2) + x },
	"one huge column": func(_, d int, x, _ float64) float64 {
		if d == 0 {
			return 1e7 * x
		}
		return x
	},
	"unequal lengths": func(_, _ int, x, first float64) float64 { return x * math.Exp(6*first) },
	"one wild point": func(j, _ int, x, _ float64) float64 {
		if j == 3 {
			return 1e18 * x
		}
		return x
	},
	"whole numbers": func(_, _ int, x, _ float64) float64 { return math.Round(128 + 40*x) },
	"signs":         func(_, _ int, x, _ float64) float64 { return math.Copysign(1, x) },
	"sparse": func(j, d int, x, _ float64) float64 {
		if d != j%5 && math.Abs(x) < 2 {
			return 0
		}
		return x
	},
	"tiny": func(_, _ int, x, _ float64) float64 { return 1e-30 * x },
	"huge": func(_, _ int, x, _ float64) float64 { return 1e30 * x },
}

// DrawWide returns points of one of the WideShapes, one after another.
func DrawWide[T float32 | float64](shape string, seed uint64, count, dims int) []T {
	random := rand.New(rand.NewPCG(seed, 14))
	flat := make([]T, 0, count*dims)
	for j := range count {
		first := random.NormFloat64()
		for d := range dims {
			flat = append(flat, T(WideShapes[shape](j, d, random.NormFloat64(), first)))
		}
	}
	return flat
}
