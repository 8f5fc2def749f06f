package input

import (
	"fmt"
	"io"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/parquet-go/parquet-go"

	"github.com/dualfit/dualfit/internal/files/parquetcheck"
)

const (
	parquetMagic      = "PAR1"
	mostParquetValues = packedRoom / 8
)

// A parquetReader spells values as text that parses to the same numbers, so that a table has one way in.
type parquetReader struct {
	*source
	groups  []parquet.RowGroup
	rows    parquet.Rows
	height  int64 // as the footer claims
	inGroup int64 // the rows read from it
	batch   []parquet.Row
	waiting []parquet.Row
	leaves  []parquetLeaf
	number  int
	text    []byte
}

// A parquetLeaf is a column. One that holds lists becomes as many columns as its first list has values.
type parquetLeaf struct {
	title string
	width int
	spell func(to []byte, value parquet.Value) []byte
}

func withParquet(s *source, use func(*rows) error) error {
	whole, err := s.whole()
	if err != nil {
		return err
	}
	s.room.packed = true
	p, r := &parquetReader{source: s, batch: make([]parquet.Row, 16)}, &rows{source: s, typed: true}
	defer p.closeGroup()
	if err := s.contain("Parquet", func() (err error) {
		r.titles, err = p.open(whole)
		return err
	}); err != nil {
		return err
	}
	r.mostNumbers = func(columns int) int64 { return min(max(p.height, 0), mostParquetValues) * int64(columns) }
	r.read = s.contained("Parquet", p.read)
	return use(r)
}

// open returns the columns' titles.
func (p *parquetReader) open(whole *io.SectionReader) (titles []string, err error) {
	if err := checkParquet(p.source, whole); err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(whole, whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	for _, path := range file.Schema().Columns() {
		leaf, _ := file.Schema().Lookup(path...)
		if leaf.MaxRepetitionLevel > 0 {
			path = path[:1]
		}
		p.leaves = append(p.leaves, parquetLeaf{title: strings.Join(path, "."), spell: speller(leaf.Node.Type())})
	}
	p.groups, p.height = file.RowGroups(), file.NumRows()
	if err := p.fetch(); err != nil || len(p.waiting) == 0 {
		return nil, err
	}
	if len(p.waiting[0]) > mostColumns {
		return nil, p.fault(1, 0, "found more than "+count(mostColumns, "column")+", the limit")
	}
	for _, value := range p.waiting[0] {
		p.leaves[value.Column()].width++
	}
	for _, leaf := range p.leaves {
		for at := range leaf.width {
			if titles = append(titles, nameOf([]byte(leaf.title))); leaf.width > 1 {
				titles[len(titles)-1] += fmt.Sprintf("[%d]", at)
			}
		}
	}
	return titles, nil
}

func (p *parquetReader) closeGroup() {
	if p.rows != nil {
		_ = p.contain("Parquet", p.rows.Close) // it was only read
		p.rows = nil
	}
}

// fetch leaves no rows waiting only at the end of the file.
func (p *parquetReader) fetch() error {
	for len(p.waiting) == 0 && len(p.groups) > 0 {
		if p.rows == nil {
			p.rows, p.inGroup = p.groups[0].Rows(), 0
		}
		n, err := p.rows.ReadRows(p.batch)
		if p.waiting = p.batch[:n]; err != nil && err != io.EOF {
			return err
		}
		if p.inGroup += int64(n); n == 0 {
			if want := p.groups[0].NumRows(); p.inGroup != want {
				return fmt.Errorf("a group has %d of its %d rows", p.inGroup, want)
			}
			p.closeGroup()
			p.groups = p.groups[1:]
		}
	}
	return nil
}

func (p *parquetReader) read(to *row) (bool, error) {
	if err := p.fetch(); err != nil || len(p.waiting) == 0 {
		return false, err
	}
	values := p.waiting[0]
	p.waiting, p.number, p.text = p.waiting[1:], p.number+1, p.text[:0]
	*to = row{cells: to.cells[:0], line: p.number}
	for column, leaf := range p.leaves {
		n := 0
		for n < len(values) && values[n].Column() == column {
			n++
		}
		for at := range leaf.width {
			from := len(p.text)
			switch {
			case n != leaf.width: // a fault only if the column is used
				p.text = fmt.Appendf(p.text, "a list of %d, not %d", n, leaf.width)
			case values[at].IsNull():
				p.text = append(p.text, "null"...) // so that a row of nulls is not an empty row
			default:
				p.text = leaf.spell(p.text, values[at])
			}
			to.cells = append(to.cells, trim(p.text[from:]))
		}
		values = values[n:]
	}
	return true, nil
}

// checkParquet refuses a file that claims more than it holds, or than the limits allow.
func checkParquet(s *source, whole *io.SectionReader) error {
	footer, err := parquetcheck.Footer(whole)
	if err != nil {
		return err
	}
	var values, unpacked int64
	for _, group := range footer.RowGroups {
		for _, column := range group.Columns {
			if values += min(max(column.MetaData.NumValues, 0), mostParquetValues+1); values > mostParquetValues {
				return s.fault(0, 0, "it holds more than "+count(mostParquetValues, "value")+", the limit for a Parquet file")
			}
			size, err := parquetcheck.Pages(whole, &column.MetaData, mostUnpackedBytes-unpacked)
			if err != nil {
				return err
			}
			if unpacked += size; unpacked > mostUnpackedBytes {
				return s.fault(0, 0, fmt.Sprintf("it unpacks to more than %s, the limit", humanize.IBytes(mostUnpackedBytes)))
			}
		}
	}
	return nil
}
