package guess

import (
	"regexp"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A Sample is the start of a table, from which its layout is guessed.
type Sample struct {
	FileName    string
	Rows        []cells.Row // without empty rows and comments
	Margin      int         // the columns at the left that are empty
	Delimiter   byte        // 0 unless this is text
	Typed       bool        // the format stores numbers as such
	HoldsSeries bool        // rows may differ in length
	Titles      []string    // of the columns, where the format has them
	Comments    int         // how many were skipped
	LastComment [][]byte    // of those above the numbers; it may be the header
}

func (s Sample) fault(line, column int, reason string) error {
	return &message.Error{File: s.FileName, Line: line, Column: column, Reason: reason}
}

var spreadsheetError = regexp.MustCompile(`^#(N/A|NV|[A-Z/0]+[!?])$`)

// IsSpreadsheetError reports whether a cell that starts with # is a value such as #N/A, and so starts no comment.
func IsSpreadsheetError(cell []byte) bool { return spreadsheetError.Match(cell) }

// IsComment judges a row that starts with #. One such as "#3 Mill,4,5" is data where the first column holds names.
func IsComment(row *cells.Row, startsWithNames bool) bool {
	return row.IsPlainComment || !startsWithNames || !row.HasNumber()
}

// StartsWithNames reports whether at least as many rows of data start with a name as with a number.
func StartsWithNames(sampled []cells.Row) bool {
	numbers, names := 0, 0
	for _, row := range sampled {
		if !row.StartsWithHash && parse.IsNumber(row.Cells[0]) {
			numbers++
		} else if !row.StartsWithHash && row.HasNumber() {
			names++
		}
	}
	return names >= numbers
}

// LeftMargin returns how many columns at the left are empty in every row that has a number.
func LeftMargin(sampled []cells.Row) int {
	margin := source.MostColumns
	for _, row := range sampled {
		if row.HasNumber() {
			margin = min(margin, slices.IndexFunc(row.Cells, func(cell []byte) bool { return len(cell) > 0 }))
		}
	}
	if margin == source.MostColumns {
		return 0
	}
	return margin
}

// RowAt returns the row of the sample that is on a line, or −1.
func (s Sample) RowAt(line int) int {
	return slices.IndexFunc(s.Rows, func(row cells.Row) bool { return row.Line == line })
}

// dateOrCode matches a date, a time or a code with leading zeros, which a workbook stores as plain numbers.
var dateOrCode = regexp.MustCompile(`^(\d+[-/.]\d+[-/.]\d+|\d+[-/ ]\pL{3,}[-/ ]\d|\d+-\pL{3}$|\pL{3,}[- ]\d|\d+:\d\d|0\d+$)`)

// IsDateOrCode reports whether a number in a workbook looks like a date, a time or a code.
// It then counts as text, unless its number format is that of a quantity.
func IsDateOrCode(shown string) bool { return dateOrCode.MatchString(shown) }

// SheetHoldsData reports whether a row near the top of a visible sheet makes it the one to read: it has a number.
func SheetHoldsData(r *cells.Row) bool { return r.HasNumber() }
