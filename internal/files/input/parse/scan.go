package parse

import (
	"math"
	"math/bits"
)

// powersOfFive are those that fit 64 bits.
var powersOfFive = func() (powers [28]uint64) {
	powers[0] = 1
	for at := 1; at < len(powers); at++ {
		powers[at] = 5 * powers[at-1]
	}
	return powers
}()

// scanDigits appends the digits from a place on to a number, and returns their end.
func scanDigits(text []byte, at int, number uint64) (uint64, int) {
	for ; at < len(text) && isDigit(text[at]); at++ {
		number = 10*number + uint64(text[at]-'0')
	}
	return number, at
}

func leadingZeros(text []byte, mark byte) (zeros int) {
	for _, b := range text {
		if b == '0' {
			zeros++
		} else if b != mark {
			break
		}
	}
	return zeros
}

// overPowerOfTen rounds digits / 10ⁿ once. It divides by 5ⁿ to at least 62 bits, and sets the
// last of them if anything remains, so that the conversion sees on which side of a tie it is.
func overPowerOfTen(digits uint64, n int) float64 {
	if n == 0 || digits == 0 {
		return float64(digits)
	}
	up := bits.LeadingZeros64(digits)
	down := bits.LeadingZeros64(powersOfFive[n])
	digits <<= up
	quotient, remainder := bits.Div64(digits>>2, digits<<62, powersOfFive[n]<<down)
	powerOfTwo := math.Float64frombits(uint64(1023+down-up-62-n) << 52)
	return float64(int64(quotient|min(remainder, 1))) * powerOfTwo
}

// ScanDecimal reads the decimal that text starts with, and gives the same bits as strconv.ParseFloat.
// It finds the number's end as it goes, which is what makes clean rows fast. The length is 0 if there
// is no decimal, or one with too many digits or too far from 1. A mark of 0 allows no fraction.
func ScanDecimal(text []byte, mark byte) (value float64, length int) {
	start := 0
	if len(text) > 0 && text[0] == '-' {
		start = 1
	}
	digits, at := scanDigits(text, start, 0)
	count, decimals := at-start, 0
	if at < len(text) && text[at] == mark && mark != 0 {
		point := at + 1
		digits, at = scanDigits(text, point, digits)
		decimals = at - point
	}
	count += decimals
	if count == 0 || count > 19 && count-leadingZeros(text[start:at], mark) > 19 {
		return 0, 0
	}
	if at+2 < len(text) && lower(text[at]) == 'e' && (text[at+1] == '-' || text[at+1] == '+') {
		exponent, end := scanDigits(text, at+2, 0)
		if end == at+2 || end > at+5 {
			return 0, 0
		}
		if text[at+1] == '+' {
			decimals -= int(exponent)
		} else {
			decimals += int(exponent)
		}
		at = end
	}
	if decimals < 0 || decimals >= len(powersOfFive) {
		return 0, 0
	}
	// The sign goes in as a bit, since a branch on it is often mispredicted.
	return math.Float64frombits(math.Float64bits(overPowerOfTen(digits, decimals)) | uint64(start)<<63), at
}
