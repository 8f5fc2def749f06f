// Package budget finds how much memory a solve may take by default.
package budget

import "math"

// Default returns three quarters of the free memory, or of 16 GiB where the system does not say.
func Default() int64 {
	free := available()
	if free <= 0 {
		free = 16 << 30
	}
	return min(free/4*3, math.MaxInt/2)
}
