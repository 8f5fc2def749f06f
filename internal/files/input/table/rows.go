package table

import (
	"bytes"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/cells/text"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// rows are those of a table, less empty ones and comments. The first are kept as a sample.
type rows struct {
	*cells.Reader
	sample guess.Sample
	// recorded holds the guesses of an earlier reading, or is nil. guessed takes those of this one.
	recorded, guessed *dataset.Guesses

	mark      byte           // the decimal mark, or 0 until a cell shows it
	textMark  byte           // the same for numbers stored as text, beside true numbers
	grouped   bool           // a number had the other mark between its thousands
	undecided *message.Error // the question to ask if no cell settles the mark

	keepsEmptyRows      bool // a row of empty cells below the first numbers is data, for --missing drop
	comments, emptyRows int
	startsWithNames     bool // the first column holds text, which may start with #
	hashedRows          int  // rows that start with # and were read as data
}

// sampleRows reads the first rows, and guesses the margin and the decimal mark from them.
func sampleRows(from *cells.Reader, spec dataset.Spec, guessed *dataset.Guesses) (*rows, error) {
	r := &rows{Reader: from, comments: from.TopComments, startsWithNames: true, guessed: guessed}
	r.keepsEmptyRows = spec.DropsMissing() && from.Delimiter != 0
	decimal := spec.Decimal
	if spec.Guesses != nil && spec.Guesses.FirstLine > 0 {
		r.recorded = spec.Guesses
		if decimal == "" || decimal == "auto" {
			decimal = r.recorded.Decimal
		}
	}
	guessed.Sheet = from.Sheet
	guessed.Delimiter = text.DelimiterName(from.Delimiter)
	r.sample = guess.Sample{FileName: from.Name, Delimiter: from.Delimiter, Typed: from.Typed, Titles: from.Titles, LastComment: from.LastTopComment}
	r.sample.HoldsSeries = spec.Metric == dataset.DTW
	r.takeSample()
	r.dropHashedNumbers()
	if len(r.sample.Rows) == 0 {
		return nil, r.Fault(0, 0, "found nothing, expected rows of numbers")
	}
	r.sample.Comments = r.comments
	r.sample.Margin = guess.LeftMargin(r.sample.Rows)
	var hint string
	r.mark, r.undecided, hint = guess.DecimalMark(r.sample, decimal)
	r.Remark(hint)
	if r.Typed {
		r.textMark = guess.MarkInText(r.sample, decimal)
	}
	return r, r.Err
}

// next reads the next row after the sample.
func (r *rows) next(to *cells.Row) bool {
	for blanks := 0; r.Err == nil && r.NextRow(to); {
		blanks += to.Blanks
		to.StartsWithHash = to.StartsWithHash && !guess.IsSpreadsheetError(to.Cells[0])
		switch {
		case len(to.Cells) > source.MostColumns:
			r.Fail(to.Line, 0, "found more than "+message.Count(source.MostColumns, "column")+", the limit")
		case r.emptyRows+r.comments > source.MostIdleLines:
			r.Fail(to.Line, 0, "found more than "+message.Count(source.MostIdleLines, "line")+" without data, the limit")
		case to.Filled() == 0 && !(r.keepsEmptyRows && len(to.Cells) > 0 && r.sampleHasNumber()):
			blanks++
			r.emptyRows++
		case to.StartsWithHash && guess.IsComment(to, r.startsWithNames):
			r.comments++
			if !r.sampleHasNumber() {
				r.sample.LastComment = to.Clone().Cells
				r.sample.LastComment[0] = bytes.TrimLeft(r.sample.LastComment[0], "# ")
			}
		default:
			to.Blanks = blanks
			r.makeDigitsPlain(to)
			return true
		}
	}
	return false
}

func (r *rows) sampleHasNumber() bool {
	return slices.ContainsFunc(r.sample.Rows, func(row cells.Row) bool { return row.HasNumber() })
}

func (r *rows) makeDigitsPlain(row *cells.Row) {
	for at, cell := range row.Cells {
		if plain := parse.PlainDigits(cell); plain != nil && r.Revise() {
			row.Cells[at] = plain
		}
	}
}

func (r *rows) takeSample() {
	const mostRows, enoughBytes, rowsPastEnough = 200, 256 << 10, 4 // a few, since a wide header alone may be enough
	const bytesPerCell = 24                                         // beyond its text
	var next cells.Row
	for size, past := 0, 0; len(r.sample.Rows) < mostRows && past < rowsPastEnough && r.next(&next); {
		if size > enoughBytes {
			past++
		}
		r.sample.Rows = append(r.sample.Rows, next.Clone())
		for _, cell := range next.Cells {
			size += len(cell) + bytesPerCell
		}
	}
}

// dropHashedNumbers takes rows that start with # for comments after all, if the others start with numbers.
func (r *rows) dropHashedNumbers() {
	r.startsWithNames = guess.StartsWithNames(r.sample.Rows)
	if !r.startsWithNames {
		before := len(r.sample.Rows)
		r.sample.Rows = slices.DeleteFunc(r.sample.Rows, func(row cells.Row) bool { return row.StartsWithHash })
		r.comments += before - len(r.sample.Rows)
	}
}

// from yields the sample from one of its rows on, and then the rest of the file.
func (r *rows) from(start int) func(yield func(*cells.Row) bool) {
	return func(yield func(*cells.Row) bool) {
		for at := start; at < len(r.sample.Rows); at++ {
			if !yield(&r.sample.Rows[at]) {
				return
			}
		}
		var next cells.Row
		for r.next(&next) && yield(&next) {
		}
	}
}

func (r *rows) remarkOnForm() {
	r.remarkOnMarks()
	mark := r.mark
	if r.Typed {
		mark = r.textMark
	}
	r.guessed.Decimal = map[byte]string{'.': "point", ',': "comma"}[mark]
	if r.comments > 0 {
		r.Remark("skipped " + message.Count(r.comments, "comment"))
	}
	if r.hashedRows > 0 {
		r.Remark(message.Count(r.hashedRows, "row") + " starting with # read as data")
	}
}
