// Package jsontext holds a file of JSON or JSON Lines in memory, and gives its values one at a time without
// building a tree of them. encoding/json checks the grammar. Python's NaN and Infinity pass for numbers.
package jsontext

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"sync"
	"unicode/utf8"

	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// between are the bytes that may stand between the values of a file. RFC 7464 starts each with 0x1e, and DOS ends a file with 0x1a.
const between = " \t\r\n\x1e\x1a\ufeff"

// ValueBytes is the memory that a Value takes, beyond its text.
const ValueBytes = 32

// A Document is a file of well-formed JSON values.
type Document struct {
	*source.Source
	// Values are those at the top: one for JSON, and one a line for JSON Lines.
	Values []Value
	text   []byte
	mended bool // the text was not UTF-8
}

var startsWithKey = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\[\s]*\{\s*"[^"\n]*"\s*:`) })

// skipToValue passes over what may stand between the values at the top: white space, lines of comment, and Markdown's fences.
func skipToValue(text []byte) (rest []byte, skippedLines bool) {
	for {
		text = bytes.TrimLeft(text, between)
		if !bytes.HasPrefix(text, []byte("//")) && !bytes.HasPrefix(text, []byte("# ")) && !bytes.HasPrefix(text, []byte("```")) {
			return text, skippedLines
		}
		end := bytes.IndexAny(text, "\r\n")
		if end < 0 {
			return nil, true
		}
		text = text[end:]
		skippedLines = true
	}
}

// Recognize reports whether a text starts as JSON does. A table whose first cell is [1] or {a} breaks the grammar at once.
func Recognize(l *lines.Reader) bool {
	start, _ := skipToValue(l.Start())
	if len(start) == 0 || start[0] != '{' && start[0] != '[' {
		return false
	}
	if startsWithKey().Match(start) || start[0] == '[' && bytes.HasPrefix(bytes.TrimLeft(start[1:], between), []byte("[")) {
		return true
	}
	decoder := json.NewDecoder(bytes.NewReader(withoutPythonWords(start)))
	const enough = 20
	for range enough {
		if _, err := decoder.Token(); err != nil {
			return err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF)
		}
	}
	return true
}

// Read takes all of a text, and refuses it unless every value is whole and well formed.
func Read(l *lines.Reader) (*Document, error) {
	text := l.All()
	if l.Err != nil {
		return nil, l.Err
	}
	d := &Document{Source: l.Source, text: text}
	if !utf8.Valid(text) {
		d.text = parse.ToUTF8(text)
		d.mended = true
		l.Remark(lines.MendedRemark)
	}
	for rest := d.nextValue(d.text); len(rest) > 0; {
		value := Value{text: rest[:valueLength(rest)], offset: len(d.text) - len(rest)}
		if err := d.check(value); err != nil {
			return nil, err
		}
		if !d.Claim(ValueBytes) {
			return nil, d.Err
		}
		d.Values = append(d.Values, value)
		rest = d.nextValue(rest[len(value.text):])
	}
	return d, nil
}

func (d *Document) nextValue(text []byte) []byte {
	rest, skippedLines := skipToValue(text)
	if skippedLines {
		d.Remark("skipped comments")
	}
	return rest
}

func (d *Document) check(value Value) error {
	if json.Valid(value.text) {
		return nil
	}
	var checked json.RawMessage
	wrong, isWrong := errors.AsType[*json.SyntaxError](json.Unmarshal(withoutPythonWords(value.text), &checked))
	switch {
	case !isWrong:
		return nil
	case value.offset+int(wrong.Offset) >= len(bytes.TrimRight(d.text, between)) && !endsInBracket(d.text):
		return d.faultAt(value.offset+int(wrong.Offset)-1, "the JSON breaks off: the file seems to be cut short")
	case wrong.Error() == "unexpected end of JSON input":
		return d.faultAt(value.offset, "this bracket is never closed: the file seems to be cut short")
	case d.mended:
		return d.faultAt(value.offset+int(wrong.Offset)-1, "found damaged JSON, or text that is not UTF-8 and needs --encoding: "+wrong.Error())
	}
	return d.faultAt(value.offset+int(wrong.Offset)-1, "found damaged JSON: "+wrong.Error())
}

func endsInBracket(text []byte) bool {
	text = bytes.TrimRight(text, between)
	return bytes.HasSuffix(text, []byte("]")) || bytes.HasSuffix(text, []byte("}"))
}

// withoutPythonWords puts JSON of the same length in the place of NaN and Infinity.
func withoutPythonWords(text []byte) []byte {
	text = bytes.ReplaceAll(text, []byte("NaN"), []byte("0e0"))
	return bytes.ReplaceAll(text, []byte("Infinity"), []byte("0e000000"))
}

// FaultIn returns an error at the line and column where a value starts.
func (d *Document) FaultIn(value Value, reason string) error { return d.faultAt(value.offset, reason) }

// Unexpected returns the error for a value of the wrong kind.
func (d *Document) Unexpected(value Value, expected string) error {
	return d.FaultIn(value, fmt.Sprintf("found %s, expected %s", value.Describe(), expected))
}

func (d *Document) faultAt(offset int, reason string) error {
	before := d.text[:max(0, offset)]
	line := 1 + max(bytes.Count(before, []byte("\n")), bytes.Count(before, []byte("\r")))
	column := 1 + utf8.RuneCount(before[bytes.LastIndexAny(before, "\r\n")+1:])
	return d.Fault(line, column, reason)
}

// Collect returns the elements of an array, within the limit on memory.
func (d *Document) Collect(array Value) ([]Value, error) {
	var all []Value
	for element := range array.Elements {
		if !d.Claim(ValueBytes) {
			return nil, d.Err
		}
		all = append(all, element)
	}
	return all, nil
}
