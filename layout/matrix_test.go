package layout

import (
	"strconv"
	"testing"
)

func TestPiecesFillTheCellsPast32Bits(t *testing.T) {
	if strconv.IntSize == 32 {
		t.Skip("no slice is that long here")
	}
	const lines, padded = 70001, 70016 // over 2³² cells
	for _, tileWidth := range []int{tileCells, padded} {
		m, next := Matrix{lines: lines, length: lines, padded: padded, width: tileWidth}, int64(0)
		for band := 0; band < lines; band += TileLines {
			for from := 0; from < padded; from += tileWidth {
				for line := band; line < min(band+TileLines, lines); line++ {
					offset, width := m.locate(line, from)
					if int64(offset) != next {
						t.Fatalf("width %d: line %d from %d lies at %d, want %d", tileWidth, line, from, offset, next)
					}
					next += int64(width)
				}
			}
		}
		if next != lines*padded {
			t.Errorf("width %d: the pieces end at %d", tileWidth, next)
		}
	}
}
