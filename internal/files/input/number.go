package input

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unsafe"
)

// parsePlain reads a number as programs write it, with mark for its decimal point. NaN is not one.
func parsePlain(cell []byte, mark byte) (float64, bool) {
	if value, length := scanDecimal(cell, mark); length > 0 && length == len(cell) {
		return value, true
	}
	return parseLong(cell, mark)
}

func parseLong(cell []byte, mark byte) (float64, bool) {
	if len(cell) == 0 || cell[0] > '9' && cell[0]|0x20 != 'i' || len(cell) > mostNumberBytes {
		return 0, false
	}
	if mark != '.' {
		if bytes.IndexByte(cell, '.') >= 0 {
			return 0, false
		}
		cell = bytes.Replace(cell, []byte{mark}, []byte{'.'}, 1)
	}
	// ParseFloat also takes Go's own 0x1p4 and 1_000, which in a file are names.
	if len(cell) > 2 && (cell[1]|0x20 == 'x' || cell[2]|0x20 == 'x' || bytes.IndexByte(cell, '_') >= 0) {
		return 0, false
	}
	value, err := strconv.ParseFloat(unsafe.String(&cell[0], len(cell)), 64)
	return value, err == nil && !math.IsNaN(value)
}

// mostNumberBytes holds every digit of any float64.
const mostNumberBytes = 1100

var (
	typography      = strings.NewReplacer("\u2212", "-", "∞", "inf", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	groupedForPoint = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{3})+|( \d{3})+|('\d{3})+)(\.\d*)?$`)
	groupedForComma = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((\.\d{3})+|( \d{3})+|('\d{3})+)(,\d*)?$`)
)

// parseNumber also reads numbers as people and spreadsheets write them, with thousands set apart.
func parseNumber(cell []byte, mark byte) (float64, bool) {
	if value, ok := parsePlain(cell, mark); ok || len(cell) == 0 || len(cell) > mostNumberBytes || cell[0]|0x20-'a' < 26 {
		return value, ok
	}
	text, grouped := strings.TrimSpace(typography.Replace(string(cell))), groupedForPoint
	if mark == ',' {
		grouped = groupedForComma
	}
	if grouped.MatchString(text) {
		text = strings.Map(func(r rune) rune {
			if r != rune(mark) && strings.ContainsRune(",. '", r) {
				return -1
			}
			return r
		}, text)
	}
	return parsePlain([]byte(text), mark)
}

// isNumber reports whether a cell is a number with either decimal mark.
func isNumber(cell []byte) bool {
	_, ok := parseNumber(cell, '.')
	if !ok {
		_, ok = parseNumber(cell, ',')
	}
	return ok
}

// isMissing knows the ways in which programs and people say that there is no value.
func isMissing(cell []byte) bool {
	if len(cell) > 4 {
		return false
	}
	switch strings.ToLower(string(cell)) {
	case "", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "-", "--", "–", "—", ".", "?", `\n`:
		return true
	}
	return false
}

// isText reports whether a cell holds something other than a number.
func isText(cell []byte) bool { return !isMissing(cell) && !isNumber(cell) }

// wholeNumber reads a cell of digits alone.
func wholeNumber(cell []byte) (int, bool) {
	if len(cell) == 0 || cell[0]-'0' > 9 || len(cell) > 18 {
		return 0, false
	}
	n, err := strconv.Atoi(string(cell))
	return n, err == nil
}
