package input

import (
	"bytes"
	"slices"
)

// isHeaderOfNumbers tells titles such as 0, 1, 2 or years from a first row of data.
func isHeaderOfNumbers(first *row, body []row, corner int, spec Spec) bool {
	if first.filled() <= corner+1 || isMissing(first.cell(corner)) && isMissing(body[0].cell(corner+1)) { // the latter is an empty diagonal
		return false
	}
	label, rest := string(first.cell(corner)), first.cells[corner+1:first.filled()]
	labels := cellsAt(body, corner)
	switch {
	case spec.Input == "matrix" && !isNumber(first.cell(corner)) && areIDs(rest) && areIDs(labels) && !hasZeroDiagonal(body, corner+2):
		return true
	case label == "":
		return namesRows(rest, body) || isCounted(rest) && len(rest) > 1 || string(rest[0]) == "0" && isCounted(rest) || hasZeroDiagonal(body, corner+1)
	case !isNumber(first.cell(corner)):
		n, _ := wholeNumber(rest[0])
		years := len(rest) > 2 && isCounted(rest) && n > 1000 && !isCounted(body[0].cells[min(corner+1, len(body[0].cells)):])
		return namesThings(label) || years || len(rest) > 1 && (cornerTitle(label) && areIDs(rest) || startAlike(rest, labels))
	case label == "0" && isCounted(first.cells[corner:first.filled()]) && !slices.ContainsFunc(body, hasWholeNumber):
		return true // pandas writes every float with a point
	}
	return len(rest) > 1 && len(body) <= len(rest)+1 && len(body) > 2 && hasZeroDiagonal(body, corner) && !hasZeroDiagonal(body[:2], corner+1) &&
		isCounted(first.cells[corner:first.filled()])
}

// namesRows reports whether the body's first column holds names: text, a count, or the titles again.
func namesRows(titles [][]byte, body []row) bool {
	labels := cellsAt(body, slices.IndexFunc(body[0].cells, func(cell []byte) bool { return len(cell) > 0 }))
	first, _ := wholeNumber(labels[0])
	texts := len(labels) - len(slices.DeleteFunc(slices.Clone(labels), isText))
	return 2*texts > len(labels) || len(labels) > 1 && isCounted(labels) && first <= 1 || len(titles) > 1 && startAlike(titles, labels)
}

// areIDs reports whether cells are two or more distinct whole numbers.
func areIDs(cells [][]byte) bool {
	seen := map[int]bool{}
	for _, cell := range cells {
		n, ok := wholeNumber(cell)
		if !ok || seen[n] {
			return false
		}
		seen[n] = true
	}
	return len(cells) > 1
}

func hasWholeNumber(row row) bool {
	return slices.ContainsFunc(row.cells, func(cell []byte) bool { _, ok := wholeNumber(cell); return ok })
}

func hasZeroDiagonal(body []row, from int) bool {
	for at, row := range body {
		if value, ok := parsePlain(row.cell(from+at), '.'); !ok || value != 0 {
			return false
		}
	}
	return len(body) > 1
}

// isCounted reports whether cells are whole numbers that rise by one.
func isCounted(cells [][]byte) bool {
	first := 0
	for at, cell := range cells {
		n, ok := wholeNumber(cell)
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

func cellsAt(rows []row, column int) (cells [][]byte) {
	for _, row := range rows {
		cells = append(cells, row.cell(column))
	}
	return cells
}
