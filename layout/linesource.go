package layout

import "github.com/dualfit/dualfit/kernels"

// A LineSource is a Source that also serves inputs whose tiles do not fit.
type LineSource interface {
	// Line writes a candidate's values to some clients, faster than Input.Value would.
	Line(set *kernels.Set, candidate int, clients []int32, values []float64)
}

// readValues writes a line's values at the given places, or if those are nil, from a position on.
func (v *view) readValues(line, from int, places []int32, values []float64) {
	source, inBulk := v.unchecked.Source.(LineSource)
	if inBulk && !v.byClient {
		if places == nil {
			places = make([]int32, len(values))
			for at := range places {
				places[at] = int32(from + at)
			}
		}
		source.Line(v.Kernels, line, places[:len(values)], values)
		return
	}
	for at := range values {
		j, i := from+at, line
		if places != nil {
			j = int(places[at])
		}
		if v.byClient {
			j, i = i, j
		}
		values[at] = v.unchecked.Value(j, i)
	}
}
