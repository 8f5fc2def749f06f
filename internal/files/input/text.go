package input

import (
	"bytes"
	"regexp"
	"slices"
)

var sepLine = regexp.MustCompile(`^"?(?i:sep)=([\t;,| ])"?[;,]*$`)

// textRows reads delimited text.
func textRows(l *lines, spec Spec) *rows {
	delimiter := map[string]byte{"tab": '\t', "semicolon": ';', "comma": ',', "bar": '|', "space": ' '}[spec.Delimiter]
	if first, _ := l.peek(0); len(first.text) < 100 && sepLine.Match(first.text) {
		if l.drop(1); delimiter == 0 {
			delimiter = sepLine.FindSubmatch(first.text)[1][0]
		}
		l.skipComments()
	}
	if delimiter == 0 {
		delimiter = chooseDelimiter(l, spec)
	}
	split := splitter{delimiter}
	r := &rows{source: l.source, delimiter: delimiter, comments: l.comments, mostNumbers: l.mostNumbers}
	r.lastComment = split.cells(bytes.TrimLeft(l.lastComment, "# "))
	r.read = func(to *row) bool {
		next, ok := l.next()
		if !ok {
			return false
		}
		cells, open := split.cut(to.cells[:0], next.text)
		plain := isPlainComment(next.text)
		hash := plain || len(cells) > 0 && len(cells[0]) > 0 && cells[0][0] == '#' && trim(next.text)[0] != '"'
		if open && !hash {
			cells, _ = split.cut(cells[:0], split.join(l, next.text))
		}
		*to = row{cells: cells, line: next.number, blanks: next.blanks, hash: hash, plainComment: plain}
		return true
	}
	r.readNumbers = func(values []float64) (line int, ok bool) {
		return l.nextNumbers(values, split, r.mark)
	}
	return r
}

// chooseDelimiter takes the first that sets a number apart in about as many lines as any does.
// Rare characters come first, since commas and spaces also stand inside numbers and names.
func chooseDelimiter(l *lines, spec Spec) byte {
	first, _ := l.start(60)
	var sample [][]byte
	for _, line := range first {
		if !isPlainComment(line.text) {
			sample = append(sample, line.text[:min(len(line.text), 1<<12)])
		}
	}
	delimiters := []byte("\t;,| ")
	if spec.Decimal == "comma" && !slices.ContainsFunc(sample, func(text []byte) bool { return bytes.Contains(text, []byte(`"`)) }) {
		delimiters = []byte("\t;| ")
	}
	support := make([]int, len(delimiters))
	for at, delimiter := range delimiters {
		for _, text := range sample {
			if cells := (splitter{delimiter}).cells(text); (len(cells) > 1 || delimiter == ' ') && slices.ContainsFunc(cells, isNumber) {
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
		return !slices.ContainsFunc(words, func(word []byte) bool { return !isNumber(word) })
	}
	several := func(cell []byte) bool {
		words := bytes.Fields(cell)
		return len(words) > 1 && allNumbers(words) && (delimiter == ',' || !isNumber(cell))
	}
	mixed := 0
	for _, text := range sample {
		cells, words := splitter{delimiter}.cells(text), bytes.Fields(text)
		switch {
		case len(cells) > 1 && !slices.ContainsFunc(words, isNumber) && !slices.ContainsFunc(cells, isNumber):
			return false // a header with this delimiter
		case len(words) > 1 && allNumbers(words[1:]) && slices.ContainsFunc(cells, several):
			mixed++
		}
	}
	return 2*mixed >= len(sample) || mixed > 0 && delimiter == '\t' && isEven(sample, ' ') && !isEven(sample, delimiter)
}

// isEven reports whether a delimiter gives every line as many cells.
func isEven(sample [][]byte, delimiter byte) bool {
	width := len(splitter{delimiter}.cells(sample[0]))
	return !slices.ContainsFunc(sample, func(text []byte) bool { return len(splitter{delimiter}.cells(text)) != width })
}
