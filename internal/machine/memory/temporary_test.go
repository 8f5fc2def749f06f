package memory

import (
	"slices"
	"testing"
)

func TestTemporaryGivesZerosWithinItsAllowanceAndBeyond(t *testing.T) {
	type pair struct {
		key   int32
		value [2]float64
	}
	for range 3 { // later arenas get the blocks that earlier ones have written to
		var arena Arena
		arena.AllowTemporary(100_000)
		for range 50 {
			pairs := Temporary[pair](&arena, 1000)
			if len(pairs) != 1000 || slices.ContainsFunc(pairs, func(p pair) bool { return p != pair{} }) {
				t.Fatalf("got %d pairs, or some that are not zeros", len(pairs))
			}
			for at := range pairs {
				pairs[at] = pair{1, [2]float64{2, 3}}
			}
		}
		if arena.held == 0 || arena.held > 200_000 {
			t.Errorf("the arena holds %d bytes", arena.held)
		}
		arena.Release()
	}
}

func TestTemporaryKeepsPointersInSightOfTheCollector(t *testing.T) {
	var arena Arena
	defer arena.Release()
	arena.AllowTemporary(1 << 20)
	Temporary[*int](&arena, 10)
	Temporary[string](&arena, 10)
	Temporary[struct{ inner [2]struct{ numbers []int } }](&arena, 10)
	if arena.held != 0 {
		t.Errorf("the arena holds %d bytes", arena.held)
	}
}
