package parse

import (
	"unicode"
	"unicode/utf8"
)

// typedSigns are the parts of a number as East Asian and Arabic keyboards type them.
var typedSigns = map[rune]byte{
	'－': '-', 'ー': '-', '＋': '+', '．': '.', '。': '.', '٫': '.', '，': ',', '٬': ',', 'ｅ': 'e', 'Ｅ': 'e',
}

// PlainDigits respells a number that has full-width digits or signs, or the digits of another script.
// It returns nil for any other cell.
func PlainDigits(cell []byte) []byte {
	if len(cell) == 0 || isLetter(cell[0]) || len(cell) > MostNumberBytes || isASCII(cell) {
		return nil
	}
	var plain []byte
	changed := false
	for _, r := range string(cell) {
		switch sign, isSign := typedSigns[r]; {
		case isSign:
			plain = append(plain, sign)
			changed = true
		case r >= utf8.RuneSelf && unicode.IsDigit(r):
			plain = append(plain, '0'+digitValue(r))
			changed = true
		case r >= utf8.RuneSelf && unicode.IsLetter(r):
			return nil
		default:
			plain = utf8.AppendRune(plain, r)
		}
	}
	if !changed || !IsNumber(plain) {
		return nil
	}
	return plain
}

func isASCII(text []byte) bool {
	for _, b := range text {
		if b >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// digitValue relies on Unicode's keeping each script's ten digits together and in order.
func digitValue(digit rune) byte {
	zero := digit
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return byte((digit - zero) % 10)
}
