package input

import (
	"bytes"
	"slices"
)

// A splitter cuts lines into cells as RFC 4180 says, with any delimiter. A space
// stands for any run of white space. Cells lose the white space around them.
//
// A quote that does not enclose a whole cell is a plain character, as in GeoNames' files.
type splitter struct{ delimiter byte }

// cut appends a line's cells, and stops one past mostColumns. It reports
// whether a quote opens a cell and is still open at the line's end.
func (s splitter) cut(cells [][]byte, text []byte) (_ [][]byte, open bool) {
	for at := 0; len(cells) <= mostColumns; at++ {
		at = s.passSpace(text, at)
		if s.delimiter == ' ' && (at >= len(text) || len(cells) > 0 && isPlainComment(text[at:])) {
			break
		}
		if at < len(text) && text[at] == '"' {
			closing := closingQuote(text, at+1)
			if end, ok := s.endsCell(text, closing); ok {
				if cells, at = append(cells, unquote(text[at+1:closing])), end; at == len(text) {
					break
				}
				continue
			}
			open = open || closing < 0
		}
		end := s.cellEnd(text, at)
		if cells, at = append(cells, trim(text[at:end])), end; at == len(text) {
			break
		}
	}
	return cells, open
}

// numbers reports whether a line is just as many plain decimals as there are values, and fills those.
func (s splitter) numbers(values []float64, text []byte, mark byte) bool {
	if mark == s.delimiter {
		mark = 0
	}
	at := 0
	for column := range values {
		if column > 0 {
			if at == len(text) || text[at] != s.delimiter {
				return false
			}
			at++
		}
		at = s.passSpace(text, at)
		value, length := scanDecimal(text[at:], mark)
		if values[column], at = value, at+length; length == 0 {
			return false
		}
	}
	return s.passSpace(text, at) == len(text)
}

func (s splitter) cells(text []byte) [][]byte {
	cells, _ := s.cut(nil, text)
	return cells
}

func (s splitter) passSpace(text []byte, at int) int {
	for at < len(text) && (text[at] == ' ' || text[at] == '\t' && s.delimiter != '\t') {
		at++
	}
	return at
}

func (s splitter) cellEnd(text []byte, at int) int {
	if s.delimiter == ' ' {
		for at < len(text) && text[at] != ' ' && text[at] != '\t' {
			at++
		}
		return at
	}
	if length := bytes.IndexByte(text[at:], s.delimiter); length >= 0 {
		return at + length
	}
	return len(text)
}

// closingQuote returns the first quote that is not doubled, or −1.
func closingQuote(text []byte, from int) int {
	for {
		at := bytes.IndexByte(text[from:], '"')
		if at < 0 {
			return -1
		}
		if from += at + 1; from == len(text) || text[from] != '"' {
			return from - 1
		}
		from++
	}
}

// endsCell reports whether a cell ends after a quote, and where.
func (s splitter) endsCell(text []byte, quote int) (end int, ok bool) {
	if quote < 0 {
		return 0, false
	}
	if s.delimiter == ' ' {
		return quote + 1, s.cellEnd(text, quote+1) == quote+1
	}
	end = s.passSpace(text, quote+1)
	return end, end == len(text) || text[end] == s.delimiter
}

func unquote(cell []byte) []byte {
	if bytes.IndexByte(cell, '"') >= 0 {
		cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
	}
	return trim(cell)
}

func trim(cell []byte) []byte {
	if len(cell) > 0 && cell[0]-'!' <= '~'-'!' && cell[len(cell)-1]-'!' <= '~'-'!' {
		return cell
	}
	return bytes.TrimSpace(cell)
}

// continued returns how many of the next lines finish a cell whose quote is open at the end of text.
// It is 0 if the quote is bare: if nothing closes it, or if it would swallow a row like its own.
func (s splitter) continued(l *lines, text []byte) int {
	const mostLines = 10_000
	for n, size := 0, 0; n < mostLines && size < mostLineBytes; n++ {
		next, ok := l.peek(n)
		if !ok || n == 0 && s.alike(text, next.text) {
			return 0
		}
		if closing := closingQuote(next.text, 0); closing >= 0 {
			if _, ok := s.endsCell(next.text, closing); ok {
				return n + 1
			}
			return 0
		}
		size += len(next.text)
	}
	return 0
}

// alike reports whether two lines have as many cells, and a number in the same one.
func (s splitter) alike(text, other []byte) bool {
	cells, others := s.cells(text), s.cells(other)
	if len(cells) != len(others) {
		return false
	}
	for at := range cells {
		if isNumber(cells[at]) && isNumber(others[at]) {
			return true
		}
	}
	return false
}

// join adds to a line with an open quote the lines that belong to its row.
func (s splitter) join(l *lines, text []byte) []byte {
	text = slices.Clone(text) // peeking spoils it
	for tail := text; len(text) <= mostLineBytes; {
		n := s.continued(l, tail)
		if n == 0 {
			break
		}
		for _, next := range l.ahead[:n] {
			text = append(append(text, bytes.Repeat([]byte{'\n'}, 1+min(next.blanks, 8))...), next.text...)
		}
		tail = append([]byte{'"'}, l.ahead[n-1].text...) // as if the cell began on its last line
		l.drop(n)
		if _, open := s.cut(nil, tail); !open {
			break
		}
	}
	return text
}
