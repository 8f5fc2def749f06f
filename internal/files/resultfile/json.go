package resultfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// A member is one key of a JSON object, with its value unparsed.
type member struct {
	key   string
	value json.RawMessage
}

// members splits a JSON object, in order.
func members(text []byte) ([]member, error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if opening, err := decoder.Token(); err != nil || opening != json.Delim('{') {
		return nil, errors.New("it is not a JSON object")
	}
	var all []member
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		m := member{key: fmt.Sprint(key)}
		if err := decoder.Decode(&m.value); err != nil {
			return nil, err
		}
		all = append(all, m)
	}
	if _, err := decoder.Token(); err != nil {
		return nil, err
	}
	if _, err := decoder.Token(); err != io.EOF {
		return nil, errors.New("text follows its closing brace")
	}
	return all, nil
}

// ownMembers is members for what json.Marshal wrote, whose keys need no escapes. That is valid
// and compact, so brackets and quotes are all that it must read of megabytes of numbers.
func ownMembers(text []byte) (all []member) {
	for depth, from, at := 0, 1, 0; at < len(text); at++ {
		if depth > 1 {
			at += bytes.IndexAny(text[at:], `"[]{}`)
		}
		switch text[at] {
		case '"':
			for at++; text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		}
		if (depth == 0 || depth == 1 && text[at] == ',') && at > from {
			key, value, _ := bytes.Cut(text[from+1:at], []byte(`":`))
			all, from = append(all, member{string(key), value}), at+1
		}
	}
	return all
}

// WriteJSON writes an object with one key a line, which keeps long arrays
// compact and the file fit for grep and diff.
func WriteJSON[T Result | Sweep | Assignment | Verdict](w io.Writer, object *T) error {
	result, isResult := any(object).(*Result)
	if isResult {
		result.Format = result.LeastFormat()
	}
	compact, err := json.Marshal(object)
	if err != nil {
		return err
	}
	all := ownMembers(compact)
	if isResult {
		all = result.arrange(all)
	}
	text := make([]byte, 0, len(compact)+8*len(all))
	separator := "{"
	for _, m := range all {
		text = fmt.Appendf(text, "%s\n  %q: ", separator, m.key)
		text = appendPrintable(text, m.value)
		separator = ","
	}
	_, err = w.Write(append(text, "\n}\n"...))
	return err
}

// appendPrintable escapes the control characters that encoding/json lets through to a terminal.
func appendPrintable(text, value []byte) []byte {
	if !slices.ContainsFunc(value, func(b byte) bool { return b > '~' }) {
		return append(text, value...)
	}
	for {
		at := bytes.IndexFunc(value, func(r rune) bool { return r > '~' && !unicode.IsGraphic(r) })
		if at < 0 {
			return append(text, value...)
		}
		r, size := utf8.DecodeRune(value[at:])
		text = append(text, value[:at]...)
		value = value[at+size:]
		for _, unit := range utf16.AppendRune(nil, r) {
			text = fmt.Appendf(text, `\u%04x`, unit)
		}
	}
}
