package guess

import (
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// A Verdict says what a row of numbers at the top of the data is.
type Verdict int

// The verdicts.
const (
	IsData Verdict = iota
	MayBeTitles
	IsTitles
)

// JudgeFirstRow tells whether the first row of data is titles after all, such as wavelengths or years. Titles are in order,
// and stand apart from the rows below: by their size, by being whole among fractions, or by rising in even steps.
// It returns how many rows seem to be titles, which is one or two.
func JudgeFirstRow(s Sample, h *Layout, spec dataset.Spec, mark byte) (verdict Verdict, rows int) {
	body := s.Rows[h.FirstDataRow:]
	if len(body) < 2 || s.IsRagged() {
		return IsData, 0
	}
	if h.Titles == nil && repeatsTitles(&body[0], spec.FirstFileNames) {
		return IsTitles, 1
	}
	if spec.SecondFile && spec.FirstFileNames == nil || hasZeroDiagonal(body, s.Margin) || hasZeroDiagonal(body, s.Margin+1) {
		return IsData, 0
	}
	label := string(body[0].Cell(s.Margin))
	named := !h.Numeric[s.Margin] || !parse.IsNumber([]byte(label))
	compared := slices.Clone(h.Numeric)
	compared[s.Margin] = !named // a label may stand above a column of ids
	numbers := numbersOf(body, compared, mark)
	if len(body) > 3 && contrastOf(numbers[1], numbers[2:]).verdict(named, h.Titles != nil, label) != IsData &&
		contrastOf(numbers[0], numbers[2:]).verdict(named, h.Titles != nil, label) != IsData {
		return MayBeTitles, 2
	}
	return contrastOf(numbers[0], numbers[1:]).verdict(named, h.Titles != nil, label), 1
}

// AskAboutTitles words the question about rows of numbers that may be titles.
func AskAboutTitles(s Sample, h *Layout, rows int) error {
	first, last := s.Rows[h.FirstDataRow].Line, s.Rows[h.FirstDataRow+rows-1].Line
	asHeader, asData := "--header yes", "--header no"
	if rows > 1 || h.Titles != nil {
		asHeader = fmt.Sprintf("--skip %d --header yes", last-1)
	}
	if h.Titles != nil {
		asData = "--header yes"
	}
	return s.fault(first, 0, fmt.Sprintf("found numbers unlike those below, which may be titles; say %s if they are, or %s if they are data", asHeader, asData))
}

// repeatsTitles reports whether a row holds all the titles of the first file's coordinates.
func repeatsTitles(row *cells.Row, titles []string) bool {
	found := map[string]bool{}
	for _, cell := range row.Cells {
		found[string(cell)] = true
	}
	return len(titles) > 0 && !slices.ContainsFunc(titles, func(title string) bool { return !found[title] })
}

// numbersOf parses the columns of numbers in the first rows. A cell that is no number is NaN.
func numbersOf(body []cells.Row, numeric []bool, mark byte) (numbers [][]float64) {
	const mostRows, mostColumns = 40, 200
	if mark == 0 {
		mark = '.'
	}
	for _, row := range body[:min(len(body), mostRows)] {
		var values []float64
		for at := range min(len(numeric), mostColumns) {
			if !numeric[at] {
				continue
			}
			value, ok := parse.Number(row.Cell(at), mark)
			if !ok {
				value = math.NaN()
			}
			values = append(values, value)
		}
		numbers = append(numbers, values)
	}
	return numbers
}

// A contrast is how a row of numbers differs from the rows below it.
type contrast struct {
	columns  int
	ordered  bool // it rises or falls throughout
	far      bool // nearly every value lies well outside its column's range
	veryFar  bool
	whole    bool // it is whole numbers, and nearly all below are fractions
	even     bool // it has even steps, and no row below has
	years    bool // it is years, and no row below is
	fewBelow bool
}

func contrastOf(row []float64, below [][]float64) contrast {
	c := contrast{columns: len(row), ordered: isOrdered(row), fewBelow: len(below) < 3}
	if !c.ordered {
		return c
	}
	far, veryFar, fractions := 0, 0, 0
	for at, value := range row {
		low, high := math.Inf(1), math.Inf(-1)
		for _, other := range below {
			if math.IsNaN(other[at]) {
				continue
			}
			low = min(low, other[at])
			high = max(high, other[at])
			if other[at] != math.Floor(other[at]) {
				fractions++
			}
		}
		outside := max(low-value, value-high)
		if outside > 3*(high-low) {
			far++
		}
		if outside > 30*(high-low) {
			veryFar++
		}
	}
	c.far = 5*far >= 4*len(row)
	c.veryFar = 5*veryFar >= 4*len(row)
	c.whole = !slices.ContainsFunc(row, isFraction) && 5*fractions >= 4*len(row)*len(below)
	c.even = hasEvenSteps(row) && !slices.ContainsFunc(below, hasEvenSteps)
	c.years = areYears(row) && !slices.ContainsFunc(below, areYears)
	return c
}

// verdict weighs the signs. named says that the row starts with a label. Below a header, it takes more to doubt a row.
func (c contrast) verdict(named, belowHeader bool, label string) Verdict {
	const many = 5 // so many values are seldom in order by chance
	sure := c.columns >= many && (c.even && (c.whole || c.far || c.columns >= 2*many) || c.far && (c.whole || c.veryFar) && !c.fewBelow)
	apart := c.far || c.whole || c.years
	switch {
	case !c.ordered:
		return IsData
	case belowHeader && (sure && !c.fewBelow || c.veryFar && c.whole && !c.fewBelow || named && apart && unitWord(label)):
		return MayBeTitles
	case belowHeader:
		return IsData
	case sure && (named || c.whole || c.far):
		return IsTitles
	case c.fewBelow:
		if c.years || named && c.whole && c.veryFar {
			return MayBeTitles
		}
	case sure, c.years, named && apart, c.far && (c.whole || c.columns > 2), c.whole && c.even:
		return MayBeTitles
	}
	return IsData
}

func isFraction(value float64) bool { return value != math.Floor(value) }

func isOrdered(row []float64) bool {
	for at := 1; at < len(row); at++ {
		if !((row[at]-row[at-1])*(row[1]-row[0]) > 0) {
			return false
		}
	}
	return len(row) > 1
}

func hasEvenSteps(row []float64) bool {
	for at := 2; at < len(row); at++ {
		if !isNear(row[at]-row[at-1], row[1]-row[0]) {
			return false
		}
	}
	return len(row) > 2 && row[1] != row[0]
}

func areYears(row []float64) bool {
	return isOrdered(row) && !slices.ContainsFunc(row, func(value float64) bool { return isFraction(value) || value < 1900 || value > 2100 })
}
