package check

import "math"

// Distances gives the distance from each client to each candidate, one pair at a time.
type Distances struct {
	Clients, Candidates int
	// Value is called from several goroutines at once. +Inf means unreachable.
	Value func(client, candidate int) float64
	// Squared says that Value gives squared distances.
	Squared bool
}

// A Rounding makes distances whole numbers.
type Rounding int

// The roundings.
const (
	RoundNone Rounding = iota
	RoundDown
	RoundNearest
	RoundUp
)

// Costs says what each client pays at each candidate.
type Costs struct {
	Distances
	// Round is applied to each distance, before any squaring.
	Round Rounding
	// PaySquares says that a client pays the square of its distance, as in k-means.
	PaySquares bool
	// Weights holds one per client. Without any, every client weighs 1.
	Weights []float64
}

// Weight returns the factor on a client's cost.
func (c *Costs) Weight(client int) float64 {
	if len(c.Weights) == 0 {
		return 1
	}
	return c.Weights[client]
}

// Distance turns a value into a rounded distance.
func (c *Costs) Distance(value float64) float64 {
	if c.Squared {
		value = math.Sqrt(value)
	}
	switch c.Round {
	case RoundDown:
		return math.Floor(value)
	case RoundNearest:
		return math.Floor(value + 0.5)
	case RoundUp:
		return math.Ceil(value)
	}
	return value
}

// cost turns a value into what a client of weight 1 pays.
func (c *Costs) cost(value float64) float64 {
	if !c.PaySquares {
		return c.Distance(value)
	}
	if c.Squared && c.Round == RoundNone {
		return value // a root and a square would only add error
	}
	distance := c.Distance(value)
	return float64(distance * distance)
}

// Nearest returns the position in centers, and the value, of the centre that is nearest
// to a client after rounding. In a tie it takes the first.
func (c *Costs) Nearest(client int, centers []int) (position int, least float64, err error) {
	least = math.Inf(1)
	for at, center := range centers {
		value := c.Value(client, center)
		if !(value >= 0) {
			return 0, 0, &DistanceError{client, center, value}
		}
		if value < least && (c.Round == RoundNone || c.Distance(value) < c.Distance(least)) {
			position = at
			least = value
		}
	}
	return position, least, nil
}
