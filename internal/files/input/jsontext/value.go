package jsontext

import (
	"bytes"
	"encoding/json"
	"fmt"
)

// A Value is a piece of a Document. The zero Value stands for one that is absent, and counts as null.
type Value struct {
	text   []byte
	offset int // in the document
}

// A Kind is one of JSON's types.
type Kind int

// The kinds.
const (
	Null Kind = iota
	Boolean
	Number
	String
	Array
	Object
)

// Kind returns the value's type.
func (v Value) Kind() Kind {
	if len(v.text) == 0 {
		return Null
	}
	switch v.text[0] {
	case 'n':
		return Null
	case 't', 'f':
		return Boolean
	case '"':
		return String
	case '[':
		return Array
	case '{':
		return Object
	}
	return Number
}

// Text returns a string's characters, and any other value as it is written.
func (v Value) Text() []byte {
	if v.Kind() != String {
		return v.text
	}
	if bytes.IndexByte(v.text, '\\') < 0 {
		return v.text[1 : len(v.text)-1]
	}
	var text string
	_ = json.Unmarshal(v.text, &text) // the document was checked
	return []byte(text)
}

// Describe names the value for a message.
func (v Value) Describe() string {
	switch {
	case v.text == nil:
		return "nothing"
	case v.Kind() == Array:
		return "an array"
	case v.Kind() == Object:
		return "an object"
	}
	return fmt.Sprintf("%.40s", v.text)
}

// Elements yields the elements of an array, and nothing for any other value.
func (v Value) Elements(yield func(Value) bool) {
	if v.Kind() == Array {
		v.parts(yield)
	}
}

// First returns the first element of an array, or the zero Value.
func (v Value) First() Value {
	for element := range v.Elements {
		return element
	}
	return Value{}
}

// Members yields the keys and values of an object, and nothing for any other value.
func (v Value) Members(yield func(key []byte, value Value) bool) {
	if v.Kind() != Object {
		return
	}
	var key Value
	for part := range v.parts {
		if key.text == nil {
			key = part
			continue
		}
		if !yield(key.Text(), part) {
			return
		}
		key = Value{}
	}
}

// Get returns an object's first member of that name, or the zero Value.
func (v Value) Get(name string) Value {
	for key, value := range v.Members {
		if string(key) == name {
			return value
		}
	}
	return Value{}
}

// parts yields the values between the brackets of an array or an object, keys included.
func (v Value) parts(yield func(Value) bool) {
	for at := 1; at < len(v.text)-1; {
		if endsWord[v.text[at]] {
			at++
			continue
		}
		length := valueLength(v.text[at:])
		if !yield(Value{text: v.text[at : at+length], offset: v.offset + at}) {
			return
		}
		at += length
	}
}

// endsWord marks the bytes that may follow a number, true, false or null.
var endsWord = [256]bool{' ': true, '\t': true, '\r': true, '\n': true, ',': true, ':': true, ']': true, '}': true}

// valueLength returns the length of the value that a text starts with. Where the text is not well formed, it is at least 1.
func valueLength(text []byte) int {
	switch text[0] {
	case '"':
		return stringLength(text)
	case '[', '{':
		return bracketLength(text)
	}
	length := 1
	for length < len(text) && !endsWord[text[length]] {
		length++
	}
	return length
}

func stringLength(text []byte) int {
	for at := 1; at < len(text); at++ {
		switch text[at] {
		case '\\':
			at++
		case '"':
			return at + 1
		}
	}
	return len(text)
}

func bracketLength(text []byte) int {
	depth := 0
	for at := 0; at < len(text); at++ {
		switch text[at] {
		case '"':
			at += stringLength(text[at:]) - 1
		case '[', '{':
			depth++
		case ']', '}':
			depth--
			if depth == 0 {
				return at + 1
			}
		}
	}
	return len(text)
}
