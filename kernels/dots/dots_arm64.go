//go:build !purego

package dots

var assembly = map[string]*Routines{"neon": {addScaledNEON, gapsNEON}}

//go:noescape
func addScaledNEON(sums, column []float64, factor float64)

//go:noescape
func gapsNEON(values []float64, factor float64, squares []float64, square, share float64) (anyDoubtful bool)
