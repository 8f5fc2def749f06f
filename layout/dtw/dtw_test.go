package dtw

import (
	"math/rand/v2"
	"testing"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// Lanes of all lengths share a panel here, so their bands differ as much as they can.
func TestLanesEqualSinglePairs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	series := make([][]float64, 37)
	for at := range series {
		for range 3 * (1 + random.IntN(12)) {
			series[at] = append(series[at], random.NormFloat64())
		}
	}
	for trial, window := range []int{-1, 0, 1, 4, 1 << 30, -1, 0, 1, 4} {
		s := &Series{Clients: series, Candidates: series, Window: window, Channels: 1 + trial/5*2}
		values := make([]float64, len(series))
		for candidate := range series {
			s.Block(&kernels.Set{}, layout.Sequence(len(series)), []int32{int32(candidate)}, values)
			for client, got := range values {
				if want := s.Value(client, candidate); got != want || s.Value(candidate, client) != want {
					t.Fatalf("window %d, lengths %d and %d: got %v, want %v", window, len(series[client]), len(series[candidate]), got, want)
				}
			}
		}
	}
}
