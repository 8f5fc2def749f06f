package xlsx

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A numberFormat is what a cell's style makes of a number.
type numberFormat int

const (
	quantity numberFormat = iota // whatever its currency or unit
	date                         // or a time
	code                         // digits in fixed places, such as a postcode
)

var (
	// literals are the parts of a format that show no value: quoted or escaped text, padding, colours and currencies.
	literals    = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general|standard)`)
	elapsedTime = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
	datePattern = regexp.MustCompile(`(?i)^[^0#?]*[ymdhs]`)
	fixedDigits = regexp.MustCompile(`^0[-0 /]*0$`)
)

func formatOfCode(text string) numberFormat {
	first, _, _ := strings.Cut(literals.ReplaceAllString(text, ""), ";")
	switch {
	case datePattern.MatchString(first) || elapsedTime.MatchString(text):
		return date
	case fixedDigits.MatchString(first):
		return code
	}
	return quantity
}

// builtInFormat knows the formats that a workbook gives by number alone. Those from 27 on are East Asian and Thai.
func builtInFormat(id int) numberFormat {
	for _, dates := range [][2]int{{14, 22}, {27, 36}, {45, 47}, {50, 58}, {71, 81}} {
		if id >= dates[0] && id <= dates[1] {
			return date
		}
	}
	return quantity
}

func (s styleSheet) numberFormats() (formats []numberFormat) {
	custom := map[int]numberFormat{}
	for _, format := range s.Formats {
		custom[format.ID] = formatOfCode(format.Code)
	}
	for _, style := range s.Styles {
		format, found := custom[style.Format]
		if !found {
			format = builtInFormat(style.Format)
		}
		formats = append(formats, format)
	}
	return formats
}

// spellDate turns a count of days into text that cannot pass for a number.
func spellDate(stored string, from1904 bool) string {
	days, _ := strconv.ParseFloat(stored, 64)
	moment, err := excelize.ExcelDateToTime(days, from1904)
	if err != nil {
		return "day " + stored
	}
	return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
}
