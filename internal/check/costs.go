package check

import "math"

// Distances gives the distance from each client to each candidate, one pair at a time.
type Distances struct {
	Clients, Candidates int
	// Value is called from several goroutines at once. +Inf means unreachable.
	Value func(client, candidate int) float64
	// Squared says that Value gives squared distances.
	Squared bool

	// The other fields are optional. They describe values that are computed from coordinates.

	// RelativeError is the largest share of itself by which a value can exceed the exact one.
	RelativeError float64
	// Slack says by how much the value behind a claimed cost or label may differ from this
	// one, where that can be more than a share of it. A bound gets no slack.
	Slack func(value float64) float64
	// Symmetric promises that the candidates are the clients, and that a pair has one value
	// in both directions.
	Symmetric bool
	// Whole reports whether every value is sure to be a whole number.
	Whole func() bool
	// IsWhole, if set, tells whether a pair's exact value is a whole number. It is for values that
	// can come out whole, or fail to, by rounding alone.
	IsWhole func(client, candidate int) bool
	// Floors writes a row of numbers for each client, with one for each candidate. None is above
	// the pair's value, and they are much quicker to find. With it, Value never gives NaN.
	Floors func(clients, candidates []int, floors []float64)
	// Geometry gives floors for whole boxes of points. With it too, Value never gives NaN.
	Geometry *Geometry

	// Capped, which is for whole distances, replaces each candidate's cap with its distance to the client,
	// if that is lower. The lower the cap, the less time that takes.
	Capped func(client int, candidates []int, caps []float64)

	// valueInAnswers replaces Value in the check of labels and cost. See [Distances.Within].
	valueInAnswers func(client, candidate int) float64
	// isBeyond, if there is a greatest distance, reports whether no answer may use a pair of this value.
	isBeyond func(value float64) bool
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

// turnIntoCosts is cost for many values, in place.
func (c *Costs) turnIntoCosts(values []float64) {
	switch {
	case c.Round == RoundNone && c.Squared == c.PaySquares:
	case c.Round == RoundNone && c.PaySquares:
		for at, value := range values {
			values[at] = value * value
		}
	default:
		for at, value := range values {
			values[at] = c.cost(value)
		}
	}
}

// costRange returns the least and the most that a result may claim as the cost of a value.
func (c *Costs) costRange(value float64) (least, most float64) {
	slack := 0.0
	if c.Slack != nil {
		slack = c.Slack(value)
	}
	return c.cost(max(0, value-slack)), c.cost(value + slack)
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
