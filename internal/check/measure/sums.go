package measure

// A sum of more than longestRun terms is split in halves. With four running sums, a sum of
// terms of one sign is then off by about 40 roundings, in any number of dimensions.
const longestRun = 128

// squaredGap returns the squared length of scaleA·a − scaleB·b. The conversions forbid fusing.
func squaredGap[A, B float](a []A, b []B, scaleA, scaleB float64) float64 {
	if len(a) > longestRun {
		half := len(a) / 8 * 4
		return squaredGap(a[:half], b[:half], scaleA, scaleB) + squaredGap(a[half:], b[half:], scaleA, scaleB)
	}
	square := func(x A, y B) float64 {
		gap := float64(float64(x)*scaleA) - float64(float64(y)*scaleB)
		return float64(gap * gap)
	}
	var first, second, third, fourth float64
	d := 0
	for ; d+4 <= len(a); d += 4 {
		x, y := (*[4]A)(a[d:d+4]), (*[4]B)(b[d:d+4])
		first += square(x[0], y[0])
		second += square(x[1], y[1])
		third += square(x[2], y[2])
		fourth += square(x[3], y[3])
	}
	for ; d < len(a); d++ {
		first += square(a[d], b[d])
	}
	return (first + second) + (third + fourth)
}

func squaredLength[T float](a []T) float64 { return squaredGap(a, a, 1, 0) }

// sumInHalves adds the terms at the positions from one up to another, as accurately as squaredGap.
func sumInHalves(from, to int, term func(d int) float64) (sum float64) {
	if to-from > longestRun/4 {
		middle := (from + to) / 2
		return sumInHalves(from, middle, term) + sumInHalves(middle, to, term)
	}
	for d := from; d < to; d++ {
		sum += term(d)
	}
	return sum
}
