// Package arff reads the rows of a dense file in Weka's attribute-relation file format.
package arff

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// Missing is the cell that has no value.
const Missing = "?"

// Recognize reports whether the first line that is no comment starts ARFF's header.
func Recognize(l *lines.Reader) bool {
	const mostComments, mostBytes = 5000, 1 << 20
	for at, size := 0, 0; at < mostComments && size < mostBytes; at++ {
		line, ok := l.PeekLine(at)
		text := parse.Trim(line.Text)
		if !ok || !isComment(text) {
			return ok && text[0] == '@' && regexp.MustCompile(`(?i)^@(relation|attribute)(\s|$)`).Match(text)
		}
		size += len(text)
	}
	return false
}

func isComment(text []byte) bool {
	return len(text) == 0 || text[0] == '%' || parse.IsPlainComment(text)
}

// A reader holds each row to what the header declares.
type reader struct {
	*lines.Reader
	table *cells.Reader
	// categories holds the values of each nominal attribute, and nil for any other.
	categories []map[string]bool
}

// Open reads the header, and returns the rows below it.
func Open(l *lines.Reader) (*cells.Reader, error) {
	r := &reader{Reader: l, table: &cells.Reader{Source: l.Source, Typed: true, OnlyData: true}}
	r.table.NextRow = r.nextRow
	for line, ok := r.nextLine(); ok; line, ok = r.nextLine() {
		keyword, rest, _ := cutWord(line.Text)
		switch strings.ToLower(string(keyword)) {
		case "@relation", "@inputs", "@input", "@outputs", "@output": // all but the first are KEEL's
		case "@attribute":
			if reason := r.declare(rest); reason != "" {
				return nil, l.Fault(line.Number, 0, reason)
			}
		case "@data":
			if r.table.Titles == nil {
				return nil, l.Fault(line.Number, 0, "found @data, expected @attribute before it")
			}
			return r.table, nil
		default:
			return nil, l.Fault(line.Number, 0, message.Found(string(line.Text), "@attribute or @data"))
		}
	}
	return nil, l.Fault(l.LineNumber, 0, "found the end of the file, expected @data and the rows of an ARFF file")
}

// nextLine returns the next line that is no comment, trimmed.
func (r *reader) nextLine() (lines.Line, bool) {
	for {
		line, ok := r.NextLine()
		line.Text = bytes.TrimRight(parse.Trim(line.Text), "\x1a")
		if !ok || !isComment(line.Text) {
			return line, ok
		}
		r.CountAsIdle()
	}
}

// declare adds an attribute, or says what is wrong with it.
func (r *reader) declare(text []byte) (reason string) {
	name, rest, closed := cutWord(text)
	if !closed {
		return neverClosed
	}
	if len(r.categories) == source.MostColumns {
		return "found more than " + message.Count(source.MostColumns, "column") + ", the limit"
	}
	kind := cells.Text
	var categories map[string]bool
	word, _, _ := cutWord(rest)
	word, _, _ = bytes.Cut(word, []byte("[")) // some files give a range of numbers
	switch word := strings.ToLower(string(word)); {
	case bytes.HasPrefix(rest, []byte("{")):
		kind = cells.Category
		if categories, reason = r.categoriesIn(rest); reason != "" {
			return reason
		}
	case word == "numeric", word == "real", word == "integer":
		kind = cells.Number
	case word == "relational":
		return "found a relational attribute, which dualfit does not read; give each value an attribute of its own"
	case word != "string" && word != "date":
		return fmt.Sprintf("found the type %.40q, expected numeric, real, integer, string, date, or categories in braces", rest)
	}
	r.table.Titles = append(r.table.Titles, parse.Name(name))
	r.table.Kinds = append(r.table.Kinds, kind)
	r.categories = append(r.categories, categories)
	r.Claim(int64(len(text) + source.NameBytes))
	return ""
}

func (r *reader) categoriesIn(braces []byte) (categories map[string]bool, reason string) {
	end := bytes.LastIndexByte(braces, '}')
	if end < 0 {
		return nil, "found a list of categories that is never closed"
	}
	values, closed := splitValues(nil, braces[1:end])
	if !closed {
		return nil, neverClosed
	}
	categories = map[string]bool{}
	for _, value := range values {
		categories[parse.Name(value)] = true
	}
	r.Claim(int64(len(values)) * source.NameBytes)
	return categories, ""
}

func (r *reader) nextRow(to *cells.Row) bool {
	line, ok := r.nextLine()
	if !ok {
		return false
	}
	values, closed := splitValues(to.Cells[:0], line.Text)
	width := len(r.categories)
	if len(values) == width+1 && len(values[width]) == 0 { // a comma ends the row
		values = values[:width]
	}
	switch {
	case line.Text[0] == '{':
		r.Fail(line.Number, 0, "found a row of sparse ARFF, which dualfit does not read; Weka's filter SparseToNonSparse converts it")
	case !closed:
		r.Fail(line.Number, len(values), neverClosed)
	case len(values) == width+1 && values[width][0] == '{':
		r.Fail(line.Number, width+1, "found a weight in braces; make it an attribute, and name that with --weights")
	case len(values) != width:
		r.Fail(line.Number, 0, fmt.Sprintf("found %s, expected one for each of %s", message.Count(len(values), "value"), message.Count(width, "attribute")))
	default:
		r.checkValues(line.Number, values)
	}
	*to = cells.Row{Cells: values, Line: line.Number}
	return r.Err == nil
}

func (r *reader) checkValues(line int, values [][]byte) {
	for at, value := range values {
		title := r.table.Titles[at]
		switch kind := r.table.Kinds[at]; {
		case len(value) == 0 || string(value) == Missing:
			values[at] = []byte(Missing)
		case kind == cells.Category && !r.categories[at][parse.Name(value)]:
			r.Fail(line, at+1, message.Found(string(value), fmt.Sprintf("one of the categories declared for %.40q, or ?", title)))
		case kind == cells.Number && parse.IsText(value):
			r.Fail(line, at+1, message.Found(string(value), fmt.Sprintf("a number for %.40q, or ?", title)))
		}
	}
}

const neverClosed = "found a quote that is not closed where its value ends"

func isQuoted(text []byte) bool { return len(text) > 0 && (text[0] == '\'' || text[0] == '"') }

var escapes = map[byte]byte{'n': '\n', 't': '\t', 'r': '\r'}

// cutQuoted returns the value in the quotes that a text starts with, and what follows them.
func cutQuoted(text []byte) (value, rest []byte, closed bool) {
	for at := 1; at < len(text); at++ {
		b := text[at]
		if b == text[0] {
			return parse.Trim(value), parse.Trim(text[at+1:]), true
		}
		if b == '\\' && at+1 < len(text) {
			at++
			b = text[at]
			if control, found := escapes[b]; found {
				b = control
			}
		}
		value = append(value, b)
	}
	return value, nil, false
}

// cutAt returns the value that a text starts with, which ends at its quote or else before one of some bytes.
func cutAt(text []byte, ends string) (value, rest []byte, closed bool) {
	if isQuoted(text) {
		return cutQuoted(text)
	}
	end := bytes.IndexAny(text, ends)
	if end < 0 {
		end = len(text)
	}
	return parse.Trim(text[:end]), parse.Trim(text[end:]), true
}

// cutWord returns the first word of a line of the header.
func cutWord(text []byte) (word, rest []byte, closed bool) { return cutAt(text, " \t{%") }

// splitValues appends the values of a row or of a list of categories. Commas or tabs set them apart,
// or spaces in a text that has neither. A % outside quotes starts a comment.
func splitValues(to [][]byte, text []byte) (values [][]byte, closed bool) {
	ends := ",\t%"
	if !bytes.ContainsAny(text, ",\t") {
		ends = " %"
	}
	for text = parse.Trim(text); len(to) <= source.MostColumns; {
		value, rest, closed := cutAt(text, ends)
		to = append(to, value)
		if !closed || len(rest) == 0 || rest[0] == '%' {
			return to, closed
		}
		text = parse.Trim(bytes.TrimPrefix(rest, []byte(",")))
	}
	return to, true
}
