package measure

import (
	"sync"

	"github.com/dualfit/dualfit/internal/check"
)

// Edit gives Levenshtein's distance between strings of code points. Nil candidates are the clients.
func Edit(clients, candidates []string) check.Distances {
	alphabet := map[rune]int32{}
	spell := func(texts []string) [][]int32 {
		spelled := make([][]int32, len(texts))
		for at, text := range texts {
			for _, character := range text {
				if _, known := alphabet[character]; !known {
					alphabet[character] = int32(len(alphabet))
				}
				spelled[at] = append(spelled[at], alphabet[character])
			}
		}
		return spelled
	}
	rows := spell(clients)
	columns := rows
	if candidates != nil {
		columns = spell(candidates)
	}
	var spare sync.Pool
	return check.Distances{Clients: len(rows), Candidates: len(columns), Symmetric: candidates == nil, Value: func(client, candidate int) float64 {
		table, reused := spare.Get().(*editTable)
		if !reused {
			table = &editTable{places: make([]uint64, len(alphabet))}
		}
		defer spare.Put(table)
		return float64(table.distance(rows[client], columns[candidate]))
	}}
}

// An editTable is the scratch space for the table of distances between two strings' prefixes.
// Neighbouring cells differ by −1, 0 or 1, so bits hold 64 rows at once, as in Hyyrö (2003).
type editTable struct {
	// places has, for each character, a bit for each of the current rows at which it stands.
	places []uint64
	// gains and losses say for each column whether the last row so far is 1 above or below the column before.
	gains, losses []uint8
}

func (t *editTable) distance(a, b []int32) int {
	t.gains = t.gains[:0]
	t.losses = t.losses[:0]
	for range b {
		t.gains = append(t.gains, 1)
		t.losses = append(t.losses, 0)
	}
	for from := 0; from < len(a); from += 64 {
		t.addRows(a[from:min(from+64, len(a))], b)
	}
	distance := len(a)
	for column := range b {
		distance += int(t.gains[column]) - int(t.losses[column])
	}
	return distance
}

// addRows extends the table by up to 64 rows.
func (t *editTable) addRows(rows, columns []int32) {
	for row, character := range rows {
		t.places[character] |= 1 << row
	}
	last := uint(len(rows)-1) & 63
	gainDown, lossDown := ^uint64(0), uint64(0)
	for column, character := range columns {
		gainAbove, lossAbove := uint64(t.gains[column]), uint64(t.losses[column])
		free := t.places[character] | lossAbove
		asDiagonal := ((free&gainDown + gainDown) ^ gainDown) | free | lossDown // the cells that equal their upper left one
		gainAcross, lossAcross := lossDown|^(asDiagonal|gainDown), gainDown&asDiagonal
		t.gains[column] = uint8(gainAcross >> last & 1)
		t.losses[column] = uint8(lossAcross >> last & 1)
		gainAcross = gainAcross<<1 | gainAbove
		lossAcross = lossAcross<<1 | lossAbove
		gainDown = lossAcross | ^(asDiagonal | gainAcross)
		lossDown = gainAcross & asDiagonal
	}
	for _, character := range rows {
		t.places[character] = 0
	}
}
