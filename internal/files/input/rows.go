package input

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
)

// A row's cells are trimmed text, whatever the format.
type row struct {
	cells  [][]byte
	line   int
	blanks int // the empty rows just above it
	// hash marks a row that starts with #, and plainComment one that cannot be data.
	hash, plainComment bool
}

// cell is empty past the row's end.
func (r *row) cell(at int) []byte {
	if at < len(r.cells) {
		return r.cells[at]
	}
	return nil
}

// filled is the number of cells up to the last that is not empty.
func (r *row) filled() int {
	n := len(r.cells)
	for n > 0 && len(r.cells[n-1]) == 0 {
		n--
	}
	return n
}

// label is the first cell that is not empty.
func (r *row) label() []byte {
	for _, cell := range r.cells {
		if len(cell) > 0 {
			return cell
		}
	}
	return nil
}

func (r *row) hasNumber() bool { return slices.ContainsFunc(r.cells, isNumber) }

func (r *row) clone() row {
	other, all := *r, slices.Concat(r.cells...)
	other.cells = make([][]byte, len(r.cells))
	for at, cell := range r.cells {
		other.cells[at], all = all[:len(cell):len(cell)], all[len(cell):]
	}
	return other
}

// rows are those of delimited text, a sheet or a Parquet file, less empty ones and comments.
// The first are kept as a sample, from which the layout is worked out.
type rows struct {
	*source
	// read fills a row, which holds until the next call. It records its faults.
	read func(*row) bool
	// readNumbers, if not nil, is a faster way to the next row. It leaves to read any that is not plain numbers alone.
	readNumbers func(values []float64) (line int, ok bool)
	delimiter   byte                    // 0 unless this is text
	typed       bool                    // the format stores numbers as such, and leaves out a row's empty end
	titles      []string                // of the columns, where the format has them
	mostNumbers func(columns int) int64 // may be nil

	sample []row
	margin int // the columns at the left that are empty

	mark      byte // the decimal mark, or 0 until a cell shows it
	grouped   bool // a number had the other mark between its thousands
	undecided *Error

	comments, emptyRows int
	lastComment         [][]byte // of those above the numbers; it may be the header
	namesMayHash        bool     // the first column holds text, which may start with #
	hashedRows          int
}

func isBinaryTable(s *source) bool { return s.startsWith(zipMagic) || s.startsWith(parquetMagic) }

// withRows opens any kind of table for the time of one call.
func withRows(s *source, spec Spec, use func(*rows) error) error {
	switch {
	case s.startsWith(zipMagic):
		return withWorkbook(s, spec, use)
	case s.startsWith(parquetMagic):
		return withParquet(s, use)
	}
	text, err := newLines(s, spec)
	if err != nil {
		return err
	}
	text.skipComments()
	return use(textRows(text, spec))
}

var spreadsheetError = regexp.MustCompile(`^#(N/A|NV|[A-Z/0]+[!?])$`)

// next reads the next row after the sample.
func (r *rows) next(to *row) bool {
	for blanks := 0; r.err == nil && r.read(to); {
		blanks += to.blanks
		switch {
		case len(to.cells) > mostColumns:
			r.fail(to.line, 0, "found more than "+count(mostColumns, "column")+", the limit")
		case r.emptyRows+r.comments > mostIdleLines:
			r.fail(to.line, 0, "found more than "+count(mostIdleLines, "line")+" without data, the limit")
		case to.filled() == 0:
			blanks, r.emptyRows = blanks+1, r.emptyRows+1
		case to.hash && r.isComment(to):
			r.comments++
			if !slices.ContainsFunc(r.sample, func(above row) bool { return above.hasNumber() }) {
				r.lastComment = to.clone().cells
				r.lastComment[0] = bytes.TrimLeft(r.lastComment[0], "# ")
			}
		default:
			to.blanks = blanks
			return true
		}
	}
	return false
}

// isComment keeps a row such as "#3 Mill,4,5" where the first column holds names.
func (r *rows) isComment(row *row) bool {
	if row.hash = !spreadsheetError.Match(row.cells[0]); !row.hash {
		return false
	}
	return row.plainComment || !r.namesMayHash || !row.hasNumber()
}

func (r *rows) takeSample(spec Spec) error {
	const mostRows, enoughBytes, rowsPastEnough = 200, 256 << 10, 4 // a few, since a wide header alone may be enough
	r.namesMayHash = true
	var next row
	for size, past := 0, 0; len(r.sample) < mostRows && past < rowsPastEnough && r.next(&next); {
		if size > enoughBytes {
			past++
		}
		r.sample = append(r.sample, next.clone())
		for _, cell := range next.cells {
			size += len(cell) + 24
		}
	}
	r.dropHashedNumbers()
	if len(r.sample) == 0 {
		return r.fault(0, 0, "found nothing, expected rows of numbers")
	}
	r.margin = mostColumns
	for _, row := range r.sample {
		if row.hasNumber() {
			r.margin = min(r.margin, slices.IndexFunc(row.cells, func(cell []byte) bool { return len(cell) > 0 }))
		}
	}
	if r.margin == mostColumns {
		r.margin = 0
	}
	r.chooseMark(spec.Decimal)
	return r.err
}

// dropHashedNumbers takes rows that start with # for comments after all, if the others start with numbers.
func (r *rows) dropHashedNumbers() {
	numbers, names := 0, 0
	for _, row := range r.sample {
		if !row.hash && isNumber(row.cells[0]) {
			numbers++
		} else if !row.hash && row.hasNumber() {
			names++
		}
	}
	if r.namesMayHash = names >= numbers; !r.namesMayHash {
		r.comments += len(r.sample)
		r.sample = slices.DeleteFunc(r.sample, func(row row) bool { return row.hash })
		r.comments -= len(r.sample)
	}
}

// from yields the sample from one of its rows on, and then the rest of the file.
func (r *rows) from(start int) func(yield func(*row) bool) {
	return func(yield func(*row) bool) {
		for at := start; at < len(r.sample); at++ {
			if !yield(&r.sample[at]) {
				return
			}
		}
		var next row
		for r.next(&next) && yield(&next) {
		}
	}
}

// remarkOnTitles names the rows above a table that are no part of it.
func (r *rows) remarkOnTitles(titles []row) {
	if len(titles) > 0 {
		r.remark(fmt.Sprintf("skipped %s above the table (%.30q)", count(len(titles), "line"), titles[0].label()))
	}
}

func (r *rows) remarkOnForm() {
	if r.remarkOnMarks(); r.comments > 0 {
		r.remark("skipped " + count(r.comments, "comment"))
	}
	if r.hashedRows > 0 {
		r.remark(count(r.hashedRows, "row") + " starting with # read as data")
	}
}
