package input

import (
	"bytes"
	"io"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/format"
)

func TestParquetPagesMustUnpackAsTheyClaim(t *testing.T) {
	const size = 1 << 16
	type point struct{ X, Y *float64 }
	for _, codec := range []compress.Codec{&parquet.Snappy, &parquet.Gzip, &parquet.Brotli, &parquet.Zstd, &parquet.Lz4Raw} {
		check := func(packed []byte, claim int32) error {
			body := io.NewSectionReader(bytes.NewReader(packed), 0, int64(len(packed)))
			return checkUnpacks(codec.CompressionCodec(), &format.PageHeader{UncompressedPageSize: claim}, body)
		}
		packed := must(codec.Encode(nil, make([]byte, size)))
		if check(packed, size) != nil || check(packed, size-1) == nil || check(bytes.Repeat([]byte{0xff}, 40), size) == nil {
			t.Errorf("%v: want only the true claim accepted", codec)
		}
		for version := 1; version <= 2; version++ {
			var file bytes.Buffer
			must(0, parquet.Write(&file, []point{{new(1.0), new(2.0)}, {new(3.0), new(5.0)}}, parquet.Compression(codec), parquet.DataPageVersion(version)))
			if data, err := Read("-", &file, Spec{}); err != nil || data.Clients.Len() != 2 {
				t.Errorf("%v, pages of version %d: %v", codec, version, err)
			}
		}
	}
}
