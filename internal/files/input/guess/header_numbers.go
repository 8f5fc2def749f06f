package guess

import (
	"bytes"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// isHeaderOfNumbers tells titles such as 0, 1, 2 or years from a first row of data.
func isHeaderOfNumbers(first *cells.Row, body []cells.Row, corner int, spec dataset.Spec) bool {
	startsEmptyDiagonal := parse.IsMissing(first.Cell(corner)) && parse.IsMissing(body[0].Cell(corner+1))
	if first.Filled() <= corner+1 || startsEmptyDiagonal {
		return false
	}
	label := string(first.Cell(corner))
	rest := first.Cells[corner+1 : first.Filled()]
	labels := cells.Column(body, corner)
	switch {
	case spec.Input == "matrix" && !parse.IsNumber(first.Cell(corner)) && areIDs(rest) && areIDs(labels) && !hasZeroDiagonal(body, corner+2):
		return true // whole numbers name both the rows and the columns
	case label == "":
		return namesRows(rest, body) || isCounted(rest) && len(rest) > 1 || string(rest[0]) == "0" && isCounted(rest) || hasZeroDiagonal(body, corner+1)
	case !parse.IsNumber(first.Cell(corner)):
		n, _ := parse.Whole(rest[0])
		years := len(rest) > 2 && isCounted(rest) && n > 1000 && !isCounted(body[0].Cells[min(corner+1, len(body[0].Cells)):])
		return namesThings(label) || years || len(rest) > 1 && (cornerTitle(label) && areIDs(rest) || startAlike(rest, labels))
	case label == "0" && isCounted(first.Cells[corner:first.Filled()]) && !slices.ContainsFunc(body, hasWholeNumber):
		return true // pandas writes every float with a point
	}
	// Counted titles above a square matrix: its zeros lie on the diagonal only if the first row is left out.
	return len(rest) > 1 && len(body) <= len(rest)+1 && len(body) > 2 && hasZeroDiagonal(body, corner) && !hasZeroDiagonal(body[:2], corner+1) &&
		isCounted(first.Cells[corner:first.Filled()])
}

// namesRows reports whether the body's first column holds names: text, a count, or the titles again.
func namesRows(titles [][]byte, body []cells.Row) bool {
	labels := cells.Column(body, slices.IndexFunc(body[0].Cells, func(cell []byte) bool { return len(cell) > 0 }))
	first, _ := parse.Whole(labels[0])
	texts := len(labels) - len(slices.DeleteFunc(slices.Clone(labels), parse.IsText))
	return 2*texts > len(labels) || len(labels) > 1 && isCounted(labels) && first <= 1 || len(titles) > 1 && startAlike(titles, labels)
}

// areIDs reports whether cells are two or more distinct whole numbers.
func areIDs(cells [][]byte) bool {
	seen := map[int]bool{}
	for _, cell := range cells {
		n, ok := parse.Whole(cell)
		if !ok || seen[n] {
			return false
		}
		seen[n] = true
	}
	return len(cells) > 1
}

func hasWholeNumber(row cells.Row) bool {
	return slices.ContainsFunc(row.Cells, func(cell []byte) bool { _, ok := parse.Whole(cell); return ok })
}

func hasZeroDiagonal(body []cells.Row, from int) bool {
	for at, row := range body {
		if value, ok := parse.Plain(row.Cell(from+at), '.'); !ok || value != 0 {
			return false
		}
	}
	return len(body) > 1
}

// isCounted reports whether cells are whole numbers that rise by one.
func isCounted(cells [][]byte) bool {
	first := 0
	for at, cell := range cells {
		n, ok := parse.Whole(cell)
		if at == 0 {
			first = n
		}
		if !ok || n != first+at {
			return false
		}
	}
	return len(cells) > 0
}

func startAlike(a, b [][]byte) bool {
	n := min(len(a), len(b))
	return n > 1 && slices.EqualFunc(a[:n], b[:n], bytes.Equal)
}
