package input

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// words reads a file as words between white space. After a fault it returns zeros.
type words struct {
	*source
	line int
	rest []string // of the line
	err  error
}

// nextLine returns the next line, and false at the end.
func (w *words) nextLine() (string, bool) {
	text, err := w.ReadString('\n')
	if err != nil && err != io.EOF {
		w.fail(err.Error())
	}
	w.line, w.rest = w.line+1, nil
	return text, text != "" && w.err == nil
}

// next returns the next word, or "" at the end.
func (w *words) next() string {
	for len(w.rest) == 0 {
		text, ok := w.nextLine()
		if !ok {
			return ""
		}
		w.rest = strings.Fields(text)
	}
	word := w.rest[0]
	w.rest = w.rest[1:]
	return word
}

func (w *words) fail(reason string) {
	if w.err == nil {
		w.err = w.fault(w.line, 0, reason)
	}
}

func (w *words) expected(word, what string) {
	found := fmt.Sprintf("%.40q", word)
	if word == "" {
		found = "the end of the file"
	}
	w.fail("found " + found + ", expected " + what)
}

// number reads a finite number of at least low.
func (w *words) number(what string, low float64) float64 {
	word := w.next()
	value, err := strconv.ParseFloat(word, 64)
	if err != nil || !(value >= low) || math.IsInf(value, 0) {
		w.expected(word, what)
		return 0
	}
	return value
}

func (w *words) integer(what string, low, high int) int {
	word := w.next()
	value, err := strconv.Atoi(word)
	if err != nil || value < low || value > high {
		w.expected(word, fmt.Sprintf("%s from %d to %d", what, low, high))
		return low
	}
	return value
}

// end returns the first fault, which may be a word too many.
func (w *words) end() error {
	if word := w.next(); word != "" {
		w.expected(word, "the end of the file")
	}
	return w.err
}
