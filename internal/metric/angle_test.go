package metric

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAnglesEqualTheArcSine(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	squares := []float64{0, 0x1p-1074, 1e-300, quarterChord, math.Nextafter(quarterChord, 3)}
	for at := range piecesPerUnit * quarterChord { // both sides of every joint
		joint := (float64(at) + 0.5) / piecesPerUnit
		squares = append(squares, joint, math.Nextafter(joint, 0))
	}
	for range 100_000 {
		squares = append(squares, quarterChord*random.Float64(), math.Ldexp(random.Float64(), -random.IntN(60)))
	}
	for _, square := range squares {
		got, want := angleOfChord(square), 2*math.Asin(math.Sqrt(square)/2)
		if !(math.Abs(got-want) <= 0x1p-50*want) {
			t.Fatalf("the chord √%v spans %v, not %v", square, want, got)
		}
	}
}
