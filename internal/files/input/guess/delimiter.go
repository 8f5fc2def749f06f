package guess

import (
	"bytes"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells/text"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// Delimiter takes the first that sets a number apart in about as many lines as any does.
// Rare characters come first, since commas and spaces also stand inside numbers and names.
func Delimiter(first []lines.Line, form dataset.Form) byte {
	var sample [][]byte
	for _, line := range first {
		if !parse.IsPlainComment(line.Text) {
			sample = append(sample, line.Text[:min(len(line.Text), 1<<12)])
		}
	}
	delimiters := []byte("\t;,| ")
	if form.Decimal == "comma" && !slices.ContainsFunc(sample, func(text []byte) bool { return bytes.Contains(text, []byte(`"`)) }) {
		delimiters = []byte("\t;| ")
	}
	support := make([]int, len(delimiters))
	for at, delimiter := range delimiters {
		for _, lineText := range sample {
			if cells := (text.Splitter{Delimiter: delimiter}).Cells(lineText); (len(cells) > 1 || delimiter == ' ') && slices.ContainsFunc(cells, parse.IsNumber) {
				support[at]++
			}
		}
	}
	most := slices.Max(support)
	for at, delimiter := range delimiters {
		unseen := most == 0 && len(sample) > 0 && bytes.IndexByte(sample[0], delimiter) >= 0
		if unseen || support[at] > 0 && 2*support[at] >= most && !splitsAtSpacesToo(sample, delimiter) {
			return delimiter
		}
	}
	return ' '
}

// splitsAtSpacesToo spots "1,5 2,5" and tabs mixed with spaces: cells that hold several numbers,
// in lines that white space splits into numbers after a name at most.
func splitsAtSpacesToo(sample [][]byte, delimiter byte) bool {
	allNumbers := func(words [][]byte) bool {
		return !slices.ContainsFunc(words, func(word []byte) bool { return !parse.IsNumber(word) })
	}
	several := func(cell []byte) bool {
		words := bytes.Fields(cell)
		return len(words) > 1 && allNumbers(words) && (delimiter == ',' || !parse.IsNumber(cell))
	}
	mixed := 0
	for _, lineText := range sample {
		cells := text.Splitter{Delimiter: delimiter}.Cells(lineText)
		words := bytes.Fields(lineText)
		switch {
		case len(cells) > 1 && !slices.ContainsFunc(words, parse.IsNumber) && !slices.ContainsFunc(cells, parse.IsNumber):
			return false // a header with this delimiter
		case len(words) > 1 && allNumbers(words[1:]) && slices.ContainsFunc(cells, several):
			mixed++
		}
	}
	return 2*mixed >= len(sample) || mixed > 0 && delimiter == '\t' && isEven(sample, ' ') && !isEven(sample, delimiter)
}

// isEven reports whether a delimiter gives every line as many cells.
func isEven(sample [][]byte, delimiter byte) bool {
	width := len(text.Splitter{Delimiter: delimiter}.Cells(sample[0]))
	return !slices.ContainsFunc(sample, func(lineText []byte) bool { return len(text.Splitter{Delimiter: delimiter}.Cells(lineText)) != width })
}
