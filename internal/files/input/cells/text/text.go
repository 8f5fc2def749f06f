// Package text reads the rows of delimited text, such as CSV.
package text

import (
	"bytes"
	"regexp"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

var sepLine = regexp.MustCompile(`^"?(?i:sep)=([\t;,| ])"?[;,]*$`)

var delimiters = map[string]byte{"tab": '\t', "semicolon": ';', "comma": ',', "bar": '|', "space": ' '}

// DelimiterName returns a delimiter's word for --delimiter, or "".
func DelimiterName(delimiter byte) string {
	for name, other := range delimiters {
		if other == delimiter {
			return name
		}
	}
	return ""
}

// Open reads delimited text. If neither the form nor a sep= line names the delimiter, choose picks it from the first lines.
func Open(l *lines.Reader, form dataset.Form, choose func(first []lines.Line, form dataset.Form) byte) *cells.Reader {
	delimiter := delimiters[form.Delimiter]
	if first, _ := l.PeekLine(0); len(first.Text) < 100 && sepLine.Match(first.Text) {
		l.Drop(1)
		if delimiter == 0 {
			delimiter = sepLine.FindSubmatch(first.Text)[1][0]
		}
		l.SkipComments()
	}
	first, _ := l.FirstLines(60)
	narrow := findWideDelimiter(first)
	if narrow != nil && l.Revise() {
		for at := range first {
			first[at].Text = narrow(first[at].Text)
		}
	} else {
		narrow = nil
	}
	if delimiter == 0 {
		delimiter = choose(first, form)
		if plain, changed := withPlainDigits(first); changed && choose(plain, form) != delimiter && l.Revise() {
			delimiter = choose(plain, form)
		}
	}
	split := Splitter{delimiter}
	r := &cells.Reader{Source: l.Source, Delimiter: delimiter, TopComments: l.Comments, MostNumbers: l.MostNumbers}
	r.LastTopComment = split.Cells(bytes.TrimLeft(l.LastComment, "# "))
	r.NextRow = func(to *cells.Row) bool {
		next, ok := l.NextLine()
		if !ok {
			return false
		}
		if narrow != nil {
			next.Text = narrow(next.Text)
		}
		rowCells, open := split.cut(to.Cells[:0], next.Text)
		plain := parse.IsPlainComment(next.Text)
		hash := plain || len(rowCells) > 0 && len(rowCells[0]) > 0 && rowCells[0][0] == '#' && parse.Trim(next.Text)[0] != '"'
		if open && !hash {
			rowCells, open = split.cut(rowCells[:0], split.join(l, next.Text))
			if open && endsInOpenQuote(l, rowCells) {
				l.Fail(next.Number, len(rowCells), "found a quote that is never closed: the file seems to be cut short")
			}
		}
		*to = cells.Row{Cells: rowCells, Line: next.Number, Blanks: next.Blanks, StartsWithHash: hash, IsPlainComment: plain}
		return true
	}
	r.NextNumbers = func(values []float64, mark byte) (line int, ok bool) {
		return l.NextIf(func(text []byte) bool { return split.numbers(values, text, mark) })
	}
	return r
}

// endsInOpenQuote reports whether a row with an open quote is the last, and has that quote in its last cell.
func endsInOpenQuote(l *lines.Reader, row [][]byte) bool {
	_, more := l.PeekLine(0)
	return !more && !l.FirstEdition && len(row) > 1 && bytes.HasPrefix(row[len(row)-1], []byte(`"`))
}
