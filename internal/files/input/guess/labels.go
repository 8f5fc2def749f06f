package guess

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/dualfit/dualfit/internal/files/input/frame"
)

// WithoutLabels returns the columns less those whose numbers measure nothing: classes, codes and points in time.
// If none would be left, it returns them all.
func WithoutLabels(t *frame.Frame, columns []int) []int {
	left := slices.DeleteFunc(slices.Clone(columns), func(at int) bool { return holdsLabels(t, at) })
	if len(left) == 0 {
		return columns
	}
	return left
}

func holdsLabels(t *frame.Frame, column int) bool {
	title := t.Columns[column].Title
	whole := allValues(t, column, func(value float64) bool { return value == math.Floor(value) })
	switch {
	case coordinateTitle(title):
		return false
	case title != "" && allValues(t, column, func(value float64) bool { return value > 1e4 }) && dateWord(title):
		return true // as days or seconds since some start, or as digits
	case whole && title != "" && (labelWord(title) || codeWord(title) || serialWord(title) && isDistinctOrLong(t, column)):
		return true
	}
	// Without a title to go by, it takes a few rows to rule out chance.
	timed := func() bool { return title != "" && timeWord(title) }
	switch {
	case whole && allValues(t, column, isDateInDigits):
		return t.Height > 2 || timed()
	case allValues(t, column, isUnixTime):
		return timed() || t.Height > 3 && isSorted(t, column)
	case whole && allValues(t, column, isMonthInDigits):
		return timed()
	}
	return false
}

// allValues reports whether a test holds for each number in a column's first rows.
func allValues(t *frame.Frame, column int, test func(float64) bool) bool {
	for row := range min(t.Height, firstRows) {
		if value := t.At(row, column); !math.IsNaN(value) && !test(value) {
			return false
		}
	}
	return true
}

func isDistinctOrLong(t *frame.Frame, column int) bool {
	height := min(t.Height, firstRows)
	return len(t.KeysOf(column, height).Names) == height || allValues(t, column, func(value float64) bool { return value >= 100 })
}

func isSorted(t *frame.Frame, column int) bool {
	for row := 1; row < min(t.Height, firstRows); row++ {
		if t.At(row, column) < t.At(row-1, column) {
			return false
		}
	}
	return true
}

// isDateInDigits knows 20210131, which the hour, the minute and the second may follow.
func isDateInDigits(value float64) bool {
	const layout = "20060102150405"
	if value < 1900_00_00 {
		return false
	}
	digits := strconv.FormatFloat(value, 'f', 0, 64)
	if len(digits) > len(layout) || len(digits)%2 != 0 {
		return false
	}
	date, err := time.Parse(layout[:len(digits)], digits)
	return err == nil && date.Year() >= 1900 && date.Year() <= 2100
}

func isMonthInDigits(value float64) bool { return value < 1e6 && isDateInDigits(100*value+1) }

// isUnixTime knows the years 1995 to 2039, in seconds or in thousandths, millionths or billionths of one.
func isUnixTime(value float64) bool {
	return slices.ContainsFunc([]float64{1, 1e3, 1e6, 1e9}, func(unit float64) bool { return value >= 0.8e9*unit && value <= 2.2e9*unit })
}
