// Package parquet reads the rows of a Parquet file.
package parquet

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
	"github.com/dualfit/dualfit/internal/files/parquetcheck"
)

const (
	parquetMagic      = "PAR1"
	mostParquetValues = source.MostPackedBytes / 8
)

// open returns the columns' titles.
func (p *reader) open(whole *io.SectionReader) (titles []string, err error) {
	if err := checkParquet(p.Source, whole); err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(whole, whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	_, p.isGeo = file.Lookup("geo")
	p.addLeaves(file.Root())
	p.findHalfFloats(file.Metadata())
	p.groups = file.RowGroups()
	p.height = file.NumRows()
	p.MeterRows(0, p.height)
	if err := p.fetch(); err != nil || len(p.waiting) == 0 {
		return nil, err
	}
	if len(p.waiting[0]) > source.MostColumns {
		return nil, p.Fault(1, 0, "found more than "+message.Count(source.MostColumns, "column")+", the limit")
	}
	for _, value := range p.waiting[0] {
		p.leaves[value.Column()].width++
	}
	for _, leaf := range p.leaves {
		for at := range leaf.width {
			titles = append(titles, parse.Name([]byte(leaf.title)))
			if leaf.width > 1 {
				titles[len(titles)-1] += fmt.Sprintf("[%d]", at)
			}
		}
	}
	return titles, nil
}

// addLeaves adds the columns of values below a node, in the file's order.
func (p *reader) addLeaves(node *parquet.Column) {
	if !node.Leaf() {
		for _, child := range node.Columns() {
			p.addLeaves(child)
		}
		return
	}
	path := node.Path()
	if node.MaxRepetitionLevel() > 0 {
		path = path[:1]
	}
	leaf := leafColumn{title: strings.Join(path, "."), spell: speller(node.Type())}
	if isGeometry(node.Type(), p.isGeo) && p.Revise() {
		leaf.spell = spellHex
	}
	p.leaves = append(p.leaves, leaf)
}

// findHalfFloats reads the footer's own schema, since the library takes FLOAT16 for plain bytes.
func (p *reader) findHalfFloats(footer *format.FileMetaData) {
	leaf := 0
	for _, element := range footer.Schema[1:] {
		if !element.Type.Valid || element.NumChildren.V > 0 {
			continue
		}
		if _, isHalf := element.LogicalType.Value.(*format.Float16Type); isHalf && p.Revise() {
			p.leaves[leaf].spell = spellHalfFloat
		}
		leaf++
	}
}

func (p *reader) closeGroup() {
	if p.rows != nil {
		_ = p.Contain("Parquet", p.rows.Close) // it was only read
		p.rows = nil
	}
}

// fetch leaves no rows waiting only at the end of the file.
func (p *reader) fetch() error {
	for len(p.waiting) == 0 && len(p.groups) > 0 {
		if p.rows == nil {
			p.rows = p.groups[0].Rows()
			p.inGroup = 0
		}
		n, err := p.rows.ReadRows(p.batch)
		p.waiting = p.batch[:n]
		if err != nil && err != io.EOF {
			return err
		}
		p.inGroup += int64(n)
		if n == 0 {
			if want := p.groups[0].NumRows(); p.inGroup != want {
				return fmt.Errorf("a group has %d of its %d rows", p.inGroup, want)
			}
			p.closeGroup()
			p.groups = p.groups[1:]
		}
	}
	return nil
}

func (p *reader) read(to *cells.Row) (bool, error) {
	if err := p.fetch(); err != nil || len(p.waiting) == 0 {
		return false, err
	}
	values := p.waiting[0]
	p.waiting = p.waiting[1:]
	p.number++
	p.text = p.text[:0]
	p.MeterRows(int64(p.number), p.height)
	*to = cells.Row{Cells: to.Cells[:0], Stored: to.Stored[:0], Line: p.number}
	for column, leaf := range p.leaves {
		n := 0
		for n < len(values) && values[n].Column() == column {
			n++
		}
		if n != leaf.width && n > 0 && isFloat(values[0]) {
			p.NoteUnread(p.number, len(to.Cells), fmt.Sprintf("found a list of %d, expected %d as in the first row; give all lists one length", n, leaf.width))
		}
		for at := range leaf.width {
			if n == leaf.width && p.store(to, values[at]) {
				continue
			}
			from := len(p.text)
			switch {
			case n != leaf.width: // a fault only if the column is used
				p.text = fmt.Appendf(p.text, "a list of %d, not %d", n, leaf.width)
			case values[at].IsNull():
				p.text = append(p.text, "null"...) // so that a row of nulls is not an empty row
			default:
				p.text = leaf.spell(p.text, values[at])
			}
			to.Cells = append(to.Cells, parse.Trim(p.text[from:]))
			to.Stored = append(to.Stored, math.NaN())
		}
		values = values[n:]
	}
	return true, nil
}

// store adds a finite float to a row as it is, if its text is not needed. Spelling and parsing
// would take most of the time for embeddings.
func (p *reader) store(to *cells.Row, value parquet.Value) bool {
	if column := len(to.Cells); column >= len(p.NeedsNoText) || !p.NeedsNoText[column] || !isFloat(value) {
		return false
	}
	number := value.Double()
	if value.Kind() == parquet.Float {
		number = float64(value.Float())
	}
	if !(math.Abs(number) <= math.MaxFloat64) {
		return false
	}
	to.Cells, to.Stored = append(to.Cells, zero), append(to.Stored, number)
	return true
}

var zero = []byte("0")

// checkParquet refuses a file that claims more than it holds, or than the limits allow.
func checkParquet(s *source.Source, whole *io.SectionReader) error {
	footer, err := parquetcheck.Footer(whole)
	if err != nil {
		return err
	}
	var rows, values, unpacked int64
	for _, group := range footer.RowGroups {
		rows += group.NumRows
		for _, column := range group.Columns {
			values += min(max(column.MetaData.NumValues, 0), mostParquetValues+1)
			if values > mostParquetValues {
				return s.Fault(0, 0, "it holds more than "+message.Count(mostParquetValues, "value")+", the limit for a Parquet file")
			}
			size, err := parquetcheck.Pages(whole, &column.MetaData, source.MostUnpackedBytes-unpacked)
			if err != nil {
				return err
			}
			unpacked += size
			if unpacked > source.MostUnpackedBytes {
				return s.Fault(0, 0, fmt.Sprintf("it unpacks to more than %s, the limit", humanize.IBytes(source.MostUnpackedBytes)))
			}
		}
	}
	if rows < footer.NumRows {
		return fmt.Errorf("it has %d of its %d rows", rows, footer.NumRows)
	}
	return nil
}

// Recognize reports whether a file starts as Parquet does.
func Recognize(s *source.Source) bool { return s.StartsWith(parquetMagic) }

// Open opens the rows of a Parquet file for the time of one call.
func Open(s *source.Source, _ dataset.Form, use func(*cells.Reader) error) error {
	whole, err := s.RandomAccess()
	if err != nil {
		return err
	}
	s.Memory.Packed = true
	r := &cells.Reader{Source: s, Typed: true}
	p := &reader{Reader: r, batch: make([]parquet.Row, 16)}
	defer p.closeGroup()
	if err := s.Contain("Parquet", func() (err error) {
		r.Titles, err = p.open(whole)
		return err
	}); err != nil {
		return err
	}
	r.MostNumbers = func(columns int) int64 { return min(max(p.height, 0), mostParquetValues) * int64(columns) }
	r.NextRow = cells.Contained(s, "Parquet", p.read)
	return use(r)
}

// A reader spells values as text that parses to the same numbers, so that a table has one way in.
type reader struct {
	*cells.Reader
	groups  []parquet.RowGroup
	rows    parquet.Rows
	height  int64 // as the footer claims
	inGroup int64 // the rows read from it
	batch   []parquet.Row
	waiting []parquet.Row
	leaves  []leafColumn
	number  int
	isGeo   bool // the file is GeoParquet
	text    []byte
}

// A leafColumn is a column. One that holds lists becomes as many columns as its first list has values.
type leafColumn struct {
	title string
	width int
	spell func(to []byte, value parquet.Value) []byte
}
