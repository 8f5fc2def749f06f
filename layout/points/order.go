package points

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
)

// sortSpatially orders keys, whose low halves are points, as the leaves of a k-d tree.
func sortSpatially(workers *team.Team, points []float64, dims int, keys []uint64) {
	for parts := [][]uint64{keys}; len(parts) > 0 && !workers.Stopped(); {
		const size = 1 << 10
		halves, each := make([][]uint64, 2*len(parts)), team.Parts(size, len(parts[0]))
		workers.Run(team.Parts(len(parts), each), func(_, task int) {
			from, to := team.Part(len(parts), each, task)
			for at := from; at < to; at++ {
				halves[2*at], halves[2*at+1] = halve(points, dims, parts[at])
			}
		})
		parts = slices.DeleteFunc(halves, func(half []uint64) bool { return len(half) <= kernels.Group })
	}
}

// halve cuts points across their widest coordinate, where the balls of every size end too.
func halve(points []float64, dims int, keys []uint64) (low, high []uint64) {
	if len(keys) <= kernels.Group {
		return keys, nil
	}
	axis, middle, spread := widest(points, dims, keys)
	for at, key := range keys {
		bits := math.Float32bits(float32((points[int(uint32(key))*dims+axis] - middle) / spread))
		keys[at] = uint64(bits^(uint32(int32(bits)>>31)|1<<31))<<32 | uint64(uint32(key))
	}
	unit := kernels.Group
	for unit*kernels.Group < len(keys) {
		unit *= kernels.Group
	}
	cut := max(1, (len(keys)+unit)/(2*unit)) * unit
	partition(keys, cut)
	return keys[:cut], keys[cut:]
}

// widest returns the coordinate in which a sample of the points lies furthest from its mean.
func widest(points []float64, dims int, keys []uint64) (axis int, middle, spread float64) {
	const samples = 32
	spread = math.SmallestNonzeroFloat64
	for d := range dims {
		var sample [samples]float64
		var mean, deviation float64
		for at := range sample {
			sample[at] = points[int(uint32(keys[(at*len(keys)+len(keys)/2)/samples]))*dims+d]
			mean += sample[at]
		}
		mean /= samples
		for _, x := range sample {
			deviation += math.Abs(x - mean)
		}
		if deviation > spread {
			axis, middle, spread = d, mean, deviation
		}
	}
	return axis, middle, spread
}

// partition moves the count lowest of distinct keys to the front. It is quickselect, without branches.
func partition(keys []uint64, count int) {
	for draw := uint32(1); count > 0 && count < len(keys); {
		draw = draw*1664525 + 1013904223
		last, drawn := len(keys)-1, int(uint64(draw)*uint64(len(keys))>>32)
		keys[drawn], keys[last] = keys[last], keys[drawn]
		pivot, below := keys[last], 0
		for at, key := range keys[:last] {
			keys[at], keys[below] = keys[below], key
			lower := 0
			if key < pivot {
				lower = 1
			}
			below += lower
		}
		keys[last], keys[below] = keys[below], pivot
		if count <= below {
			keys = keys[:below]
		} else {
			keys, count = keys[below+1:], count-below-1
		}
	}
}
