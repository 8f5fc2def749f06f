package dualfit

import (
	"math/rand/v2"
	"testing"
)

func editsByTable(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i, x := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j, y := range b {
			if x != y {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

func TestBothEditDistancesEqualTheTable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var texts []string
	for _, length := range []int{0, 1, 2, 9, 63, 64, 65, 127, 128, 129, 200} {
		for letters := 1; letters <= 5; letters += 2 {
			text := ""
			for range length {
				text += []string{"a", "é", "語", "\xff", "b"}[random.IntN(letters)]
			}
			texts = append(texts, text)
		}
	}
	for _, candidates := range [][]string{nil, texts[:20]} {
		p, err := FromStrings(texts, candidates)
		if err != nil {
			t.Fatal(err)
		}
		own := p.checkerDistances(Options{})
		for j := range own.Clients {
			for i := range own.Candidates {
				if want := float64(editsByTable([]rune(texts[j]), []rune(texts[i]))); own.Value(j, i) != want || p.Distance(j, i) != want {
					t.Fatalf("%q to %q: the checker gives %v and the solver %v, want %v", texts[j], texts[i], own.Value(j, i), p.Distance(j, i), want)
				}
			}
		}
	}
}
