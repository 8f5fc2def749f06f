package arff

import (
	"bytes"

	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

const neverClosed = "found a quote that is not closed where its value ends"

func isQuoted(text []byte) bool { return len(text) > 0 && (text[0] == '\'' || text[0] == '"') }

var escapes = map[byte]byte{'n': '\n', 't': '\t', 'r': '\r'}

// cutQuoted returns the value in the quotes that a text starts with, and what follows them.
func cutQuoted(text []byte) (value, rest []byte, closed bool) {
	for at := 1; at < len(text); at++ {
		b := text[at]
		if b == text[0] {
			return parse.Trim(value), parse.Trim(text[at+1:]), true
		}
		if b == '\\' && at+1 < len(text) {
			at++
			b = text[at]
			if control, found := escapes[b]; found {
				b = control
			}
		}
		value = append(value, b)
	}
	return value, nil, false
}

// cutAt returns the value that a text starts with, which ends at its quote or else before one of some bytes.
func cutAt(text []byte, ends string) (value, rest []byte, closed bool) {
	if isQuoted(text) {
		return cutQuoted(text)
	}
	end := bytes.IndexAny(text, ends)
	if end < 0 {
		end = len(text)
	}
	return parse.Trim(text[:end]), parse.Trim(text[end:]), true
}

// cutWord returns the first word of a line of the header.
func cutWord(text []byte) (word, rest []byte, closed bool) { return cutAt(text, " \t{%") }

// splitValues appends the values of a row or of a list of categories. Commas or tabs set them apart,
// or spaces in a text that has neither. A % outside quotes starts a comment.
func splitValues(to [][]byte, text []byte) (values [][]byte, closed bool) {
	ends := ",\t%"
	if !bytes.ContainsAny(text, ",\t") {
		ends = " %"
	}
	for text = parse.Trim(text); len(to) <= source.MostColumns; {
		value, rest, closed := cutAt(text, ends)
		to = append(to, value)
		if !closed || len(rest) == 0 || rest[0] == '%' {
			return to, closed
		}
		text = parse.Trim(bytes.TrimPrefix(rest, []byte(",")))
	}
	return to, true
}
