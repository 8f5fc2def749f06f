package check

import "math"

// capsFor returns, for each level, a whole distance from which on no pair costs less.
func (c *Costs) capsFor(dual []float64) []float64 {
	caps := make([]float64, len(dual))
	for client, level := range dual {
		distance := max(0, level)
		if c.PaySquares {
			distance = math.Sqrt(distance)
		}
		caps[client] = math.Ceil(distance)
		if !(c.cost(caps[client]) >= level) { // by rounding alone
			caps[client] = math.Inf(1)
		}
	}
	return caps
}

// addCappedTile is addTile for distances that can be capped. A pair at its cap holds no bid.
func (p *bidPass) addCappedTile(clients, candidates []int, mirrored bool) {
	values := make([]float64, len(candidates))
	for _, client := range clients {
		for at, candidate := range candidates {
			values[at] = p.caps[client]
			if mirrored {
				values[at] = max(values[at], p.caps[candidate])
			}
		}
		p.Capped(client, candidates, values)
		for at, candidate := range candidates {
			if values[at] < p.caps[client] {
				p.addBid(client, candidate, p.cost(values[at]))
			}
			if mirrored && values[at] < p.caps[candidate] {
				p.addBid(candidate, client, p.cost(values[at]))
			}
		}
	}
}

// nearerThan returns the centres whose distance to a client is below a value.
func (d *Distances) nearerThan(value float64, client int, centers []int) (nearer []int) {
	caps := make([]float64, len(centers))
	for at := range caps {
		caps[at] = value
	}
	d.Capped(client, centers, caps)
	for at, center := range centers {
		if caps[at] < value {
			nearer = append(nearer, center)
		}
	}
	return nearer
}
