// Package phylip reads PHYLIP's distance matrices: square or triangular, with strict or relaxed names.
package phylip

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/matrix"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/pile"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// strictName is the width of a name in PHYLIP's own programs. Others end a name at white space.
const strictName = 10

func startsWithWholeNumber(l lines.Line) bool {
	words := parse.Fields(l.Text[:min(len(l.Text), 1000)])
	return len(words) > 0 && parse.IsWhole(string(words[0]))
}

// isBare reports whether the file is better read as a triangle with no names. What would be the names of
// a triangle without its diagonal are then the first distances of one with it, whose rows start or end in 0.
func (p reader) isBare(form *matrix.Triangle) bool {
	first, _ := p.FirstLines(min(p.n, 4) + 1)
	return !slices.ContainsFunc(first[1:], func(line lines.Line) bool {
		words := bytes.Fields(line.Text)
		if form.Lower {
			slices.Reverse(words)
		}
		value, _ := parse.Plain(words[0], '.')
		return value != 0
	})
}

// findForm tries each form on the first rows. If none fits, it returns the fault that lies furthest on.
func (p reader) findForm() (*matrix.Triangle, *message.Error) {
	var furthest *message.Error
	for _, form := range forms {
		if form != nil {
			form = &matrix.Triangle{N: p.n, Lower: form.Lower, Diagonal: form.Diagonal}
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

func (p reader) try(form *matrix.Triangle) *message.Error {
	ahead := 1
	for row := range min(p.n, 3) {
		_, values, used, err := p.row(ahead, p.length(form, row))
		if err != nil {
			return err
		}
		onDiagonal := 0 // a row of an upper triangle starts there
		if form != nil && form.Lower {
			onDiagonal = row
		}
		if form != nil && form.Diagonal && p.spec.Distance(values[onDiagonal]) != 0 && !(math.Abs(p.spec.Distance(values[onDiagonal])) < 1e-6 && p.Revise()) {
			return &message.Error{File: p.Name, Reason: "found a triangle whose diagonal is not 0; for similarities, say --similarity"}
		}
		ahead += used
	}
	return nil
}

func (p reader) length(form *matrix.Triangle, row int) int {
	if form == nil {
		return p.n
	}
	return form.Length(row)
}

// row peeks at the row that starts that many lines ahead, and returns how many lines it takes.
func (p reader) row(ahead, length int) (name string, values []float64, used int, _ *message.Error) {
	first, ok := p.PeekLine(ahead)
	if !ok {
		return "", nil, 0, &message.Error{File: p.Name, Line: p.LineNumber, Column: 0, Reason: fmt.Sprintf("found the end of the file, expected %s as its first line says", message.Count(p.n, "row"))}
	}
	if length > source.MostColumns {
		return "", nil, 0, &message.Error{File: p.Name, Line: first.Number, Column: 0, Reason: "expected " + message.Count(length, "distance") + " as the first line says, which is past the limit of " + message.Count(source.MostColumns, "column")}
	}
	splits := nameSplits(first.Text)
	wrapped := p.wrappedLines(ahead, length-len(splits[0].words), splits[0].name)
	rest := 0
	for _, line := range wrapped {
		rest += len(line.words)
	}
	split := splits[max(0, slices.IndexFunc(splits, func(s splitLine) bool {
		return len(s.words)+rest == length && (len(s.words) == 0 || !parse.IsText(s.words[0]))
	}))]
	split.number = first.Number
	allowed := p.spec.CellRange()
	for _, line := range append([]splitLine{split}, wrapped...) {
		for at, word := range line.words {
			value, ok := parse.Plain(word, '.')
			if !ok || !allowed.Holds(value) && !(dataset.MayBeNoise(value) && p.Revise()) {
				return "", nil, 0, &message.Error{File: p.Name, Line: line.number, Column: at + 1 + min(len(line.name), 1), Reason: message.Found(string(word), allowed.Expected)}
			}
			values = append(values, value)
		}
	}
	if len(values) != length {
		return "", nil, 0, &message.Error{File: p.Name, Line: first.Number, Column: 0, Reason: fmt.Sprintf("found %s after the name %.40q, expected %d", message.Count(len(values), "distance"), split.name, length)}
	}
	return parse.Name(split.name), values, 1 + len(wrapped), nil
}

// wrappedLines returns the lines of numbers that supply a row's missing distances, or that are indented below its name.
func (p reader) wrappedLines(ahead, missing int, name []byte) (wrapped []splitLine) {
	for size := 0; size < source.MostLineBytes && missing > -2; {
		next, ok := p.PeekLine(ahead + 1 + len(wrapped))
		if !ok {
			break
		}
		words := parse.Fields(next.Text)
		if len(words) == 0 || !parse.IsNumber(words[0]) || missing <= 0 && (parse.IsNumber(name) || next.Text[0] > ' ') {
			break
		}
		wrapped = append(wrapped, splitLine{nil, words, next.Number})
		missing -= len(words)
		size += len(next.Text)
	}
	return wrapped
}

// nameSplits returns the ways to part a line into a name and distances, the likeliest first.
func nameSplits(text []byte) []splitLine {
	words := parse.Fields(text)
	end := min(1, len(words))
	for end < len(words) && !parse.IsNumber(words[end]) && !parse.IsMissing(words[end]) {
		end++
	}
	splits := []splitLine{{name: bytes.Join(words[:end], []byte{' '}), words: words[end:]}}
	cuts := []int{bytes.IndexByte(text, '\t'), min(strictName, len(text))}
	if runes := bytes.Runes(text[:min(len(text), 4*strictName)]); len(runes) > strictName {
		cuts = append(cuts, len(string(runes[:strictName])))
	}
	for _, cut := range cuts {
		if cut > 0 && cut <= len(text) && isWholeName(text, cut) {
			splits = append(splits, splitLine{name: parse.Trim(text[:cut]), words: parse.Fields(text[cut:])})
		}
	}
	return splits
}

// isWholeName allows "Sample 12" and a name that touches the first distance, but no name that ends in a distance.
func isWholeName(text []byte, cut int) bool {
	words := bytes.Fields(text[:cut])
	all := bytes.Fields(text[:min(len(text), cut+parse.MostNumberBytes)])
	if len(words) == 0 {
		return false
	}
	last := len(words) - 1
	if _, whole := parse.Whole(words[last]); last > 0 && parse.IsNumber(all[last]) && !(whole && len(all[last]) == len(words[last])) {
		return false
	}
	return last == 0 || !slices.ContainsFunc(words[:last], parse.IsNumber)
}

// Recognize reports whether a lone number is followed by named rows.
func Recognize(l *lines.Reader) bool {
	first, _ := l.FirstLines(4)
	if len(first) < 2 {
		return false
	}
	n, ok := parse.Whole(parse.Trim(first[0].Text))
	if !ok || n < 1 || len(first) == 2 && n > 1 {
		return false
	}
	for _, line := range first[1:] {
		text := line.Text[:min(len(line.Text), 1000)]
		if at := bytes.LastIndexAny(text, ",;"); at >= 0 && parse.IsNumber(parse.Trim(text[at+1:])) {
			return false
		}
	}
	if words := bytes.Fields(first[1].Text); len(words) > 0 && !parse.IsNumber(words[0]) {
		last := first[len(first)-1].Text
		return n > 1 && len(first) > 2 && (len(bytes.Fields(first[2].Text)) > 1 || len(last) > strictName) || len(words) == 2
	}
	// Where the names are numbers, only the lengths of the rows tell PHYLIP from a plain table.
	p := reader{Reader: l, n: n}
	if rows, all := l.FirstLines(min(n, 1000) + 1); all && len(rows) <= n || !startsWithWholeNumber(first[1]) {
		return false
	}
	form, err := p.findForm()
	return err == nil && n > 1 && (form == nil || form.Diagonal || !p.isBare(form))
}

// Read reads a square matrix or a triangle, with its names.
func Read(d *dataset.Dataset, l *lines.Reader) error {
	first, _ := l.PeekLine(0)
	p := reader{Reader: l, spec: d.Spec}
	p.n, _ = parse.Whole(parse.Trim(first.Text))
	form, fault := p.findForm()
	if fault != nil {
		return fault
	}
	l.Drop(1)
	l.UsedID = d.Spec.ID == "1"
	var cells pile.Pile[float64]
	for row := range p.n {
		name, values, used, fault := p.row(0, p.length(form, row))
		if fault != nil {
			return fault
		}
		for _, value := range values {
			cells.Add(value)
		}
		d.ClientNames = append(d.ClientNames, name)
		l.Drop(used)
		if !l.Claim(int64(8*len(values) + len(name) + source.NameBytes)) {
			return l.Err
		}
	}
	if next, ok := l.NextLine(); ok {
		return l.Fault(next.Number, 0, message.Found(string(parse.Trim(next.Text)), "the end of the file after "+message.Count(p.n, "row")+"; a file may hold one matrix"))
	}
	d.Description = "PHYLIP, "
	if form != nil {
		form.Cells = cells.Join()
		return matrix.TakeTriangle(d, l.Source, form)
	}
	d.CandidateNames = d.ClientNames
	d.Description += matrix.Describe(p.n, p.n)
	return matrix.TakeFull(d, l.Source, cells.Join(), p.n)
}

// A reader reads a line with the number of items, and then each item's name and distances, which may wrap.
type reader struct {
	*lines.Reader
	n    int
	spec dataset.Spec // says whether the cells are similarities
}

// forms are tried in this order. Nil is the square.
var forms = []*matrix.Triangle{nil, {Lower: true, Diagonal: true}, {Diagonal: true}, {Lower: true}, {}}

type splitLine struct {
	name   []byte
	words  [][]byte
	number int
}
