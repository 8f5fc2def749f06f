package guess

import (
	"regexp"

	"github.com/dualfit/dualfit/internal/files/input/cells"
)

// dateOrCode matches a date, a time or a code with leading zeros, which a workbook stores as plain numbers.
var dateOrCode = regexp.MustCompile(`^(\d+[-/.]\d+[-/.]\d+|\d+[-/ ]\pL{3,}[-/ ]\d|\d+-\pL{3}$|\pL{3,}[- ]\d|\d+:\d\d|0\d+$)`)

// IsDateOrCode reports whether a number in a workbook looks like a date, a time or a code.
// It then counts as text, unless its number format is that of a quantity.
func IsDateOrCode(shown string) bool { return dateOrCode.MatchString(shown) }

// SheetHoldsData reports whether a row near the top of a visible sheet makes it the one to read: it has a number.
func SheetHoldsData(r *cells.Row) bool { return r.HasNumber() }
