package lines

import (
	"bytes"
	"fmt"
	"math"
	"unicode"

	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// Words reads a file as words between white space. After a fault, which it records, it returns zeros.
type Words struct {
	*Reader
	Line, column int
	Rest         []byte // of the line
}

// Word returns the next word, or nil at the end. It holds until the next call.
func (w *Words) Word() []byte {
	for w.Rest = bytes.TrimSpace(w.Rest); len(w.Rest) == 0; {
		next, ok := w.NextLine()
		if !ok {
			w.column = 0
			return nil
		}
		w.Rest = bytes.TrimSpace(next.Text)
		w.Line = next.Number
		w.column = 0
	}
	end := bytes.IndexFunc(w.Rest, unicode.IsSpace)
	if end < 0 {
		end = len(w.Rest)
	}
	word := w.Rest[:end]
	w.Rest = w.Rest[end:]
	w.column++
	return word
}

// Integer reads a whole number from low to high.
func (w *Words) Integer(what string, low, high int) int {
	word := w.Word()
	value, ok := parse.Whole(word)
	if !ok || value < low || value > high {
		w.FailExpected(word, fmt.Sprintf("%s from %d to %d", what, low, high))
		return low
	}
	return value
}

// End returns the first fault, which may be a word too many.
func (w *Words) End() error {
	if word := w.Word(); word != nil {
		w.FailExpected(word, "the end of the file")
	}
	return w.Err
}

// FailExpected records that a word, or for nil the end of the file, is not what was expected.
func (w *Words) FailExpected(word []byte, what string) {
	if word == nil {
		w.Fail(w.Line, 0, "found the end of the file, expected "+what)
	}
	w.Fail(w.Line, w.column, message.Found(string(word), what))
}

// Float reads a finite number of at least low.
func (w *Words) Float(what string, low float64) float64 {
	word := w.Word()
	value, ok := parse.Plain(word, '.')
	if !ok || value < low || math.IsInf(value, 0) {
		w.FailExpected(word, what)
		return 0
	}
	w.Claim(8)
	return value
}
