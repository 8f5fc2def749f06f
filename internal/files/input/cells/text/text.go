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

// Open reads delimited text. If neither the form nor a sep= line names the delimiter, choose picks it from the first lines.
func Open(l *lines.Reader, form dataset.Form, choose func(first []lines.Line, form dataset.Form) byte) *cells.Reader {
	delimiter := map[string]byte{"tab": '\t', "semicolon": ';', "comma": ',', "bar": '|', "space": ' '}[form.Delimiter]
	if first, _ := l.PeekLine(0); len(first.Text) < 100 && sepLine.Match(first.Text) {
		l.Drop(1)
		if delimiter == 0 {
			delimiter = sepLine.FindSubmatch(first.Text)[1][0]
		}
		l.SkipComments()
	}
	if delimiter == 0 {
		first, _ := l.FirstLines(60)
		delimiter = choose(first, form)
	}
	split := Splitter{delimiter}
	r := &cells.Reader{Source: l.Source, Delimiter: delimiter, TopComments: l.Comments, MostNumbers: l.MostNumbers}
	r.LastTopComment = split.Cells(bytes.TrimLeft(l.LastComment, "# "))
	r.NextRow = func(to *cells.Row) bool {
		next, ok := l.NextLine()
		if !ok {
			return false
		}
		rowCells, open := split.cut(to.Cells[:0], next.Text)
		plain := parse.IsPlainComment(next.Text)
		hash := plain || len(rowCells) > 0 && len(rowCells[0]) > 0 && rowCells[0][0] == '#' && parse.Trim(next.Text)[0] != '"'
		if open && !hash {
			rowCells, _ = split.cut(rowCells[:0], split.join(l, next.Text))
		}
		*to = cells.Row{Cells: rowCells, Line: next.Number, Blanks: next.Blanks, StartsWithHash: hash, IsPlainComment: plain}
		return true
	}
	r.NextNumbers = func(values []float64, mark byte) (line int, ok bool) {
		return l.NextIf(func(text []byte) bool { return split.numbers(values, text, mark) })
	}
	return r
}
