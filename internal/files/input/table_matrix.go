package input

import (
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit"
)

// matrixColumns returns the candidates' columns, and the column that names the rows or else −1.
func (t *table) matrixColumns() (columns []int, id int) {
	if t.chosen != nil {
		return t.chosen, t.nameColumn(t.chosen)
	}
	all := t.where(t.holdsNumbers)
	if last := len(all) - 1; last > 1 && totalLabel(t.columns[all[last]].title) && t.sumsRow(all) {
		all = all[:last]
	}
	isSquare := func(columns []int) bool { return len(columns) == t.height && t.hasEmptyDiagonal(columns) }
	switch {
	case len(all) == 0, isSquare(all):
		return all, t.nameColumn(all)
	case t.id < 0 && all[0] == t.margin && (t.titledByIDs(all[1:]) || t.height > 2 && isSquare(all[1:]) && t.mayName(all[0]) || len(all) > 2 && t.header && t.isIndex(all)):
		if id = t.nameColumn(all[1:]); id < 0 {
			id = all[0]
		}
		return all[1:], id
	}
	columns = slices.DeleteFunc(slices.Clone(all), func(at int) bool { return t.columns[at].idLike })
	if 2*len(columns) < len(all) && len(all) > 2 { // the candidates themselves are named like ids
		if columns = all; t.id < 0 && all[0] == t.margin && t.columns[all[0]].idLike && !indexedLike(t.columns[all[0]].title, t.columns[all[1]].title) {
			columns = all[1:]
		}
	}
	return columns, t.nameColumn(columns)
}

// sumsRow reports whether the last of some columns is the sum or the mean of the others, in the first row.
func (t *table) sumsRow(columns []int) bool {
	sum, n, last := 0.0, 0.0, len(columns)-1
	for _, at := range columns[:last] {
		if value := t.at(0, at); !t.columns[at].idLike && !math.IsNaN(value) {
			sum, n = sum+value, n+1
		}
	}
	return isNear(t.at(0, columns[last]), sum) || isNear(t.at(0, columns[last]), sum/n)
}

// titledByIDs reports whether numbers title these columns, after a corner that is a word.
func (t *table) titledByIDs(columns []int) bool {
	return len(columns) > 0 && isText([]byte(t.columns[t.margin].title)) && t.mayName(t.margin) &&
		!slices.ContainsFunc(columns, func(at int) bool { return !isPosition(t.columns[at].title) })
}

// mayName reports whether a column is marked as one of ids, or holds distinct whole numbers.
func (t *table) mayName(column int) bool {
	return t.columns[column].idLike || t.isWhole(column) && len(t.keysOf(column, t.height).names) == t.height
}

// indexedLike reports whether two titles differ only in their digits.
func indexedLike(a, b string) bool {
	isDigit := func(r rune) bool { return r >= '0' && r <= '9' }
	return a != "" && slices.Equal(slices.DeleteFunc([]rune(a), isDigit), slices.DeleteFunc([]rune(b), isDigit))
}

func (d *Dataset) takeMatrix(t *table) (err error) {
	columns, id := t.matrixColumns()
	if len(columns) == 0 {
		return t.noNumbers()
	}
	if t.height == len(columns) {
		t.fillDiagonal(columns)
	}
	if err := t.check(columns, distances); err != nil {
		return err
	}
	if side := condensedSide(t.height * len(columns)); side > 2 && min(t.height, len(columns)) == 1 && t.mayBeCondensed(id) {
		d.Description = describeCondensed(side) + t.describeRoles(columns, -1)
		d.Problem, err = dualfit.FromCondensed(t.gather(columns))
		return err
	}
	if err := d.takeWeights(t); err != nil {
		return err
	}
	if d.ClientNames = t.rowNames(id); t.header {
		d.CandidateNames = t.namesOf(columns)
	}
	d.Description = describeMatrix(t.height, len(columns)) + t.describeRoles(columns, id)
	if t.spec.Input == "auto" && !t.namesMatch(columns, id) {
		t.remark(orPoints)
	}
	if t.height != len(columns) {
		t.remarkOnEdges(columns, id)
	}
	return d.takeCells(t.source, t.gather(columns), t.height)
}

// mayBeCondensed leaves out a row or column of distances that has names, or that gives new rows.
func (t *table) mayBeCondensed(id int) bool {
	return !t.spec.others && t.weights < 0 && (id < 0 || t.columns[id].numeric) && (t.height > 1 || !t.header)
}

// fillDiagonal makes it 0 if all of it is missing, as R leaves it. A single missing cell is a fault.
func (t *table) fillDiagonal(columns []int) {
	for row, at := range columns {
		if !math.IsNaN(t.at(row, at)) || t.columns[at].text.isAt(row) {
			return
		}
	}
	for row, at := range columns {
		t.cells[row*t.slots+t.columns[at].slot] = 0
	}
	t.remark("the empty diagonal counts as 0")
}

const orPoints = "if these are coordinates, say --input points"

func describeMatrix(clients, candidates int) string {
	return fmt.Sprintf("a matrix of %s by %s", count(clients, "client"), count(candidates, "candidate"))
}

func describeCondensed(side int) string {
	return "a condensed matrix of the distances among " + count(side, "item")
}

// condensedSide returns the n for which there are n(n−1)/2 cells, or 0.
func condensedSide(cells int) int {
	if n := int(math.Round((1 + math.Sqrt(1+8*float64(cells))) / 2)); cells > 0 && int64(n)*int64(n-1)/2 == int64(cells) {
		return n
	}
	return 0
}

// takeCells makes the problem from checked distances that lie row by row, and that it may change.
func (d *Dataset) takeCells(s *source, cells []float64, clients int) (err error) {
	candidates := len(cells) / clients
	aligned := clients == candidates && (d.ClientNames == nil || d.CandidateNames == nil || slices.Equal(d.ClientNames, d.CandidateNames))
	switch {
	case d.Spec.Symmetric && aligned:
		mirrorZeros(cells, clients)
		s.remark("zeros filled from across the diagonal")
	case d.Spec.Symmetric:
		return s.fault(0, 0, "--symmetric needs a square matrix with the same names on its rows and columns")
	case aligned:
		remarkOnSquare(s, clients, func(j, i int) float64 { return cells[j*clients+i] })
	}
	d.Spec.Input = "matrix"
	d.Problem, err = dualfit.FromMatrix(cells, clients, candidates, dualfit.RowMajor)
	return err
}

func mirrorZeros(cells []float64, n int) {
	for j := range n {
		for i := range j {
			if below, above := &cells[j*n+i], &cells[i*n+j]; *below == 0 || *above == 0 {
				*below, *above = *below+*above, *below+*above
			}
		}
	}
}

// remarkOnSquare points out a matrix that seems to hold similarities, or only one triangle. It reads a corner alone.
func remarkOnSquare(s *source, n int, at func(j, i int) float64) {
	n = min(n, 32)
	var below, above, largestOnDiagonal int
	for j := range n {
		largest := at(j, j) > 0
		for i := range n {
			if largest = largest && at(j, i) <= at(j, j); at(j, i) != 0 && i < j {
				below++
			} else if at(j, i) != 0 && i > j {
				above++
			}
		}
		if largest {
			largestOnDiagonal++
		}
	}
	switch {
	case n > 2 && min(below, above) == 0 && 2*max(below, above) > n*(n-1)/2:
		s.remark("one side of the diagonal is all 0 (--symmetric fills it from the other)")
	case n > 2 && largestOnDiagonal == n:
		s.remark("the largest values are on the diagonal, and count as distances, not as similarities")
	}
}
