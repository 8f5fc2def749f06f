package input

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/dustin/go-humanize"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const (
	mostParquetValues = packedRoom / 8
	mostPageBytes     = 256 << 20
	mostFooterBytes   = 64 << 20
)

// checkParquet tests the sizes that the footer and the pages claim, since the library allocates whatever they say.
func checkParquet(s *source, whole *io.SectionReader) error {
	var end [8]byte
	if _, err := whole.ReadAt(end[:], whole.Size()-8); err != nil || string(end[4:]) != parquetMagic {
		return errors.New("it is cut short")
	}
	length := int64(binary.LittleEndian.Uint32(end[:]))
	if length > min(whole.Size()-12, mostFooterBytes) {
		return fmt.Errorf("its footer claims %d bytes of %d", length, whole.Size())
	}
	var footer format.FileMetaData
	if _, err := readThrift(io.NewSectionReader(whole, whole.Size()-8-length, length), &footer); err != nil {
		return fmt.Errorf("its footer: %w", err)
	}
	for _, element := range footer.Schema {
		if int(element.NumChildren.V) > len(footer.Schema) || element.TypeLength.V > mostLineBytes {
			return errors.New("its schema claims more than it holds")
		}
	}
	var values, unpacked int64
	for _, group := range footer.RowGroups {
		for _, column := range group.Columns {
			chunk := column.MetaData
			if values += min(max(chunk.NumValues, 0), mostParquetValues+1); values > mostParquetValues {
				return s.fault(0, 0, "it holds more than "+count(mostParquetValues, "value")+", the limit for a Parquet file")
			}
			pages := io.NewSectionReader(whole, cmp.Or(chunk.DictionaryPageOffset, chunk.DataPageOffset), chunk.TotalCompressedSize)
			size, err := checkPages(pages, chunk.Codec, chunk.NumValues, mostUnpackedBytes-unpacked)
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

// checkPages returns the bytes that a column's pages unpack to. It stops counting past most.
func checkPages(pages *io.SectionReader, codec format.CompressionCodec, values, most int64) (unpacked int64, err error) {
	for at := int64(0); at < pages.Size() && values > 0 && unpacked <= most; {
		var page format.PageHeader
		length, err := readThrift(io.NewSectionReader(pages, at, pages.Size()-at), &page)
		if err != nil {
			return 0, fmt.Errorf("a page's header: %w", err)
		}
		packed, size := int64(page.CompressedPageSize), int64(page.UncompressedPageSize)
		n := int64(max(page.DataPageHeader.V.NumValues, page.DataPageHeaderV2.V.NumValues))
		at, values, unpacked = at+length+packed, values-n, unpacked+size
		if min(packed, size, n, values) < 0 || at > pages.Size() || int64(page.DictionaryPageHeader.V.NumValues) > 8*size {
			return 0, errors.New("a page claims more than the file holds")
		}
		if max(packed, size) > mostPageBytes {
			return 0, fmt.Errorf("a page claims more than %s, the limit", humanize.IBytes(mostPageBytes))
		}
		if err := checkUnpacks(codec, &page, io.NewSectionReader(pages, at-packed, packed)); err != nil {
			return 0, err
		}
	}
	return unpacked, nil
}

// readThrift decodes a structure once a walk has shown that all it claims is there. It returns its length.
func readThrift[T format.FileMetaData | format.PageHeader](from *io.SectionReader, to *T) (int64, error) {
	protocol := &thrift.CompactProtocol{}
	var seen bytes.Buffer
	buffered := bufio.NewReaderSize(io.TeeReader(io.LimitReader(from, mostFooterBytes), &seen), 256)
	if err := walkThrift(protocol.NewReader(buffered), thrift.STRUCT, 0); err != nil {
		return 0, err
	}
	length := seen.Len() - buffered.Buffered()
	return int64(length), thrift.Unmarshal(protocol, seen.Bytes()[:length], to)
}

func walkThrift(r thrift.Reader, kind thrift.Type, depth int) (err error) {
	const mostDepth = 32
	switch {
	case depth > mostDepth:
		return errors.New("it nests too deeply")
	case kind == thrift.STRUCT:
		for {
			field, err := r.ReadField()
			if err == nil && field.Type != thrift.STOP && field.Type != thrift.TRUE && field.Type != thrift.FALSE {
				err = walkThrift(r, field.Type, depth+1)
			}
			if err != nil || field.Type == thrift.STOP {
				return err
			}
		}
	case kind == thrift.LIST:
		list, err := r.ReadList()
		for at := int32(0); at < list.Size && err == nil; at++ {
			err = walkThrift(r, list.Type, depth+1)
		}
		return err
	case kind == thrift.BINARY:
		length, err := r.ReadLength()
		if err == nil {
			_, err = io.CopyN(io.Discard, r.Reader(), int64(length))
		}
		return err
	case kind == thrift.TRUE || kind == thrift.FALSE || kind == thrift.I8:
		_, err = r.ReadInt8()
	case kind == thrift.I16 || kind == thrift.I32 || kind == thrift.I64:
		_, err = r.ReadInt64()
	case kind == thrift.DOUBLE:
		_, err = r.ReadFloat64()
	default:
		err = fmt.Errorf("found a value of the type %v", kind)
	}
	return err
}
