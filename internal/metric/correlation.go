package metric

import "slices"

// CorrelationError is [CosineError] for points that were centred first, which rounds them twice more.
const CorrelationError = 2e-15

// Standardized returns a copy of the points, each with a mean of 0 and length 1. The cosine distance
// between two of them is 1 − Pearson's r. It is float64, as float32 could not hold the centred points.
func (v *Vectors) Standardized() (*Vectors, *Fault) {
	flat := make([]float64, v.Len()*v.Dims)
	for row := range v.Len() {
		point := flat[row*v.Dims:][:v.Dims]
		copy(point, v.Row(row, point))
		if slices.Min(point) == slices.Max(point) {
			return nil, &Fault{row, -1, "found one value throughout, expected numbers that vary, for a correlation"}
		}
		enlargeIfTiny(point)
		// The second round removes what the first mean's rounding left, which matters beside a large offset.
		subtractMean(point)
		subtractMean(point)
	}
	return &Vectors{Dims: v.Dims, Doubles: flat}, Normalize(flat, v.Dims)
}

func subtractMean(point []float64) {
	sum := 0.0
	for _, x := range point {
		sum += x - point[0]
	}
	mean := point[0] + sum/float64(len(point))
	for d := range point {
		point[d] -= mean
	}
}
