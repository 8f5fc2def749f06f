package parquetcheck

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
	for _, codec := range []compress.Codec{&parquet.Snappy, &parquet.Gzip, &parquet.Brotli, &parquet.Zstd, &parquet.Lz4Raw} {
		check := func(packed []byte, claim int32) error {
			body := io.NewSectionReader(bytes.NewReader(packed), 0, int64(len(packed)))
			return checkUnpacks(codec.CompressionCodec(), &format.PageHeader{UncompressedPageSize: claim}, body)
		}
		packed, err := codec.Encode(nil, make([]byte, size))
		if err != nil {
			t.Fatal(err)
		}
		if check(packed, size) != nil || check(packed, size-1) == nil || check(bytes.Repeat([]byte{0xff}, 40), size) == nil {
			t.Errorf("%v: want only the true claim accepted", codec)
		}
	}
}
