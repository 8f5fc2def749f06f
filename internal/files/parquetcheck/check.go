// Package parquetcheck tests the sizes that a Parquet file's footer and pages claim, since
// the library that reads it allocates whatever they say.
package parquetcheck

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/dustin/go-humanize"
	"github.com/parquet-go/parquet-go/format"
)

const (
	mostPageBytes   = 256 << 20
	mostFooterBytes = 64 << 20
	mostValueBytes  = 32 << 20
)

// Footer returns a file's footer, once it is safe to open.
func Footer(whole *io.SectionReader) (*format.FileMetaData, error) {
	var end [8]byte
	if _, err := whole.ReadAt(end[:], whole.Size()-8); err != nil || string(end[4:]) != "PAR1" {
		return nil, errors.New("it is cut short")
	}
	length := int64(binary.LittleEndian.Uint32(end[:]))
	if length > min(whole.Size()-12, mostFooterBytes) {
		return nil, fmt.Errorf("its footer claims %d bytes of %d", length, whole.Size())
	}
	var footer format.FileMetaData
	if _, err := readThrift(io.NewSectionReader(whole, whole.Size()-8-length, length), &footer); err != nil {
		return nil, fmt.Errorf("its footer: %w", err)
	}
	for _, element := range footer.Schema {
		if int(element.NumChildren.V) > len(footer.Schema) || element.TypeLength.V > mostValueBytes {
			return nil, errors.New("its schema claims more than it holds")
		}
	}
	return &footer, nil
}

// Pages returns the bytes that a column's pages in one row group unpack to. It stops past most.
func Pages(whole *io.SectionReader, chunk *format.ColumnMetaData, most int64) (unpacked int64, err error) {
	pages := io.NewSectionReader(whole, cmp.Or(chunk.DictionaryPageOffset, chunk.DataPageOffset), chunk.TotalCompressedSize)
	values := chunk.NumValues
	for at := int64(0); at < pages.Size() && values > 0 && unpacked <= most; {
		var page format.PageHeader
		length, err := readThrift(io.NewSectionReader(pages, at, pages.Size()-at), &page)
		if err != nil {
			return 0, fmt.Errorf("a page's header: %w", err)
		}
		packed := int64(page.CompressedPageSize)
		size := int64(page.UncompressedPageSize)
		n := int64(max(page.DataPageHeader.V.NumValues, page.DataPageHeaderV2.V.NumValues))
		at += length + packed
		values -= n
		unpacked += size
		if min(packed, size, n, values) < 0 || at > pages.Size() || int64(page.DictionaryPageHeader.V.NumValues) > 8*size {
			return 0, errors.New("a page claims more than the file holds")
		}
		if max(packed, size) > mostPageBytes {
			return 0, fmt.Errorf("a page claims more than %s, the limit", humanize.IBytes(mostPageBytes))
		}
		if err := checkUnpacks(chunk.Codec, &page, io.NewSectionReader(pages, at-packed, packed)); err != nil {
			return 0, err
		}
	}
	return unpacked, nil
}
