// Package sitetable draws planners' tables, in which most pairs of a client and a site are unreachable.
package sitetable

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A Table holds travel times, a row for each client, with +Inf for an unreachable pair.
// Every client reaches some site.
type Table struct {
	Times   [][]float64
	Weights []float64
}

// Draw returns a table of places in a square. The seed also chooses its kind: each client's
// few nearest sites or all within a cut-off; straight roads or winding ones; whole
// minutes or not; and equal weights, populations, or weights of many magnitudes.
func Draw(seed uint64, clients, sites int) Table {
	random := rand.New(rand.NewPCG(seed, 16))
	nearest := min(2+random.IntN(7), sites)
	hasCutOff := random.IntN(2) == 0
	cutOff := 100 * math.Sqrt(float64(nearest+2)/float64(sites)/math.Pi)
	winding := []float64{0, 0.5, 3}[random.IntN(3)]
	isWhole := random.IntN(2) == 0
	magnitudes := []float64{0, 0, 2, 8}[random.IntN(4)]

	places := make([][2]float64, sites)
	for i := range places {
		places[i] = [2]float64{100 * random.Float64(), 100 * random.Float64()}
	}
	var table Table
	for range clients {
		x, y := 100*random.Float64(), 100*random.Float64()
		times := make([]float64, sites)
		for i, place := range places {
			times[i] = math.Hypot(x-place[0], y-place[1]) * (1 + winding*random.Float64())
			if isWhole {
				times[i] = math.Ceil(times[i])
			}
		}
		limit := slices.Sorted(slices.Values(times))[nearest-1]
		if hasCutOff {
			limit = max(cutOff*(1+winding/2), slices.Min(times))
		}
		for i, time := range times {
			if time > limit {
				times[i] = math.Inf(1)
			}
		}
		table.Times = append(table.Times, times)
		table.Weights = append(table.Weights, math.Round(math.Pow(10, magnitudes*random.Float64())))
	}
	return table
}
