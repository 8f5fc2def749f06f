package text

import (
	"bytes"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A Splitter cuts lines into cells as RFC 4180 says, with any delimiter. A space
// stands for any run of white space. Cells lose the white space around them.
//
// A quote that does not enclose a whole cell is a plain character, as in GeoNames' files.
type Splitter struct{ Delimiter byte }

// cut appends a line's cells, and stops one past mostColumns. It reports
// whether a quote opens a cell and is still open at the line's end.
func (s Splitter) cut(cells [][]byte, text []byte) (_ [][]byte, open bool) {
	for at := 0; len(cells) <= source.MostColumns; at++ {
		at = s.passSpace(text, at)
		if s.Delimiter == ' ' && (at >= len(text) || len(cells) > 0 && parse.IsPlainComment(text[at:])) {
			break
		}
		if at < len(text) && text[at] == '"' {
			closing := closingQuote(text, at+1)
			if end, ok := s.endsCell(text, closing); ok {
				cells = append(cells, unquote(text[at+1:closing]))
				at = end
				if at == len(text) {
					break
				}
				continue
			}
			open = open || closing < 0
		}
		end := s.cellEnd(text, at)
		cells = append(cells, parse.Trim(text[at:end]))
		at = end
		if at == len(text) {
			break
		}
	}
	return cells, open
}

// numbers reports whether a line is just as many plain decimals as there are values, and fills those.
func (s Splitter) numbers(values []float64, text []byte, mark byte) bool {
	if mark == s.Delimiter {
		mark = 0
	}
	at := 0
	for column := range values {
		if column > 0 {
			if at == len(text) || text[at] != s.Delimiter {
				return false
			}
			at++
		}
		at = s.passSpace(text, at)
		value, length := parse.ScanDecimal(text[at:], mark)
		values[column] = value
		at += length
		if length == 0 {
			return false
		}
	}
	return s.passSpace(text, at) == len(text)
}

// Cells returns the cells of one line.
func (s Splitter) Cells(text []byte) [][]byte {
	cells, _ := s.cut(nil, text)
	return cells
}

func (s Splitter) passSpace(text []byte, at int) int {
	for at < len(text) && (text[at] == ' ' || text[at] == '\t' && s.Delimiter != '\t') {
		at++
	}
	return at
}

func (s Splitter) cellEnd(text []byte, at int) int {
	if s.Delimiter == ' ' {
		for at < len(text) && text[at] != ' ' && text[at] != '\t' {
			at++
		}
		return at
	}
	if length := bytes.IndexByte(text[at:], s.Delimiter); length >= 0 {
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
		from += at + 1
		if from == len(text) || text[from] != '"' {
			return from - 1
		}
		from++
	}
}

// endsCell reports whether a cell ends after a quote, and where.
func (s Splitter) endsCell(text []byte, quote int) (end int, ok bool) {
	if quote < 0 {
		return 0, false
	}
	if s.Delimiter == ' ' {
		return quote + 1, s.cellEnd(text, quote+1) == quote+1
	}
	end = s.passSpace(text, quote+1)
	return end, end == len(text) || text[end] == s.Delimiter
}

func unquote(cell []byte) []byte {
	if bytes.IndexByte(cell, '"') >= 0 {
		cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
	}
	return parse.Trim(cell)
}

// alike reports whether two lines have as many cells, and a number in the same one.
func (s Splitter) alike(text, other []byte) bool {
	cells, others := s.Cells(text), s.Cells(other)
	if len(cells) != len(others) {
		return false
	}
	for at := range cells {
		if parse.IsNumber(cells[at]) && parse.IsNumber(others[at]) {
			return true
		}
	}
	return false
}

// join adds to a line with an open quote the lines that belong to its row.
func (s Splitter) join(l *lines.Reader, text []byte) []byte {
	text = slices.Clone(text) // peeking spoils it
	for tail := text; len(text) <= source.MostLineBytes; {
		n := s.linesOfOpenQuote(l, tail)
		if n == 0 {
			break
		}
		for _, next := range l.Ahead[:n] {
			text = append(append(text, bytes.Repeat([]byte{'\n'}, 1+min(next.Blanks, 8))...), next.Text...)
		}
		tail = append([]byte{'"'}, l.Ahead[n-1].Text...) // as if the cell began on its last line
		l.Drop(n)
		if _, open := s.cut(nil, tail); !open {
			break
		}
	}
	return text
}

// linesOfOpenQuote returns how many of the next lines finish a cell whose quote is open at the end of text.
// It is 0 if the quote is bare: if nothing closes it, or if it would swallow a row like its own.
func (s Splitter) linesOfOpenQuote(l *lines.Reader, text []byte) int {
	const mostLines = 10_000
	for n, size := 0, 0; n < mostLines && size < source.MostLineBytes; n++ {
		next, ok := l.PeekLine(n)
		if !ok || n == 0 && s.alike(text, next.Text) {
			return 0
		}
		if closing := closingQuote(next.Text, 0); closing >= 0 {
			if _, ok := s.endsCell(next.Text, closing); ok {
				return n + 1
			}
			return 0
		}
		size += len(next.Text)
	}
	return 0
}
