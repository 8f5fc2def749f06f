// Package precise gives tests the distances between points to hundreds of digits,
// from the textbook's formulas.
package precise

import (
	"math/big"
	"sync"
)

// bits is enough for a cancellation of 400 bits to leave all of float64's.
const bits = 512

// Of returns a number, exactly.
func Of(x float64) *big.Float { return newFloat().SetFloat64(x) }

func newFloat() *big.Float { return new(big.Float).SetPrec(bits) }

func add(x, y *big.Float) *big.Float { return newFloat().Add(x, y) }
func sub(x, y *big.Float) *big.Float { return newFloat().Sub(x, y) }
func mul(x, y *big.Float) *big.Float { return newFloat().Mul(x, y) }
func quo(x, y *big.Float) *big.Float { return newFloat().Quo(x, y) }
func sqrt(x *big.Float) *big.Float   { return newFloat().Sqrt(x) }

// withoutNoise returns 0 for a number that is 0 but for this package's own rounding.
func withoutNoise(x *big.Float) *big.Float {
	if x.Cmp(Of(0x1p-480)) < 0 {
		return Of(0)
	}
	return x
}

func gaps(a, b []float64) (all []*big.Float) {
	for d := range a {
		all = append(all, newFloat().Abs(sub(Of(a[d]), Of(b[d]))))
	}
	return all
}

func exactly(point []float64) []*big.Float {
	all := make([]*big.Float, len(point))
	for d, x := range point {
		all[d] = Of(x)
	}
	return all
}

func dot(a, b []*big.Float) *big.Float {
	sum := Of(0)
	for d := range a {
		sum.Add(sum, mul(a[d], b[d]))
	}
	return sum
}

// Euclidean is the length of the difference.
func Euclidean(a, b []float64) *big.Float { return sqrt(dot(gaps(a, b), gaps(a, b))) }

// Manhattan is the sum of the differences.
func Manhattan(a, b []float64) *big.Float {
	sum := Of(0)
	for _, gap := range gaps(a, b) {
		sum.Add(sum, gap)
	}
	return sum
}

// Chebyshev is the largest difference.
func Chebyshev(a, b []float64) *big.Float {
	largest := Of(0)
	for _, gap := range gaps(a, b) {
		if gap.Cmp(largest) > 0 {
			largest = gap
		}
	}
	return largest
}

// Hamming is the number of coordinates that differ.
func Hamming(a, b []float64) *big.Float {
	count := 0
	for _, gap := range gaps(a, b) {
		count += gap.Sign()
	}
	return Of(float64(count))
}

// Jaccard is 1 − the size of the intersection over that of the union, for the nonzero coordinates.
func Jaccard(a, b []float64) *big.Float {
	var intersection, union float64
	for d := range a {
		if a[d] != 0 && b[d] != 0 {
			intersection++
		}
		if a[d] != 0 || b[d] != 0 {
			union++
		}
	}
	if union == 0 {
		return Of(0)
	}
	return sub(Of(1), quo(Of(intersection), Of(union)))
}

// Cosine is 1 − a·b / |a||b|.
func Cosine(a, b []float64) *big.Float { return cosine(exactly(a), exactly(b)) }

func cosine(a, b []*big.Float) *big.Float {
	return withoutNoise(sub(Of(1), quo(dot(a, b), sqrt(mul(dot(a, a), dot(b, b))))))
}

// Haversine is the arc in kilometres between two places, given as latitude and longitude in degrees.
func Haversine(a, b []float64) *big.Float {
	radius, _ := newFloat().SetString("6371.0088")
	half := quo(cosine(onSphere(a), onSphere(b)), Of(2)) // the squared sine of half the angle
	sine, cosine := sqrt(half), sqrt(withoutNoise(sub(Of(1), half)))
	return mul(mul(Of(4), radius), arctan(quo(sine, add(Of(1), cosine))))
}

func onSphere(place []float64) []*big.Float {
	height, ring := sinCos(place[0])
	y, x := sinCos(place[1])
	return []*big.Float{mul(ring, x), mul(ring, y), height}
}

var radiansPerDegree = sync.OnceValue(func() *big.Float { return quo(arctan(Of(1)), Of(45)) })

// sinCos sums the Taylor series.
func sinCos(degrees float64) (sine, cosine *big.Float) {
	angle := mul(Of(degrees), radiansPerDegree())
	sine, cosine = Of(0), Of(0)
	term := Of(1)
	for power := 0.0; power < 140; power += 2 {
		cosine.Add(cosine, term)
		term = quo(mul(term, angle), Of(power+1))
		sine.Add(sine, term)
		term = quo(mul(term, angle), Of(-power-2))
	}
	return sine, cosine
}

// arctan halves the angle eight times, and then sums the Taylor series.
func arctan(x *big.Float) *big.Float {
	for range 8 {
		x = quo(x, add(Of(1), sqrt(add(Of(1), mul(x, x)))))
	}
	sum, step := Of(0), mul(Of(-1), mul(x, x))
	for power := 1.0; power < 70; power += 2 {
		sum.Add(sum, quo(x, Of(power)))
		x = mul(x, step)
	}
	return mul(sum, Of(256))
}

// Correlation is 1 − Pearson's r.
func Correlation(a, b []float64) *big.Float { return cosine(centered(a), centered(b)) }

func centered(point []float64) []*big.Float {
	all, sum := exactly(point), Of(0)
	for _, x := range all {
		sum.Add(sum, x)
	}
	mean := quo(sum, Of(float64(len(all))))
	for d, x := range all {
		all[d] = sub(x, mean)
	}
	return all
}

// Warping is the root of the least sum of squared gaps over all warping paths within a window.
func Warping(a, b []float64, window int) *big.Float {
	if len(a) > len(b) {
		a, b = b, a
	}
	sums := map[[2]int]*big.Float{{-1, -1}: Of(0)}
	for i := range a {
		for j := range b {
			if window >= 0 && (j-i < -window || j-i-len(b)+len(a) > window) {
				continue
			}
			var least *big.Float
			for _, before := range [][2]int{{i - 1, j - 1}, {i - 1, j}, {i, j - 1}} {
				if sum := sums[before]; sum != nil && (least == nil || sum.Cmp(least) < 0) {
					least = sum
				}
			}
			gap := sub(Of(a[i]), Of(b[j]))
			sums[[2]int{i, j}] = add(least, mul(gap, gap))
		}
	}
	return sqrt(sums[[2]int{len(a) - 1, len(b) - 1}])
}

// Edit is Levenshtein's distance between strings of code points, by the whole table.
func Edit(a, b string) float64 {
	columns := []rune(b)
	row := make([]int, len(columns)+1)
	for j := range row {
		row[j] = j
	}
	for _, x := range a {
		diagonal := row[0]
		row[0]++
		for j, y := range columns {
			if x != y {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return float64(row[len(columns)])
}
