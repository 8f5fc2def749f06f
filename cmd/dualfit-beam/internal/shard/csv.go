package shard

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

func (r *reader) readGzip(stream io.Reader) error {
	text, err := gzip.NewReader(stream)
	if err == nil {
		err = r.readCSV(text)
	}
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if corrupt || err == gzip.ErrHeader || err == gzip.ErrChecksum || err == io.ErrUnexpectedEOF {
		return r.fault(fmt.Sprintf("found a damaged gzip file: %v", err))
	}
	return err
}

// newTable decodes by the byte-order mark, and takes the delimiter from the first line.
func newTable(stream io.Reader) (*csv.Reader, error) {
	text := bufio.NewReaderSize(transform.NewReader(stream, unicode.BOMOverride(transform.Nop)), 1<<16)
	start, err := text.Peek(text.Size())
	if err != nil && err != io.EOF {
		return nil, err
	}
	line, _, _ := strings.Cut(strings.TrimLeft(string(start), "\r\n"), "\n")
	table := csv.NewReader(text)
	table.ReuseRecord = true
	table.FieldsPerRecord = -1
	for at, part := range strings.Split(line, `"`) {
		for _, delimiter := range ";\t" {
			if quoted := at%2 == 1; !quoted && strings.ContainsRune(part, delimiter) {
				table.Comma = delimiter
			}
		}
	}
	return table, nil
}

// mostRowBytes stops a quote that never closes from taking the whole shard into memory.
const mostRowBytes = 8 << 20

var errLongRow = fmt.Errorf("found a row of more than %d MiB, the limit", mostRowBytes>>20)

// A meter fails once it has given more than a row may have, plus an allowance for reading ahead.
type meter struct {
	io.Reader
	given int
}

func (m *meter) spent() bool { return m.given > mostRowBytes+1<<17 }

func (m *meter) Read(to []byte) (n int, err error) {
	if m.spent() {
		return 0, errLongRow
	}
	n, err = m.Reader.Read(to)
	m.given += n
	return n, err
}

func (r *reader) readCSV(stream io.Reader) error {
	metered := &meter{Reader: stream}
	table, err := newTable(metered)
	if err != nil {
		return err
	}
	var rows *textRows
	for line := 0; ; metered.given = 0 {
		row, err := table.Read()
		if metered.spent() {
			return r.fault(fmt.Sprintf("after line %d: %v", line, errLongRow))
		} else if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			return r.fault(fmt.Sprintf("line %d: %v", bad.StartLine, bad.Err))
		} else if err == io.EOF {
			return rows.end()
		} else if err != nil {
			return err
		} else if len(row) == 1 && row[0] != "" && strings.TrimSpace(row[0]) == "" { // only spaces; a quoted "" is a missing value
			continue
		}
		line, _ = table.FieldPos(0)
		if rows == nil {
			var header bool
			if rows, header, err = r.begin(row); err != nil {
				return r.fault(fmt.Sprintf("line %d: %v", line, err))
			} else if header {
				continue
			}
		}
		if err := rows.take(row, line); err != nil {
			return err
		}
	}
}

// textRows turns rows of text into points.
type textRows struct {
	*reader
	width   int
	columns []int
	point   []float64
	// The first cell and the line of the last row.
	label string
	line  int
}

// begin finds the columns from the first row, and reports whether that row is a header.
func (r *reader) begin(first []string) (rows *textRows, header bool, err error) {
	var titles, positions []string
	for at, cell := range first {
		titles = append(titles, strings.TrimSpace(cell))
		positions = append(positions, strconv.Itoa(at+1))
	}
	if slices.ContainsFunc(titles, func(title string) bool { return strings.ContainsAny(title, "\r\x00") }) {
		return nil, false, errors.New("found a carriage return or NUL within a line, expected UTF-8 lines that end in LF or CRLF")
	}
	header = r.Header == "yes"
	if !header && r.Header != "no" {
		if header, err = r.looksLikeHeader(titles); err != nil {
			return nil, false, err
		}
	}
	if !header {
		titles = positions
	}
	columns, err := r.choose(titles)
	return &textRows{reader: r, width: len(first), columns: columns, point: make([]float64, len(columns))}, header, err
}

// looksLikeHeader reports whether --columns names a cell of the first row, or else no
// chosen cell is a number. A row with some numbers is a point, so a bad one is not skipped.
func (r *reader) looksLikeHeader(cells []string) (bool, error) {
	chosen := cells
	if len(r.Columns) > 0 {
		chosen = nil
	}
	for _, name := range r.Columns {
		position, err := strconv.Atoi(name)
		if err != nil {
			return true, nil
		} else if position >= 1 && position <= len(cells) {
			chosen = append(chosen, cells[position-1])
		}
	}
	if counts(cells) {
		return false, errors.New("this row may be titles or a point; say which with --header yes or --header no")
	}
	return !slices.ContainsFunc(chosen, isNumber) && strings.Join(chosen, "") != "", nil
}

// counts reports whether cells are 0, 1, 2 and so on, the titles that pandas gives an array.
func counts(cells []string) bool {
	for at, cell := range cells {
		if cell != strconv.Itoa(at) {
			return false
		}
	}
	return len(cells) > 1
}

func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(cell, 64)
	return !errors.Is(err, strconv.ErrSyntax)
}

func (t *textRows) take(row []string, line int) error {
	if len(row) != t.width {
		return t.fault(fmt.Sprintf("line %d: found %d cells, expected %d as in the first row", line, len(row), t.width))
	}
	for d, at := range t.columns {
		x, err := strconv.ParseFloat(strings.TrimSpace(row[at]), 64)
		if err != nil || !inRange(x) {
			return t.fault(fmt.Sprintf("line %d, column %s: found %.40q, %s (--columns chooses the coordinates)", line, t.Titles[d], row[at], expected))
		}
		t.point[d] = x
	}
	t.label = row[0]
	t.line = line
	return t.visit(t.point)
}

// end refuses a last row of totals, which would pass for a distant point.
func (t *textRows) end() error {
	if t != nil && len(t.Columns) == 0 && slices.Contains([]string{"total", "totals", "grand total", "sum"}, strings.ToLower(strings.TrimSpace(t.label))) {
		return t.fault(fmt.Sprintf("line %d: found a row called %q; remove it, or give --columns to take it as a point", t.line, t.label))
	}
	return nil
}
