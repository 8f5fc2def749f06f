package input

import (
	"bytes"
	"fmt"
	"math"
	"unicode"
)

// words reads a file as words between white space. After a fault, which it records, it returns zeros.
type words struct {
	*lines
	line, column int
	rest         []byte // of the line
}

// word returns the next one, or nil at the end. It holds until the next call.
func (w *words) word() []byte {
	for w.rest = bytes.TrimSpace(w.rest); len(w.rest) == 0; {
		next, ok := w.next()
		if !ok {
			w.column = 0
			return nil
		}
		w.rest, w.line, w.column = bytes.TrimSpace(next.text), next.number, 0
	}
	end := bytes.IndexFunc(w.rest, unicode.IsSpace)
	if end < 0 {
		end = len(w.rest)
	}
	word := w.rest[:end]
	w.rest, w.column = w.rest[end:], w.column+1
	return word
}

func (w *words) expected(word []byte, what string) {
	if word == nil {
		w.fail(w.line, 0, "found the end of the file, expected "+what)
	}
	w.fail(w.line, w.column, foundText(string(word), what))
}

// number reads a finite number of at least low.
func (w *words) number(what string, low float64) float64 {
	word := w.word()
	value, ok := parsePlain(word, '.')
	if !ok || value < low || math.IsInf(value, 0) {
		w.expected(word, what)
		return 0
	}
	w.take(8)
	return value
}

func (w *words) integer(what string, low, high int) int {
	word := w.word()
	value, ok := wholeNumber(word)
	if !ok || value < low || value > high {
		w.expected(word, fmt.Sprintf("%s from %d to %d", what, low, high))
		return low
	}
	return value
}

// end returns the first fault, which may be a word too many.
func (w *words) end() error {
	if word := w.word(); word != nil {
		w.expected(word, "the end of the file")
	}
	return w.err
}
