package parse

import "math"

// Float16 returns the value of a half-precision float.
func Float16(bits uint16) float64 {
	// A float16's bits, moved into a float32's places, are 2¹¹² too small.
	moved := uint32(bits&0x8000)<<16 | uint32(bits&0x7fff)<<13
	if bits&0x7c00 == 0x7c00 {
		moved |= 0x7f800000 // infinity or NaN
	}
	return float64(math.Float32frombits(moved)) * 0x1p112
}
