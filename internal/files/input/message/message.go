// Package message words what the readers tell the user: errors that name a place in a file, counts and lists.
package message

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/dualfit/dualfit"
)

// An Error is a fault in the user's file. It is a [dualfit.ErrInput].
type Error struct {
	File string
	// Line and Column count from 1, and are 0 where they do not apply.
	Line, Column int
	Reason       string
}

func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place += fmt.Sprintf(", line %d", e.Line)
	}
	if e.Column > 0 {
		place += fmt.Sprintf(", column %d", e.Column)
	}
	return place + ": " + e.Reason
}

func (e *Error) Unwrap() error { return dualfit.ErrInput }

// Count gives "1 point" or "3,038 points".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

// List gives "x, y and z", and cuts long lists and long names short.
func List(names []string) string {
	const most = 10
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, fmt.Sprintf("%.40s", name))
	}
	if len(names) > most {
		shown[most-1] = humanize.Comma(int64(len(names)-most+1)) + " more"
	}
	if last := len(shown) - 1; last > 0 {
		return strings.Join(shown[:last], ", ") + " and " + shown[last]
	}
	return strings.Join(shown, "")
}

// DisplayName returns a path as messages give it.
func DisplayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// Found gives the usual reason for a bad cell: what was found, and what was expected.
func Found(text, expected string) string {
	if text == "" {
		return "found an empty cell, expected " + expected
	}
	return fmt.Sprintf("found %.40q, expected %s", text, expected)
}

// ADistance is what a message expects of a cell in a matrix.
const ADistance = "a distance of 0 or more"

// BadFlag returns the error for a flag's value.
func BadFlag(flag, reason string) error {
	return &dualfit.InputError{Field: "--" + flag, Row: -1, Column: -1, Reason: reason}
}
