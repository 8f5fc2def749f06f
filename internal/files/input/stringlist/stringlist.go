// Package stringlist reads a file of strings, one a line.
package stringlist

import (
	"fmt"
	"unicode/utf8"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// Read takes each line that is not empty, less the white space around it.
func Read(d *dataset.Dataset, l *lines.Reader) error {
	blanks, length := 0, -1
	if first, ok := l.PeekLine(0); ok && d.Spec.Header == "yes" {
		l.Remark(fmt.Sprintf("line %d read as the header", first.Number))
		l.Drop(1)
	}
	for next, ok := l.NextLine(); ok && l.Claim(int64(len(next.Text)+source.NameBytes)); next, ok = l.NextLine() {
		text := parse.Name(parse.Trim(next.Text))
		if d.Spec.Metric == dataset.Hamming {
			if n := utf8.RuneCountInString(text); length < 0 {
				length = n
			} else if n != length {
				return l.Fault(next.Number, 0, fmt.Sprintf("found %s, expected %d as above; --metric edit takes any lengths", message.Count(n, "character"), length))
			}
		}
		d.ClientNames = append(d.ClientNames, text)
		blanks += next.Blanks
	}
	if d.ClientNames == nil {
		return l.Fault(0, 0, "found nothing, expected strings, one a line")
	}
	if blanks > 0 {
		l.Remark("skipped " + message.Count(blanks, "empty line"))
	}
	l.Remark(guess.StringHints(d.ClientNames)...)
	d.Description = fmt.Sprintf("%s, %v distance", message.Count(len(d.ClientNames), "string"), d.Spec.Metric)
	return nil
}
