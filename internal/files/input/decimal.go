package input

import (
	"bytes"
	"fmt"
)

// chooseMark decides between decimal points and commas, from the cells that allow only one.
// Where no cell has either, the first one to come decides.
func (r *rows) chooseMark(decimal string) {
	if r.mark = map[string]byte{"point": '.', "comma": ','}[decimal]; r.typed {
		r.mark = '.'
	}
	if r.mark != 0 {
		return
	}
	var points, commas, eitherPoint int
	var eitherComma *Error // such as 1,234
	for _, row := range r.sample {
		for at, cell := range row.cells {
			if !bytes.ContainsAny(cell, ".,") {
				continue
			}
			_, asPoint := parseNumber(cell, '.')
			_, asComma := parseNumber(cell, ',')
			switch {
			case asPoint && !asComma:
				points++
			case asComma && !asPoint:
				commas++
			case asPoint && bytes.IndexByte(cell, '.') >= 0:
				eitherPoint++
			case asPoint && eitherComma == nil:
				eitherComma = &Error{r.name, row.line, at + 1, eitherMark(cell)}
			}
		}
	}
	switch {
	case commas > points, points == 0 && eitherComma != nil && eitherPoint == 0 && r.delimiter == ';':
		r.mark = ','
	case points == 0 && eitherComma != nil:
		r.undecided = eitherComma
	case points+eitherPoint > 0:
		if r.mark = '.'; points == 0 && r.delimiter == ';' {
			r.remark("if a point as in 1.234 marks thousands, say --decimal comma")
		}
	}
}

func eitherMark(cell []byte) string {
	return fmt.Sprintf("found %.40q, whose comma may mark decimals or thousands; say --decimal comma or --decimal point", cell)
}

// number reads a cell with the file's decimal mark.
func (r *rows) number(cell []byte) (float64, bool) {
	if r.mark == 0 {
		return r.numberBeforeMark(cell)
	}
	if value, ok := parsePlain(cell, r.mark); ok {
		return value, true
	}
	value, ok := parseNumber(cell, r.mark)
	r.grouped = r.grouped || ok && bytes.IndexByte(cell, '.'+','-r.mark) >= 0
	return value, ok
}

func (r *rows) numberBeforeMark(cell []byte) (float64, bool) {
	if value, ok := parsePlain(cell, '.'); ok && bytes.IndexByte(cell, '.') < 0 {
		return value, true
	}
	value, asPoint := parseNumber(cell, '.')
	_, asComma := parseNumber(cell, ',')
	hasComma := bytes.IndexByte(cell, ',') >= 0
	switch {
	case !asPoint && !asComma, !bytes.ContainsAny(cell, ".,"):
		return value, asPoint
	case !asPoint, asComma && hasComma && r.delimiter == ';' && r.undecided == nil:
		r.mark = ','
	case asComma && (hasComma || r.undecided != nil):
		return 0, false
	default:
		r.mark = '.'
	}
	return r.number(cell)
}

// badNumber says what is wrong with a cell that should be a number.
func (r *rows) badNumber(line, column int, cell, expected string) error {
	_, asPoint := parseNumber([]byte(cell), '.')
	_, asComma := parseNumber([]byte(cell), ',')
	marked := bytes.ContainsAny([]byte(cell), ".,")
	switch {
	case asPoint && asComma && marked && r.undecided != nil:
		return r.undecided
	case asPoint && asComma && marked && r.mark == 0:
		return r.fault(line, column, eitherMark([]byte(cell)))
	case asPoint && !asComma && r.mark == ',':
		expected = "a decimal comma as in other cells"
	case asComma && !asPoint && r.mark == '.':
		expected = "a decimal point as in other cells"
	}
	return r.fault(line, column, foundText(cell, expected))
}

func (r *rows) remarkOnMarks() {
	if r.mark == ',' {
		r.remark("decimal commas")
	}
	if r.grouped {
		r.remark(map[byte]string{'.': "1,000", ',': "1.000"}[r.mark] + " read as a thousand")
	}
}
