// Package parse turns the text of one cell into a number or a name. It knows nothing of the cells around it.
package parse

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unsafe"
)

// MostNumberBytes holds every digit of any float64.
const MostNumberBytes = 1100

var (
	typography      = strings.NewReplacer("\u2212", "-", "∞", "inf", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	groupedForPoint = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{3})+|( \d{3})+|('\d{3})+)(\.\d*)?$`)
	groupedForComma = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((\.\d{3})+|( \d{3})+|('\d{3})+)(,\d*)?$`)
)

// IsNumber reports whether a cell is a number with either decimal mark.
func IsNumber(cell []byte) bool {
	_, ok := Number(cell, '.')
	if !ok {
		_, ok = Number(cell, ',')
	}
	return ok
}

// IsMissing knows the ways in which programs and people say that there is no value.
func IsMissing(cell []byte) bool {
	if len(cell) > 4 {
		return false
	}
	switch strings.ToLower(string(cell)) {
	case "", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "-", "--", "–", "—", ".", "?", `\n`:
		return true
	}
	return false
}

// IsText reports whether a cell holds something other than a number.
func IsText(cell []byte) bool { return !IsMissing(cell) && !IsNumber(cell) }

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

func isLetter(b byte) bool { return lower(b) >= 'a' && lower(b) <= 'z' }

// lower returns an ASCII letter in lower case. It turns no other byte into a letter.
func lower(b byte) byte { return b | 0x20 }

// Plain reads a number as programs write it, with mark for its decimal point. NaN is not one.
func Plain(cell []byte, mark byte) (float64, bool) {
	if value, length := ScanDecimal(cell, mark); length > 0 && length == len(cell) {
		return value, true
	}
	return withStrconv(cell, mark)
}

// Number also reads numbers as people and spreadsheets write them, with thousands set apart.
func Number(cell []byte, mark byte) (float64, bool) {
	if value, ok := Plain(cell, mark); ok || len(cell) == 0 || len(cell) > MostNumberBytes || isLetter(cell[0]) {
		return value, ok
	}
	text := strings.TrimSpace(typography.Replace(string(cell)))
	grouped := groupedForPoint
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
	return Plain([]byte(text), mark)
}

// Whole reads a cell of digits alone.
func Whole(cell []byte) (int, bool) {
	if len(cell) == 0 || !isDigit(cell[0]) || len(cell) > 18 {
		return 0, false
	}
	n, err := strconv.Atoi(string(cell))
	return n, err == nil
}

// withStrconv reads what ScanDecimal leaves: many digits, large exponents, a plus sign and infinity.
func withStrconv(cell []byte, mark byte) (float64, bool) {
	if len(cell) == 0 || cell[0] > '9' && lower(cell[0]) != 'i' || len(cell) > MostNumberBytes {
		return 0, false
	}
	if mark != '.' {
		if bytes.IndexByte(cell, '.') >= 0 {
			return 0, false
		}
		cell = bytes.Replace(cell, []byte{mark}, []byte{'.'}, 1)
	}
	// ParseFloat also takes Go's own 0x1p4 and 1_000, which in a file are names.
	if len(cell) > 2 && (lower(cell[1]) == 'x' || lower(cell[2]) == 'x' || bytes.IndexByte(cell, '_') >= 0) {
		return 0, false
	}
	value, err := strconv.ParseFloat(unsafe.String(&cell[0], len(cell)), 64)
	return value, err == nil && !math.IsNaN(value)
}

// IsWhole reports whether a word is digits alone.
func IsWhole(word string) bool {
	_, ok := Whole([]byte(word))
	return ok
}

// Float16 returns the value of a half-precision float.
func Float16(bits uint16) float64 {
	// A float16's bits, moved into a float32's places, are 2¹¹² too small.
	moved := uint32(bits&0x8000)<<16 | uint32(bits&0x7fff)<<13
	if bits&0x7c00 == 0x7c00 {
		moved |= 0x7f800000 // infinity or NaN
	}
	return float64(math.Float32frombits(moved)) * 0x1p112
}
