package text

import (
	"bytes"

	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// wideDelimiters are what East Asian keyboards type for a comma, a semicolon and a space.
var wideDelimiters = [][2]string{{"，", ","}, {"、", ","}, {"；", ";"}, {"\u3000", " "}}

// findWideDelimiter returns a function that makes a line's delimiters plain, or nil if they are plain already.
// A wide one counts if it sets a number apart in most lines, and those have no other delimiter.
func findWideDelimiter(first []lines.Line) func(text []byte) []byte {
	for _, pair := range wideDelimiters {
		wide, plain := []byte(pair[0]), []byte(pair[1])
		support := 0
		for _, line := range first {
			at := bytes.LastIndex(line.Text, wide)
			if at < 0 || bytes.ContainsAny(line.Text, ",;\t|") {
				continue
			}
			if last := parse.Trim(line.Text[at+len(wide):]); parse.IsNumber(last) || parse.PlainDigits(last) != nil {
				support++
			}
		}
		if support > 0 && 2*support >= len(first) {
			return func(text []byte) []byte { return bytes.ReplaceAll(text, wide, plain) }
		}
	}
	return nil
}

// withPlainDigits returns the lines with the numbers between their delimiters in plain digits, and whether any was not.
func withPlainDigits(first []lines.Line) (plain []lines.Line, changed bool) {
	for _, line := range first {
		text := line.Text[:min(len(line.Text), 1<<12)]
		for word := range bytes.FieldsFuncSeq(text, isDelimiter) {
			if digits := parse.PlainDigits(word); digits != nil {
				line.Text = bytes.Replace(line.Text, word, digits, 1)
				changed = true
			}
		}
		plain = append(plain, line)
	}
	return plain, changed
}

func isDelimiter(r rune) bool { return r == ',' || r == ';' || r == '\t' || r == '|' || r == ' ' }
