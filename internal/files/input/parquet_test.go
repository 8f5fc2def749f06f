package input

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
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

// Past the rows that the guesses look at, floats are taken without their text.
func TestLongParquetFilesKeepEveryNumberAndFault(t *testing.T) {
	type record struct {
		Text   string    `parquet:"text"`
		Score  float64   `parquet:"score"`
		Vector []float32 `parquet:"vector,list"`
	}
	var records []record
	var want []float64
	for row := range 500 {
		x := float32(math.Sin(float64(row)))
		records = append(records, record{fmt.Sprint("row ", row), math.Cos(float64(row)), []float32{x, x / 3}})
		want = append(want, records[row].Score, float64(x), float64(x/3))
	}
	meter := new(Meter)
	path := filepath.Join(t.TempDir(), "long.parquet")
	must(0, os.WriteFile(path, []byte(parquetOf(records...)), 0o600))
	data := must(Read(path, nil, Spec{Meter: meter}))
	if read, size := meter.Bytes(); !slices.Equal(data.Clients.Flat, want) || data.ClientNames[499] != "row 499" || read != size {
		t.Errorf("got %v, after %d of %d bytes", data.Clients.Flat, read, size)
	}
	spoiled := func(vector ...float32) string {
		other := slices.Clone(records)
		other[400].Vector = vector
		return parquetOf(other...)
	}
	checkRefusals(t, []refusal{
		{spoiled(1, float32(math.NaN())), Spec{}, `line 401, column 4: found "NaN"`},
		{spoiled(float32(math.Inf(1)), 1), Spec{}, `line 401, column 3: found "+Inf"`},
		{spoiled(1), Spec{}, `line 401, column 3: found "a list of 1, not 2"`},
	})
}
