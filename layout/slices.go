package layout

// Filled returns count copies of value.
func Filled[T float32 | float64 | int32](count int, value T) []T {
	return Fill(make([]T, count), value)
}

// Fill sets all of a slice to value, and returns it.
func Fill[T any](all []T, value T) []T {
	for at := range all {
		all[at] = value
	}
	return all
}

// Sequence returns 0, 1, … count−1.
func Sequence(count int) []int32 {
	all := make([]int32, count)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// RoundUpTo returns the least multiple of unit that is at least count.
func RoundUpTo(count, unit int) int { return (count + unit - 1) / unit * unit }
