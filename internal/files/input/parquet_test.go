package input

import (
	"bytes"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
)

func TestParquetInEveryCodecAndPageVersion(t *testing.T) {
	type point struct{ X, Y *float64 }
	for _, codec := range []compress.Codec{&parquet.Snappy, &parquet.Gzip, &parquet.Brotli, &parquet.Zstd, &parquet.Lz4Raw} {
		for version := 1; version <= 2; version++ {
			var file bytes.Buffer
			must(0, parquet.Write(&file, []point{{new(1.0), new(2.0)}, {new(3.0), new(5.0)}}, parquet.Compression(codec), parquet.DataPageVersion(version)))
			if data, err := Read("-", &file, Spec{}); err != nil || data.Clients.Len() != 2 {
				t.Errorf("%v, pages of version %d: %v", codec, version, err)
			}
		}
	}
}
