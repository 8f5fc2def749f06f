package shard

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/dualfit/dualfit/internal/files/parquetcheck"
)

// readParquet needs to seek, so a remote shard is first copied to the worker's disk.
func (r *reader) readParquet(source, stream io.Reader) error {
	file, local := source.(*os.File)
	if !local {
		var err error
		if file, err = os.CreateTemp("", "dualfit-shard-"); err != nil {
			return err
		}
		defer os.Remove(file.Name())
		defer file.Close()
		if _, err := io.Copy(file, stream); err != nil {
			return err
		}
	}
	info, err := file.Stat()
	if err != nil {
		return err
	}
	var table *parquet.File
	whole := io.NewSectionReader(file, 0, info.Size())
	if err := r.decode(func() (err error) {
		if _, err := parquetcheck.Footer(whole); err != nil {
			return err
		}
		table, err = parquet.OpenFile(whole, whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
		return err
	}); err != nil {
		return err
	}
	return r.readTable(whole, table)
}

// decode blames the file for whatever goes wrong in the library, which may panic on damage.
func (r *reader) decode(call func() error) (err error) {
	const damaged = "found a damaged Parquet file: "
	defer func() {
		if cause := recover(); cause != nil {
			err = r.fault(damaged + fmt.Sprint(cause))
		}
	}()
	err = call()
	if _, ofDisk := errors.AsType[*fs.PathError](err); err != nil && !ofDisk {
		return r.fault(damaged + err.Error())
	}
	return err
}

// A column gives the values of one coordinate.
type column struct {
	index  int
	number func(parquet.Value) float64

	chunk  parquet.ColumnChunkValueReader
	batch  [256]parquet.Value
	unread []parquet.Value
}

func (r *reader) readTable(whole *io.SectionReader, table *parquet.File) error {
	paths := table.Schema().Columns()
	var titles []string
	for _, path := range paths {
		titles = append(titles, strings.Join(path, "."))
	}
	chosen, err := r.choose(titles)
	if err != nil {
		return r.fault(err.Error())
	}
	columns := make([]column, len(chosen))
	for d, at := range chosen {
		leaf, found := table.Schema().Lookup(paths[at]...)
		if found && leaf.MaxRepetitionLevel == 0 {
			columns[d].index, columns[d].number = at, converter(leaf.Node.Type())
		}
		if columns[d].number == nil {
			return r.fault(fmt.Sprintf("column %s: expected one float or integer a row (--columns chooses the coordinates)", titles[at]))
		}
	}
	var done int64
	for at, group := range table.RowGroups() {
		if err := r.decode(func() error { return checkPages(whole, table.Metadata().RowGroups[at], chosen) }); err != nil {
			return err
		}
		if err := r.readGroup(group, columns, done); err != nil {
			return err
		}
		done += group.NumRows()
	}
	return nil
}

// checkPages reads only the chosen columns, as a shard may have many others.
func checkPages(whole *io.SectionReader, group format.RowGroup, chosen []int) error {
	for _, at := range chosen {
		chunk := &group.Columns[at].MetaData
		if chunk.NumValues != group.NumRows {
			return fmt.Errorf("a column has %d values for %d rows", chunk.NumValues, group.NumRows)
		}
		if _, err := parquetcheck.Pages(whole, chunk, math.MaxInt64); err != nil {
			return err
		}
	}
	return nil
}

// converter returns nil unless the values are plain numbers: the stored integer of a date or a decimal is not.
func converter(kind parquet.Type) func(parquet.Value) float64 {
	signed := true
	if logical := kind.LogicalType(); logical != nil && logical.Value != nil {
		integer, ok := logical.Value.(*format.IntType)
		if !ok {
			return nil
		}
		signed = integer.IsSigned
	}
	switch physical := kind.Kind(); {
	case physical == parquet.Double:
		return parquet.Value.Double
	case physical == parquet.Float:
		return func(v parquet.Value) float64 { return float64(v.Float()) }
	case physical == parquet.Int32 && signed:
		return func(v parquet.Value) float64 { return float64(v.Int32()) }
	case physical == parquet.Int32:
		return func(v parquet.Value) float64 { return float64(v.Uint32()) }
	case physical == parquet.Int64 && signed:
		return func(v parquet.Value) float64 { return float64(v.Int64()) }
	case physical == parquet.Int64:
		return func(v parquet.Value) float64 { return float64(v.Uint64()) }
	}
	return nil
}

func (r *reader) readGroup(group parquet.RowGroup, columns []column, done int64) error {
	for d := range columns {
		c := &columns[d]
		c.chunk = parquet.NewColumnChunkValueReader(group.ColumnChunks()[c.index])
		c.unread = nil
		defer c.chunk.Close()
	}
	point := make([]float64, len(columns))
	for row := done + 1; row <= done+group.NumRows(); row++ {
		for d := range columns {
			c := &columns[d]
			if len(c.unread) == 0 {
				if err := r.decode(c.fill); err != nil {
					return err
				}
			}
			value := c.unread[0]
			point[d] = c.number(value)
			c.unread = c.unread[1:]
			if value.IsNull() {
				return r.fault(fmt.Sprintf("row %d, column %s: found null, %s", row, r.Titles[d], expected))
			} else if !inRange(point[d]) {
				return r.fault(fmt.Sprintf("row %d, column %s: found %v, %s", row, r.Titles[d], point[d], expected))
			}
		}
		if err := r.visit(point); err != nil {
			return err
		}
	}
	return nil
}

func (c *column) fill() error {
	count, err := c.chunk.ReadValues(c.batch[:])
	c.unread = c.batch[:count]
	if count > 0 && (err == nil || err == io.EOF) {
		return nil
	} else if err == nil || err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}
