package memory

import (
	"runtime"
	"slices"
	"testing"
	"unsafe"
)

// checkAndSoil checks that numbers are aligned zeros, and overwrites them.
func checkAndSoil(t *testing.T, numbers []int32, count int) {
	t.Helper()
	if len(numbers) != count || cap(numbers) != count || slices.ContainsFunc(numbers, func(x int32) bool { return x != 0 }) {
		t.Fatalf("got %d numbers, want %d zeros", len(numbers), count)
	}
	if count > 0 && uintptr(unsafe.Pointer(&numbers[0]))%cacheLine != 0 {
		t.Errorf("%d numbers start within a cache line", count)
	}
	for at := range numbers {
		numbers[at] = -1
	}
}

var counts = []int{0, 1, 17, 50_000, 70_000, hugePage / 4, hugePage/4 + 3, 3_000_000, 5, largestBlock/4 + 1}

func TestAlignedGivesZerosInReusedMemoryToo(t *testing.T) {
	for range 3 {
		for _, count := range counts {
			checkAndSoil(t, make([]int32, max(count, 1<<16)), max(count, 1<<16))
			runtime.GC()
			checkAndSoil(t, Aligned[int32](count), count)
		}
	}
}

func TestArenaGivesSeparateZerosAfterEveryRelease(t *testing.T) {
	var a Arena
	for round := range 4 {
		for at := range counts {
			count := counts[(at+3*round)%len(counts)]
			checkAndSoil(t, Zeros[int32](&a, count), count)
		}
		a.Release()
	}
}

func TestArenaReusesItsBlocks(t *testing.T) {
	const rounds = 40
	seen := map[*float32]bool{}
	for range rounds {
		var a Arena
		seen[&Zeros[float32](&a, 1<<20)[0]] = true
		a.Release()
	}
	if len(seen) > rounds*3/4 { // under the race detector a pool drops a quarter of its items
		t.Errorf("%d arenas, one after another, used %d blocks", rounds, len(seen))
	}
}
