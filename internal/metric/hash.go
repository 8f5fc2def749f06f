package metric

import (
	"math"
	"math/bits"
)

const odd = 0x9e3779b97f4a7c15

// A hasher mixes each word with its position apart from the others, so that no step waits for the last.
type hasher struct{ sum, salt uint64 }

func (h *hasher) add(word uint64) {
	h.salt += odd
	high, low := bits.Mul64(word^h.salt, odd)
	h.sum += (high ^ low) * (h.salt | 1)
}

func (h *hasher) finish() uint32 { return uint32((h.sum ^ h.sum>>32) * odd >> 32) }

func hashOf[T float32 | float64 | int32](numbers []T) uint32 {
	var h hasher
	for _, x := range numbers {
		h.add(math.Float64bits(float64(x) + 0)) // adding 0 turns −0 into 0
	}
	return h.finish()
}
