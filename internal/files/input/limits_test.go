package input

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"
)

func TestLimitsAreNamed(t *testing.T) {
	claiming := func(part string, size uint64) string {
		var book bytes.Buffer
		archive := zip.NewWriter(&book)
		must(archive.CreateRaw(&zip.FileHeader{Name: part, UncompressedSize64: size}))
		must(0, archive.Close())
		return book.String()
	}
	checkRefusals(t, []refusal{
		{gzipped(npyHeader("<f4", false, "20000, 20000")), Spec{}, "more than 800 MB, the limit for a compressed file"},
		{claiming("xl/worksheets/sheet1.xml", 1<<40), Spec{}, "the limit for a workbook"},
		{"PAR1\x29\xfc\xff\xff\xff\xff\x07\x07\x00\x00\x00PAR1", Spec{}, "damaged Parquet"}, // a list of 2³¹ columns
	})
	if testing.Short() {
		return
	}
	checkRefusals(t, []refusal{
		{"1\n" + strings.Repeat("1", mostLineBytes+2), Spec{}, "line 2: found a line of more than 32 MiB"},
		{strings.Repeat("1,", mostColumns) + "1", Spec{}, "more than 1,000,000 columns"},
		{zipped(zip.Store, "xl/styles.xml", strings.Repeat("<xf/>", mostWorkbookItems+1000)), Spec{}, "strings, styles and formulas"},
		{zipped(zip.Store, "xl/worksheets/sheet1.xml", strings.Repeat("<c/>", mostLineBytes/3)), Spec{}, "a row of more than 32 MiB"},
		{strings.Repeat("\n", mostIdleLines+1), Spec{}, "lines without data"},
	})
}

func TestEveryReaderCountsItsMemory(t *testing.T) {
	for _, c := range []reading{
		{text: "1,2\n3,4\n5,6\n"}, {text: "1\n2,3\n4,5,6\n"}, {text: "2\na 0 1\nb 1 0\n"}, {text: "a\nb\n", spec: Spec{Metric: Edit}},
		{text: "1 1\n5 2\n1\n3\n"}, {text: "DIMENSION: 1\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n"},
		{text: npyFile("<f8", false, "3,", []float64{1, 2, 3})},
	} {
		must(0, c.spec.settle())
		err := withSource("-", strings.NewReader(gzipped(c.text)), nil, func(s *source) error {
			s.room.used, s.room.most = packedRoom-10, 2*packedRoom
			return (&Dataset{Spec: c.spec}).readSource(s)
		})
		if err == nil || !strings.Contains(err.Error(), "the limit for a compressed file") {
			t.Errorf("%q: got %v", c.text, err)
		}
	}
}

func TestFreeMemoryLimitsEveryFile(t *testing.T) {
	for _, packed := range []bool{false, true} {
		s := &source{name: "file", room: room{most: 100e6, packed: packed}}
		if !s.take(100e6) || s.take(1) || !strings.Contains(s.err.Error(), "100 MB, the limit for the memory that is free") {
			t.Errorf("packed %v: got %v", packed, s.err)
		}
	}
}

func TestUnpackingStopsAtItsLimit(t *testing.T) {
	s := &source{name: "file"}
	var unpacked bytes.Buffer
	must(unpacked.ReadFrom(&checkedReader{Reader: bytes.NewReader(make([]byte, 1<<20)), source: s, most: 1024}))
	if s.err == nil || !strings.Contains(s.err.Error(), "more than 1.0 KiB") || unpacked.Len() > 1<<16 {
		t.Errorf("read %d bytes: %v", unpacked.Len(), s.err)
	}
}
