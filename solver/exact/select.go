package exact

// nthLargest returns the n-th largest value, counting from 1. It reorders the values.
func nthLargest[T int64 | float32](values []T, n int) T {
	for {
		a, b, c := values[0], values[len(values)/2], values[len(values)-1]
		pivot := max(min(a, b), min(max(a, b), c))
		above := 0
		for at, value := range values {
			values[at] = values[above]
			values[above] = value
			above += oneIf(value > pivot)
		}
		if n <= above {
			values = values[:above]
			continue
		}
		values = values[above:]
		n -= above
		equal := 0
		for at, value := range values {
			values[at] = values[equal]
			values[equal] = value
			equal += oneIf(!(value < pivot))
		}
		if n <= equal {
			return pivot
		}
		values = values[equal:]
		n -= equal
	}
}

// largest appends the positions of the count largest values. Ties go to the first.
// scratch must be as long as values.
func largest(positions []int32, values, scratch []float32, count int) []int32 {
	count = min(count, len(values))
	if count == 0 {
		return positions
	}
	copy(scratch, values)
	least := nthLargest(scratch, count)
	end := len(positions) + count
	positions = appendAbove(positions, values, least)
	for at := 0; len(positions) < end; at++ {
		if values[at] == least {
			positions = append(positions, int32(at))
		}
	}
	return positions
}

// appendAbove appends the positions of the values above a threshold. positions must have
// room for all values.
func appendAbove(positions []int32, values []float32, threshold float32) []int32 {
	count := len(positions)
	positions = positions[:count+len(values)]
	for at, value := range values {
		positions[count] = int32(at)
		count += oneIf(value > threshold)
	}
	return positions[:count]
}

// oneIf compiles to no jump, so it suits conditions that a processor cannot predict.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// resized returns a slice of the given length, with any contents. It reuses the old one's memory.
func resized[T cell | site | pair | int64 | int32 | float32 | float64 | bool](old []T, length int) []T {
	if cap(old) < length {
		return make([]T, length, length+length/8)
	}
	return old[:length]
}
