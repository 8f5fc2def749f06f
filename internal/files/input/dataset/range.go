package dataset

import (
	"math"

	"github.com/dualfit/dualfit/internal/files/input/message"
)

// A Range is what the cells of a column may hold.
type Range struct {
	Low, High float64
	Expected  string
}

var (
	Distances    = Range{0, math.Inf(1), message.ADistance}
	Weights      = Range{0, math.MaxFloat64, "a weight of 0 or more"}
	OpeningCosts = Range{0, math.MaxFloat64, "an opening cost of 0 or more"}
	Coordinates  = Range{-math.MaxFloat64, math.MaxFloat64, "a finite number"}
	Latitudes    = Range{-90, 90, "a latitude from -90 to 90 (--columns takes latitude, then longitude)"}
	Longitudes   = Range{-180, 180, "a longitude from -180 to 180"}
)

// Holds reports whether a value is in the range. NaN never is.
func (v Range) Holds(value float64) bool { return value >= v.Low && value <= v.High }

// NoiseShare is the part of the largest distance below which package dualfit takes a cell for rounding noise.
const NoiseShare = 2e-6

// MayBeNoise reports whether a negative cell is so near 0 that package dualfit should be left to judge it.
func MayBeNoise(value float64) bool { return value < 0 && value > -1e-4 }
