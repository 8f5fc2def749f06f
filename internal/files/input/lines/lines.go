// Package lines reads text line by line or word by word, and lets a format look ahead before it takes anything.
package lines

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A Line is one that is not blank, without its line end. Its number counts from 1.
type Line struct {
	Text   []byte
	Number int
	Blanks int // the blank lines just above it
}

// split finds the end of a line for the scanner. It searches a window at a time,
// or else a file with no LF, or with no CR, would be searched to its end for every line.
func (l *Reader) split(data []byte, atEnd bool) (advance int, text []byte, err error) {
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
		l.searched = 0
		advance = end + 1
		if data[end] == '\r' && advance < len(data) && data[advance] == '\n' {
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

// scan reads a line as UTF-8. Its text holds until the next scan.
func (l *Reader) scan() (Line, bool) {
	next, ok := l.scanBytes()
	return l.mended(next), ok
}

func (l *Reader) mended(next Line) Line {
	if !utf8.Valid(next.Text) {
		next.Text = parse.ToUTF8(next.Text)
		l.Remark(MendedRemark)
	}
	return next
}

func (l *Reader) scanBytes() (Line, bool) {
	for blanks := 0; l.Err == nil && l.scanner.Scan(); {
		text := l.scanner.Bytes()
		l.LineNumber++
		if l.LineNumber <= l.skip {
			continue
		}
		if isBlank(text) {
			blanks++
			l.countIdle()
			continue
		}
		l.idle--
		return Line{text, l.LineNumber, blanks}, true
	}
	if err := l.scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
		l.Fail(l.LineNumber+1, 0, fmt.Sprintf("found a line of more than %d MiB, the limit", source.MostLineBytes>>20))
	} else if err != nil {
		l.Fail(l.LineNumber+1, 0, err.Error())
	}
	return Line{}, false
}

// countIdle counts an empty line or a comment, of which a small compressed file can hold billions.
func (l *Reader) countIdle() {
	l.idle++
	if l.idle > source.MostIdleLines {
		l.Fail(l.LineNumber, 0, "found more than "+message.Count(source.MostIdleLines, "line")+" without data, the limit")
	}
}

// isBlank allows for the Ctrl-Z with which DOS ends a file.
func isBlank(text []byte) bool {
	return len(text) == 0 || !parse.IsVisibleASCII(text[0]) && len(bytes.Trim(text, " \t\f\v\x1a\u00a0\ufeff")) == 0
}

// NextIf takes the next line if accept does, and returns its number. It is the fast path for clean rows, so accept
// sees the bytes before their encoding is mended. It leaves to NextLine any line that was peeked at or follows a blank one.
func (l *Reader) NextIf(accept func(text []byte) bool) (number int, ok bool) {
	if len(l.Ahead) > 0 {
		return 0, false
	}
	next, ok := l.scanBytes()
	if ok && (next.Blanks > 0 || !accept(next.Text)) {
		next.Text = bytes.Clone(next.Text)
		l.Ahead = append(l.Ahead, l.mended(next))
		return 0, false
	}
	return next.Number, ok
}

// Drop takes lines that were peeked at.
func (l *Reader) Drop(n int) {
	clear(l.Ahead[:n])
	l.Ahead = l.Ahead[n:]
}

// SkipComments takes the lines at the top that can only be comments.
func (l *Reader) SkipComments() {
	for next, ok := l.PeekLine(0); ok && parse.IsPlainComment(next.Text); next, ok = l.PeekLine(0) {
		l.Comments++
		l.LastComment = next.Text
		l.Drop(1)
		l.CountAsIdle()
	}
}

// MostNumbers bounds how many numbers that many columns hold, by counting the lines. It returns 0 for a stream.
func (l *Reader) MostNumbers(columns int) int64 {
	if l.File == nil {
		return 0
	}
	feeds, returns := int64(1), int64(1)
	whole := io.NewSectionReader(l.File, 0, l.FileSize)
	block := make([]byte, min(l.FileSize, source.PeekBytes))
	for {
		n, err := whole.Read(block)
		feeds += int64(bytes.Count(block[:n], []byte{'\n'}))
		if feeds == 1 {
			returns += int64(bytes.Count(block[:n], []byte{'\r'}))
		}
		if err != nil {
			return min(max(feeds, returns)*int64(columns), l.FileSize/2+1)
		}
	}
}

// A Reader reads text whose lines end in LF, CRLF or CR. A fault is recorded, and ends it.
type Reader struct {
	*source.Source
	text       *bufio.Reader
	scanner    *bufio.Scanner
	searched   int    // the bytes of an unfinished line that hold no line end
	LineNumber int    // of the last line scanned
	Ahead      []Line // peeked at, and not yet taken
	skip       int
	idle       int // how many more lines were without data than with it

	Comments    int
	LastComment []byte // of those at the top
}

// NewReader decodes a source, and skips as many lines as the form says.
func NewReader(s *source.Source, form dataset.Form) (*Reader, error) {
	text, err := source.Decode(s, form.Encoding)
	if err != nil {
		return nil, err
	}
	l := &Reader{Source: s, text: s.Reader, skip: form.Skip}
	if text != io.Reader(s) {
		l.text = bufio.NewReader(text)
	}
	l.scanner = bufio.NewScanner(l.text)
	s.UsedSkip = true
	l.scanner.Buffer(make([]byte, source.PeekBytes), source.MostLineBytes+2)
	l.scanner.Split(l.split)
	return l, nil
}

// NextLine takes a line. Its text holds until the next call of NextLine or PeekLine.
func (l *Reader) NextLine() (Line, bool) {
	if len(l.Ahead) == 0 {
		return l.scan()
	}
	first := l.Ahead[0]
	l.Drop(1)
	return first, true
}

// PeekLine returns the line that many after the next one, and leaves it to be taken.
func (l *Reader) PeekLine(after int) (Line, bool) {
	for len(l.Ahead) <= after {
		next, ok := l.scan()
		if !ok {
			return Line{}, false
		}
		next.Text = bytes.Clone(next.Text)
		l.Ahead = append(l.Ahead, next)
	}
	return l.Ahead[after], true
}

// FirstLines peeks at up to most lines, and at fewer if they are long. It reports whether that is all of them.
func (l *Reader) FirstLines(most int) (first []Line, all bool) {
	for size := 0; len(first) < most && (size < 4*source.PeekBytes || len(first) < 3); {
		next, ok := l.PeekLine(len(first))
		if !ok {
			return first, true
		}
		first = append(first, next)
		size += len(next.Text)
	}
	return first, false
}

// CountAsIdle notes that the line just taken held no data after all.
func (l *Reader) CountAsIdle() {
	l.idle++
	l.countIdle()
}
