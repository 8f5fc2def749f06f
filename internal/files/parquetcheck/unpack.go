package parquetcheck

import (
	"bytes"
	"errors"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

// checkUnpacks tests that a page unpacks to no more than it claims. The library would
// grow its buffer without end, for LZ4 even on a page that is merely damaged.
func checkUnpacks(codec format.CompressionCodec, page *format.PageHeader, body *io.SectionReader) error {
	size := int64(page.UncompressedPageSize)
	version2 := &page.DataPageHeaderV2.V
	if codec == format.Uncompressed || version2.IsCompressed.Valid && !version2.IsCompressed.V {
		return nil
	}
	levels := int64(version2.DefinitionLevelsByteLength) + int64(version2.RepetitionLevelsByteLength) // never packed
	if levels < 0 || levels > min(size, body.Size()) {
		return errors.New("a page claims more than the file holds")
	}
	packed := make([]byte, body.Size()-levels)
	if _, err := body.ReadAt(packed, levels); len(packed) == 0 || err != nil {
		return nil // the library reports an empty or unreadable page itself
	}
	if found, err := unpackedSize(codec, packed, size); err != nil || found > size {
		return errors.New("a page does not unpack to the size that it claims")
	}
	return nil
}

// unpackedSize stops counting past most.
func unpackedSize(codec format.CompressionCodec, packed []byte, most int64) (int64, error) {
	var stream io.Reader = bytes.NewReader(packed)
	var err error
	switch codec {
	case format.Snappy:
		size, err := s2.DecodedLen(packed)
		return int64(size), err
	case format.Lz4Raw:
		size, err := lz4.UncompressBlock(packed, make([]byte, most))
		return int64(size), err
	case format.Gzip:
		stream, err = gzip.NewReader(stream)
	case format.Brotli:
		stream = brotli.NewReader(stream)
	case format.Zstd:
		var decoder *zstd.Decoder
		decoder, err = zstd.NewReader(stream, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(mostPageBytes))
		if err == nil {
			defer decoder.Close()
		}
		stream = decoder
	default: // the library refuses it
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	return io.Copy(io.Discard, io.LimitReader(stream, most+1))
}
