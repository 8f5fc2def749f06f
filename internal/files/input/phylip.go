package input

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
)

// strictName is the width of a name in PHYLIP's own programs. Others end a name at white space.
const strictName = 10

// A phylip reads a line with the number of items, and then each item's name and distances, which may wrap.
type phylip struct {
	*lines
	n int
}

// phylipForms are tried in this order. Nil is the square.
var phylipForms = []*triangle{nil, {lower: true, diagonal: true}, {diagonal: true}, {lower: true}, {}}

// isPHYLIP reports whether a lone number is followed by named rows.
func isPHYLIP(l *lines) bool {
	first, _ := l.start(4)
	if len(first) < 2 {
		return false
	}
	n, ok := wholeNumber(trim(first[0].text))
	if !ok || n < 1 || len(first) == 2 && n > 1 {
		return false
	}
	for _, line := range first[1:] {
		text := line.text[:min(len(line.text), 1000)]
		if at := bytes.LastIndexAny(text, ",;"); at >= 0 && isNumber(trim(text[at+1:])) {
			return false
		}
	}
	if words := bytes.Fields(first[1].text); len(words) > 0 && !isNumber(words[0]) {
		last := first[len(first)-1].text
		return n > 1 && len(first) > 2 && (len(bytes.Fields(first[2].text)) > 1 || len(last) > strictName) || len(words) == 2
	}
	// With numbers for names, only the rows' lengths tell. A bare triangle's rows end in 0.
	p := phylip{l, n}
	if rows, all := l.start(min(n, 1000) + 1); all && len(rows) <= n || !startsWithWholeNumber(first[1]) {
		return false
	}
	form, err := p.findForm()
	return err == nil && n > 1 && (form == nil || form.diagonal || !p.isBare(form))
}

func startsWithWholeNumber(l line) bool {
	words := fields(l.text[:min(len(l.text), 1000)])
	return len(words) > 0 && isPosition(string(words[0]))
}

// isBare reports whether the names of a triangle without its diagonal are rather the cells of one with it.
func (p phylip) isBare(form *triangle) bool {
	first, _ := p.start(min(p.n, 4) + 1)
	return !slices.ContainsFunc(first[1:], func(line line) bool {
		words := bytes.Fields(line.text)
		if form.lower {
			slices.Reverse(words)
		}
		value, _ := parsePlain(words[0], '.')
		return value != 0
	})
}

// findForm tries each form on the first rows. If none fits, it returns the fault that lies furthest on.
func (p phylip) findForm() (*triangle, *Error) {
	var furthest *Error
	for _, form := range phylipForms {
		if form != nil {
			form = &triangle{n: p.n, lower: form.lower, diagonal: form.diagonal}
		}
		err := p.try(form)
		if err == nil {
			return form, nil
		}
		if furthest == nil || cmp.Or(err.Line-furthest.Line, err.Column-furthest.Column) > 0 {
			furthest = err
		}
	}
	return nil, furthest
}

func (p phylip) try(form *triangle) *Error {
	ahead := 1
	for row := range min(p.n, 3) {
		_, values, used, err := p.row(ahead, p.length(form, row))
		if err != nil {
			return err
		}
		if form != nil && form.diagonal && values[map[bool]int{true: row}[form.lower]] != 0 {
			return &Error{File: p.name, Reason: "found a triangle whose diagonal is not 0"}
		}
		ahead += used
	}
	return nil
}

func (p phylip) length(form *triangle, row int) int {
	if form == nil {
		return p.n
	}
	return form.length(row)
}

// row peeks at the row that starts that many lines ahead, and returns how many lines it takes.
func (p phylip) row(ahead, length int) (name string, values []float64, used int, _ *Error) {
	first, ok := p.peek(ahead)
	if !ok {
		return "", nil, 0, &Error{p.name, p.number, 0, fmt.Sprintf("found the end of the file, expected %s as its first line says", count(p.n, "row"))}
	}
	if length > mostColumns {
		return "", nil, 0, &Error{p.name, first.number, 0, "expected " + count(length, "distance") + " as the first line says, which is past the limit of " + count(mostColumns, "column")}
	}
	splits := nameSplits(first.text)
	wrapped := p.wrappedLines(ahead, length-len(splits[0].words), splits[0].name)
	rest := 0
	for _, line := range wrapped {
		rest += len(line.words)
	}
	split := splits[max(0, slices.IndexFunc(splits, func(s phylipLine) bool {
		return len(s.words)+rest == length && (len(s.words) == 0 || !isText(s.words[0]))
	}))]
	split.number = first.number
	for _, line := range append([]phylipLine{split}, wrapped...) {
		for at, word := range line.words {
			value, ok := parsePlain(word, '.')
			if !ok || !distances.holds(value) {
				return "", nil, 0, &Error{p.name, line.number, at + 1 + min(len(line.name), 1), foundText(string(word), aDistance)}
			}
			values = append(values, value)
		}
	}
	if len(values) != length {
		return "", nil, 0, &Error{p.name, first.number, 0, fmt.Sprintf("found %s after the name %.40q, expected %d", count(len(values), "distance"), split.name, length)}
	}
	return nameOf(split.name), values, 1 + len(wrapped), nil
}

type phylipLine struct {
	name   []byte
	words  [][]byte
	number int
}

// wrappedLines returns the lines of numbers that supply a row's missing distances, or that are indented below its name.
func (p phylip) wrappedLines(ahead, missing int, name []byte) (wrapped []phylipLine) {
	for size := 0; size < mostLineBytes && missing > -2; {
		next, ok := p.peek(ahead + 1 + len(wrapped))
		if !ok {
			break
		}
		words := fields(next.text)
		if len(words) == 0 || !isNumber(words[0]) || missing <= 0 && (isNumber(name) || next.text[0] > ' ') {
			break
		}
		wrapped, missing, size = append(wrapped, phylipLine{nil, words, next.number}), missing-len(words), size+len(next.text)
	}
	return wrapped
}

// fields stops past mostColumns, which no row may have.
func fields(text []byte) (words [][]byte) {
	for word := range bytes.FieldsSeq(text) {
		if words = append(words, word); len(words) > mostColumns+2 {
			break
		}
	}
	return words
}

// nameSplits returns the ways to part a line into a name and distances, the likeliest first.
func nameSplits(text []byte) []phylipLine {
	words := fields(text)
	end := min(1, len(words))
	for end < len(words) && !isNumber(words[end]) && !isMissing(words[end]) {
		end++
	}
	splits := []phylipLine{{name: bytes.Join(words[:end], []byte{' '}), words: words[end:]}}
	cuts := []int{bytes.IndexByte(text, '\t'), min(strictName, len(text))}
	if runes := bytes.Runes(text[:min(len(text), 4*strictName)]); len(runes) > strictName {
		cuts = append(cuts, len(string(runes[:strictName])))
	}
	for _, cut := range cuts {
		if cut > 0 && cut <= len(text) && isWholeName(text, cut) {
			splits = append(splits, phylipLine{name: trim(text[:cut]), words: fields(text[cut:])})
		}
	}
	return splits
}

// isWholeName allows "Sample 12" and a name that touches the first distance, but no name that ends in a distance.
func isWholeName(text []byte, cut int) bool {
	words, all := bytes.Fields(text[:cut]), bytes.Fields(text[:min(len(text), cut+mostNumberBytes)])
	if len(words) == 0 {
		return false
	}
	last := len(words) - 1
	if _, whole := wholeNumber(words[last]); last > 0 && isNumber(all[last]) && !(whole && len(all[last]) == len(words[last])) {
		return false
	}
	return last == 0 || !slices.ContainsFunc(words[:last], isNumber)
}

func (d *Dataset) readPHYLIP(l *lines) error {
	first, _ := l.peek(0)
	p := phylip{lines: l}
	p.n, _ = wholeNumber(trim(first.text))
	form, fault := p.findForm()
	if fault != nil {
		return fault
	}
	l.drop(1)
	l.tookID = d.Spec.ID == "1"
	var cells pile[float64]
	for row := range p.n {
		name, values, used, fault := p.row(0, p.length(form, row))
		if fault != nil {
			return fault
		}
		for _, value := range values {
			cells.add(value)
		}
		d.ClientNames = append(d.ClientNames, name)
		if l.drop(used); !l.take(int64(8*len(values) + len(name) + nameBytes)) {
			return l.err
		}
	}
	if next, ok := l.next(); ok {
		return l.fault(next.number, 0, foundText(string(trim(next.text)), "the end of the file after "+count(p.n, "row")+"; a file may hold one matrix"))
	}
	if d.Description = "PHYLIP, "; form != nil {
		form.cells = cells.join()
		return d.takeTriangle(form)
	}
	d.CandidateNames, d.Description = d.ClientNames, d.Description+describeMatrix(p.n, p.n)
	return d.takeCells(l.source, cells.join(), p.n)
}
