package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The first release solved each of these files under a guess that has changed since, and assigned its rows.
// What it saved is never written again.
func TestResultsOfTheFirstEditionVerifyAndAssign(t *testing.T) {
	needCommand(t)
	results, _ := filepath.Glob("testdata/first-edition/*.result.json")
	if len(results) == 0 {
		t.Fatal("found no results")
	}
	for _, result := range results {
		file := strings.TrimSuffix(result, ".result.json")
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			run(t, "verify", file, result)
			want, err := os.ReadFile(file + ".assigned")
			if got := run(t, "assign", file, result); err != nil || !bytes.Equal(got, want) {
				t.Errorf("assigned\n%s\nwant\n%s (%v)", got, want, err)
			}
		})
	}
}

func TestOnlyARevisedReadingNeedsTheSecondFormat(t *testing.T) {
	needCommand(t)
	for _, c := range []struct {
		lines, flags string
		format       int
		cost         float64
	}{
		{"name,x|a,0|b,1|c,10|Total,11", "-k 1", 1, 10},
		{"lat,lon,people|0,0,1|0,0,4", "-k 1 --metric euclidean", 1, 3},
		{"wine,400,450|p,0.5,1|q,0.25,1|r,0.75,1", "-k 1 --header yes", 1, 0.5},
		{"labels,x|1,0|9,1|1,10", "-k 1", 2, 10},
		{"-1e-16,0.25,1|0.25,0,0.5|1,0.5,0", "-k 1", 2, 0.75},
	} {
		if r := solveText(t, c.lines, c.flags); r.Format != c.format || r.Cost != c.cost || r.Input.Guesses == nil {
			t.Errorf("%s: got format %d at cost %v, want %d at %v", c.lines, r.Format, r.Cost, c.format, c.cost)
		}
	}
}
