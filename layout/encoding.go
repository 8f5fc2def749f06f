package layout

import (
	"math"

	"github.com/dualfit/dualfit/kernels"
)

// An Encoding is a rule at one scale. It cuts a value off at the reach, and the kernels do the rest.
type Encoding struct {
	kernels.Encoding
	cut
}

// A cut replaces each value above reach with beyond. If it is flat, the other values become 0.
// The zero cut changes nothing.
type cut struct {
	reach, beyond float64
	flat          bool
}

// Cuts reports whether the encoding changes any value before the kernels get it.
func (c *cut) Cuts() bool { return c.beyond != 0 }

// Reach returns the greatest value that is within reach.
func (c *cut) Reach() float64 {
	if !c.Cuts() {
		return math.Inf(1)
	}
	return c.reach
}

// Cut returns what stands for a value. One that is no distance stays as it is.
func (c *cut) Cut(value float64) float64 {
	switch {
	case !c.Cuts():
		return value
	case value > c.reach:
		return c.beyond
	case c.flat && value > 0:
		return 0
	}
	return value
}

// Apply returns the scaled cost of a value, in float64.
func (e *Encoding) Apply(value float64) float64 { return e.Encoding.Apply(e.Cut(value)) }

// Encode turns values into cells. It may overwrite the values.
func (e *Encoding) Encode(set *kernels.Set, values []float64, cells []uint32) {
	if e.Cuts() {
		e.cutAll(values)
	}
	set.Encode(values, e.Encoding, cells)
}

// cutAll is Cut for many values. It chooses among their bits, since a branch would be mispredicted.
func (c *cut) cutAll(values []float64) {
	reach, beyond := c.reach, math.Float64bits(c.beyond)
	kept := ^uint64(0)
	if c.flat {
		kept = 0
	}
	for at, value := range values {
		bits := math.Float64bits(value)
		if value >= 0 {
			bits &= kept
		}
		if value > reach {
			bits = beyond
		}
		values[at] = math.Float64frombits(bits)
	}
}

// ValueFor returns a value beyond which every pair costs at least cost, once that is a float32.
func (e *Encoding) ValueFor(cost float32) float64 {
	if e.flat {
		if float64(cost) > e.beyond*e.Scale {
			return math.Inf(1)
		}
		return e.reach * (1 + 1e-9)
	}
	value := float64(float64(cost)*(1+1e-6)) + 0x1p-148
	if e.Square {
		value = math.Sqrt(value)
	}
	value /= e.Scale
	if e.Floor {
		value++
	}
	if e.Root {
		value *= value
	}
	return min(value, e.Reach()*(1+1e-9))
}

// cutCells copies a caller's cells as float32, with +Inf for those beyond reach.
func (c *cut) cutCells(from []uint32, areInts bool, to []uint32) {
	const infinity = 0x7f800000
	to = to[:len(from)]
	if areInts {
		last := int32(min(c.reach, math.MaxInt32))
		for at, cell := range from {
			bits := math.Float32bits(float32(int32(cell)))
			if int32(cell) > last {
				bits = infinity
			}
			to[at] = bits
		}
		return
	}
	first := math.Float32bits(float32(min(c.reach, math.MaxFloat32)))
	if float64(math.Float32frombits(first)) <= c.reach {
		first++
	}
	for at, cell := range from {
		if cell-first < infinity-first { // NaN and negative cells lie above, and stay for the pass to find
			cell = infinity
		}
		to[at] = cell
	}
}
