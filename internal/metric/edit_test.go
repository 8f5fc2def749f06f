package metric

import (
	"math/rand/v2"
	"testing"
)

func editDistanceByTable(a, b []rune) int {
	row := make([]int, len(b)+1)
	for at := range row {
		row[at] = at
	}
	for _, x := range a {
		corner := row[0]
		row[0]++
		for at, y := range b {
			if x != y {
				corner++
			}
			corner, row[at+1] = row[at+1], min(corner, row[at]+1, row[at+1]+1)
		}
	}
	return row[len(b)]
}

func TestEditDistanceEqualsTheTable(t *testing.T) {
	random, letters := rand.New(rand.NewPCG(1, 2)), []rune("abé語c")
	draw := func() []rune {
		word := make([]rune, []int{0, 1, 5, 63, 64, 65, 128, 150}[random.IntN(8)])
		kinds := 1 + random.IntN(len(letters))
		for at := range word {
			word[at] = letters[random.IntN(kinds)]
		}
		return word
	}
	for range 1000 {
		a, b := draw(), draw()
		if got, want := Edit(string(a), string(b)), editDistanceByTable(a, b); got != float64(want) {
			t.Fatalf("%q to %q: got %v, want %d", string(a), string(b), got, want)
		}
	}
}
