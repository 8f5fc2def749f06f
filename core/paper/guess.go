package paper

import "math/rand/v2"

// A guesser makes a trial's choices: at random, or else every combination in turn.
type guesser struct {
	random *rand.Rand // nil while it enumerates
	// path holds the enumeration's choices, and options how many each had.
	path, options []int
	depth         int
}

// choose returns one of count options. A random choice is up to draw.
func (g *guesser) choose(count int, draw func(*rand.Rand) int) int {
	if g.random != nil {
		return draw(g.random)
	}
	if g.depth == len(g.path) {
		g.path, g.options = append(g.path, 0), append(g.options, count)
	}
	g.depth++
	return g.path[g.depth-1]
}

// next moves to the next combination, and reports whether there is one.
func (g *guesser) next() bool {
	g.depth = 0
	for last := len(g.path) - 1; last >= 0; last-- {
		g.path[last]++
		if g.path[last] < g.options[last] {
			return true
		}
		g.path, g.options = g.path[:last], g.options[:last]
	}
	return false
}
