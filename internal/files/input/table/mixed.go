package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/cells/arff"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// For Gower's distance, a column holds numbers or categories, and any cell may be missing.

// planMixed keeps the text of every column that may hold categories.
func (t *table) planMixed() (err error) {
	if !t.Spec.SecondFile { // a second file's columns are of the first file's kinds
		t.categorical, err = t.findAll(t.Spec.Categorical, t.find)
		t.categorical = append(t.categorical, t.declaredCategories()...)
	}
	for at := range t.Columns {
		c := &t.Columns[at]
		if c.Names == nil && (!c.Numeric || t.Spec.SecondFile || slices.Contains(t.categorical, at)) {
			c.Names = frame.NewDictionary()
		}
	}
	return err
}

// settleMixed returns the columns in use, and the one that names the rows or else −1.
func (t *table) settleMixed() (columns []int, id int, err error) {
	columns, id = guess.MixedColumns(t.Frame, t.categorical)
	first := t.Spec.FirstFileGuesses
	if like := first.ColumnsWithin(len(t.Columns)); like != nil && t.Chosen == nil && !t.Spec.CandidatesFile {
		columns = like
		id = first.Names - 1
	}
	columns, id = t.settleColumns(columns, id)
	for _, at := range t.categorical {
		if !slices.Contains(columns, at) {
			return nil, 0, t.Fault(0, at+1, fmt.Sprintf("--categorical names the column %.40q, which is not in use", t.ColumnName(at)))
		}
	}
	if len(columns) == 0 {
		return nil, 0, t.Fault(0, 0, "found no column to compare the rows by; --columns chooses them")
	}
	if kinds := t.Spec.FirstFileMixed; kinds != nil && len(kinds) != len(columns) {
		return nil, 0, t.Fault(0, 0, fmt.Sprintf("found %s, expected %d as in the first file; --columns chooses them", message.Count(len(columns), "column"), len(kinds)))
	}
	return columns, id, nil
}

// takeMixed makes the rows the clients, and returns what the description says of their columns.
func (t *table) takeMixed(d *dataset.Dataset, columns []int) (kinds string, err error) {
	if !t.Claim(8 * int64(t.Height) * int64(len(columns))) {
		return "", t.Err
	}
	d.Clients = &dataset.Points{Flat: make([]float64, t.Height*len(columns)), Dims: len(columns)}
	d.Mixed = make([]dataset.MixedColumn, len(columns))
	copy(d.Mixed, t.Spec.FirstFileMixed)
	var categorical []int
	for at, column := range columns {
		if t.Spec.FirstFileMixed == nil {
			d.Mixed[at].Categorical = slices.Contains(t.categorical, column) || guess.HoldsText(t.Frame, column)
		}
		var values []float64
		if d.Mixed[at].Categorical {
			values = t.categoryCodes(column, &d.Mixed[at])
			categorical = append(categorical, column)
		} else if values, err = t.numbersOrMissing(column); err != nil {
			return "", err
		}
		for row, value := range values {
			d.Clients.At(row)[at] = value
		}
	}
	for row := 0; row < t.Height && !t.Spec.SecondFile; row++ {
		if len(d.Clients.Series(row)) == 0 && (t.WeightColumn < 0 || t.At(row, t.WeightColumn) != 0) {
			return "", t.Fault(t.Line(row), 0, "found every cell missing, expected one to compare the row by; --missing drop leaves out incomplete rows")
		}
	}
	return t.describeMixed(d.Clients, categorical), nil
}

func (t *table) describeMixed(rows *dataset.Points, categorical []int) string {
	text := "no categories"
	if categorical != nil {
		text = "categories in " + message.List(t.ColumnNames(categorical))
	}
	missing := 0
	for _, value := range rows.Flat {
		if math.IsNaN(value) {
			missing++
		}
	}
	if missing > 0 {
		text += "; " + message.Count(missing, "cell") + " missing"
	}
	return text
}

// numbersOrMissing returns a column of numbers, with NaN for each missing one.
func (t *table) numbersOrMissing(column int) ([]float64, error) {
	c := &t.Columns[column]
	values := make([]float64, t.Height)
	for row := range values {
		values[row] = math.NaN()
		isText := c.FirstText.IsAt(row)
		if c.Slot >= 0 {
			values[row] = t.At(row, column)
		} else {
			isText = c.Names != nil && !parse.IsMissing([]byte(t.Text(row, column)))
		}
		if isText || math.IsInf(values[row], 0) {
			return nil, t.badCell(row, column, "a finite number or a missing cell (--categorical makes a column categories)")
		}
	}
	return values, nil
}

// categoryCodes returns the position of each cell's category, or NaN. The column gains those that it lacks.
func (t *table) categoryCodes(column int, mixed *dataset.MixedColumn) []float64 {
	keys := frame.Keys{Names: slices.Clip(mixed.Categories), Index: map[string]int32{}}
	for code, category := range mixed.Categories {
		keys.Index[category] = int32(code)
	}
	codes := make([]float64, t.Height)
	for row := range codes {
		codes[row] = math.NaN()
		if category, present := t.category(t.Text(row, column)); present {
			codes[row] = float64(keys.Add(category))
		}
	}
	mixed.Categories = keys.Names
	return codes
}

// category spells a cell as a result can save it. 1 and 1.0 are one category, since pandas writes
// the second wherever a column has a gap. In a survey, "none" is an answer and no missing cell.
func (t *table) category(cell string) (category string, present bool) {
	isDeclared := t.Kinds != nil && cell != arff.Missing // such a format has one way to leave a cell out
	if parse.IsMissing([]byte(cell)) && !strings.EqualFold(cell, "none") && !isDeclared {
		return "", false
	}
	if value, ok := parse.Plain([]byte(cell), '.'); ok && math.Abs(value) < 1e15 && value == math.Floor(value) {
		return strconv.FormatInt(int64(value), 10), true
	}
	return string([]rune(cell)), true // JSON keeps each byte that is not UTF-8 as U+FFFD
}
