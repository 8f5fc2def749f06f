package input

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/parquet-go/parquet-go"
)

const parquetMagic = "PAR1"

// A parquetReader spells values as text that parses to the same numbers, so that a table has one way in.
type parquetReader struct {
	*source
	groups  []parquet.RowGroup
	rows    parquet.Rows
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
	r.read = s.contained("Parquet", p.read)
	return use(r)
}

// open returns the columns' titles.
func (p *parquetReader) open(whole *io.SectionReader) (titles []string, err error) {
	if err := checkParquetFooter(whole); err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(whole, whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	if err := p.checkSize(file); err != nil {
		return nil, err
	}
	for _, path := range file.Schema().Columns() {
		leaf, _ := file.Schema().Lookup(path...)
		if leaf.MaxRepetitionLevel > 0 {
			path = path[:1]
		}
		p.leaves = append(p.leaves, parquetLeaf{title: strings.Join(path, "."), spell: speller(leaf.Node.Type())})
	}
	p.groups = file.RowGroups()
	if err := p.fetch(); err != nil || len(p.waiting) == 0 {
		return nil, err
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

// checkParquetFooter refuses a footer that claims to be longer than its file, which the library would allocate.
func checkParquetFooter(whole *io.SectionReader) error {
	var end [8]byte
	if _, err := whole.ReadAt(end[:], whole.Size()-8); err != nil || string(end[4:]) != parquetMagic {
		return errors.New("it is cut short")
	}
	if length := int64(binary.LittleEndian.Uint32(end[:])); length > whole.Size()-12 {
		return fmt.Errorf("its footer claims %d bytes of %d", length, whole.Size())
	}
	return nil
}

func (p *parquetReader) checkSize(file *parquet.File) error {
	var values, bytes float64
	for _, group := range file.Metadata().RowGroups {
		for _, column := range group.Columns {
			values += float64(max(0, column.MetaData.NumValues))
			bytes += float64(max(0, column.MetaData.TotalUncompressedSize))
		}
	}
	if values > packedRoom/8 || bytes > mostUnpackedBytes {
		return p.fault(0, 0, fmt.Sprintf("it holds more than %s or %s, the limit for a Parquet file",
			count(packedRoom/8, "value"), humanize.IBytes(mostUnpackedBytes)))
	}
	return nil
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
			p.rows = p.groups[0].Rows()
		}
		n, err := p.rows.ReadRows(p.batch)
		if p.waiting = p.batch[:n]; err != nil && err != io.EOF {
			return err
		}
		if n == 0 {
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
		for ; n < len(values) && values[n].Column() == column; n++ {
			from := len(p.text)
			if values[n].IsNull() {
				p.text = append(p.text, "null"...) // so that a row of nulls is not an empty row
			} else {
				p.text = leaf.spell(p.text, values[n])
			}
			to.cells = append(to.cells, trim(p.text[from:]))
		}
		if values = values[n:]; n != leaf.width {
			return false, p.fault(p.number, 0, fmt.Sprintf("found %s in the list %.40q, expected %d as in the first row", count(n, "value"), leaf.title, leaf.width))
		}
	}
	return true, nil
}
