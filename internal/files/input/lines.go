package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"
)

// A line is never blank. Its number counts from 1.
type line struct {
	text   []byte
	number int
	blanks int // the blank lines just above it
}

// lines reads text whose lines end in LF, CRLF or CR. A fault is recorded, and ends it.
type lines struct {
	*source
	scanner  *bufio.Scanner
	searched int    // the bytes of an unfinished line that hold no line end
	number   int    // of the last line scanned
	ahead    []line // peeked at, and not yet taken
	skip     int
	idle     int // how many more lines were without data than with it

	comments    int
	lastComment []byte // of those at the top
}

func newLines(s *source, spec Spec) (*lines, error) {
	text, err := decode(s, spec.Encoding)
	if err != nil {
		return nil, err
	}
	l := &lines{source: s, scanner: bufio.NewScanner(text), skip: spec.Skip}
	s.tookSkip = true
	l.scanner.Buffer(make([]byte, peekBytes), mostLineBytes+2)
	l.scanner.Split(l.split)
	return l, nil
}

// split searches a window at a time, so that the kind of line end that a file lacks costs no more than the other.
func (l *lines) split(data []byte, atEnd bool) (advance int, text []byte, err error) {
	for at, b := range data[:min(len(data), 16)] { // a short line ends before a search would start
		if b == '\n' {
			l.searched = 0
			return at + 1, data[:at], nil
		} else if b == '\r' {
			break
		}
	}
	for l.searched < len(data) {
		window := data[l.searched:min(len(data), l.searched+1024)]
		if at := bytes.IndexByte(window, '\n'); at >= 0 {
			window = window[:at+1]
		}
		at := bytes.IndexByte(window, '\r')
		if at < 0 && window[len(window)-1] == '\n' {
			at = len(window) - 1
		}
		if at < 0 {
			l.searched += len(window)
			continue
		}
		end := l.searched + at
		if data[end] == '\r' && end+1 == len(data) && !atEnd {
			return 0, nil, nil // an LF may follow
		}
		if l.searched, advance = 0, end+1; data[end] == '\r' && advance < len(data) && data[advance] == '\n' {
			advance++
		}
		return advance, data[:end], nil
	}
	if atEnd && len(data) > 0 {
		l.searched = 0
		return len(data), data, nil
	}
	return 0, nil, nil
}

// scan's text holds until the next scan.
func (l *lines) scan() (line, bool) {
	next, ok := l.scanBytes()
	return l.mended(next), ok
}

func (l *lines) mended(next line) line {
	if !utf8.Valid(next.text) {
		next.text = mendText(next.text)
		l.remark("text that is not UTF-8 read as Windows-1252 (--encoding names another)")
	}
	return next
}

func (l *lines) scanBytes() (line, bool) {
	for blanks := 0; l.err == nil && l.scanner.Scan(); {
		text := l.scanner.Bytes()
		if l.number++; l.number <= l.skip {
			continue
		}
		if isBlank(text) {
			blanks++
			l.countIdle()
			continue
		}
		l.idle--
		return line{text, l.number, blanks}, true
	}
	if err := l.scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
		l.fail(l.number+1, 0, fmt.Sprintf("found a line of more than %d MiB, the limit", mostLineBytes>>20))
	} else if err != nil {
		l.fail(l.number+1, 0, err.Error())
	}
	return line{}, false
}

// countIdle counts an empty line or a comment, of which a small compressed file can hold billions.
func (l *lines) countIdle() {
	if l.idle++; l.idle > mostIdleLines {
		l.fail(l.number, 0, "found more than "+count(mostIdleLines, "line")+" without data, the limit")
	}
}

// isBlank allows for the Ctrl-Z with which DOS ends a file.
func isBlank(text []byte) bool {
	return len(text) == 0 || text[0]-'!' > '~'-'!' && len(bytes.Trim(text, " \t\f\v\x1a\u00a0\ufeff")) == 0
}

// next takes a line. Its text holds until the next call of next or peek.
func (l *lines) next() (line, bool) {
	if len(l.ahead) == 0 {
		return l.scan()
	}
	first := l.ahead[0]
	l.drop(1)
	return first, true
}

// peek returns the line that many after the next one, and leaves it to be taken.
func (l *lines) peek(after int) (line, bool) {
	for len(l.ahead) <= after {
		next, ok := l.scan()
		if !ok {
			return line{}, false
		}
		next.text = bytes.Clone(next.text)
		l.ahead = append(l.ahead, next)
	}
	return l.ahead[after], true
}

// nextNumbers takes the next line if it is plain decimals that fill values, and returns its number.
func (l *lines) nextNumbers(values []float64, split splitter, mark byte) (number int, ok bool) {
	if len(l.ahead) > 0 {
		return 0, false
	}
	next, ok := l.scanBytes()
	if ok && (next.blanks > 0 || !split.numbers(values, next.text, mark)) {
		next.text = bytes.Clone(next.text)
		l.ahead = append(l.ahead, l.mended(next))
		return 0, false
	}
	return next.number, ok
}

// drop takes lines that were peeked at.
func (l *lines) drop(n int) {
	clear(l.ahead[:n])
	l.ahead = l.ahead[n:]
}

// start peeks at up to most lines, and at fewer if they are long. It reports whether that is all of them.
func (l *lines) start(most int) (first []line, all bool) {
	for size := 0; len(first) < most && (size < 4*peekBytes || len(first) < 3); {
		next, ok := l.peek(len(first))
		if !ok {
			return first, true
		}
		first, size = append(first, next), size+len(next.text)
	}
	return first, false
}

// skipComments takes the lines at the top that can be nothing else.
func (l *lines) skipComments() {
	for next, ok := l.peek(0); ok && isPlainComment(next.text); next, ok = l.peek(0) {
		l.comments, l.lastComment = l.comments+1, next.text
		l.drop(1)
		l.passOver()
	}
}

// passOver notes that the line just taken held no data after all.
func (l *lines) passOver() {
	l.idle++
	l.countIdle()
}

// isPlainComment leaves out lines such as "#1,4,5", which may be data. It takes in Markdown's fences.
func isPlainComment(text []byte) bool {
	text = bytes.TrimLeft(text, " ")
	return bytes.HasPrefix(text, []byte("```")) || len(text) > 0 && text[0] == '#' && (len(text) == 1 || text[1] == ' ' || bytes.HasPrefix(text, []byte("## ")))
}

// mostNumbers bounds the numbers in some columns from above, or returns 0.
func (l *lines) mostNumbers(columns int) int64 {
	if l.file == nil {
		return 0
	}
	feeds, returns := int64(1), int64(1)
	whole, block := io.NewSectionReader(l.file, 0, l.size), make([]byte, min(l.size, peekBytes))
	for {
		n, err := whole.Read(block)
		if feeds += int64(bytes.Count(block[:n], []byte{'\n'})); feeds == 1 {
			returns += int64(bytes.Count(block[:n], []byte{'\r'}))
		}
		if err != nil {
			return min(max(feeds, returns)*int64(columns), l.size/2+1)
		}
	}
}
