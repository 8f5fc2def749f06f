package input

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"

	"github.com/dualfit/dualfit/internal/files/input/cells/xlsx"
	"github.com/dualfit/dualfit/internal/files/input/source"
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
		{"1\n" + strings.Repeat("1", source.MostLineBytes+2), Spec{}, "line 2: found a line of more than 32 MiB"},
		{strings.Repeat("1,", source.MostColumns) + "1", Spec{}, "more than 1,000,000 columns"},
		{zipped(zip.Store, "xl/styles.xml", strings.Repeat("<xf/>", xlsx.MostWorkbookItems+1000)), Spec{}, "strings, styles and formulas"},
		{zipped(zip.Store, "xl/worksheets/sheet1.xml", strings.Repeat("<c/>", source.MostLineBytes/3)), Spec{}, "a row of more than 32 MiB"},
		{strings.Repeat("\n", source.MostIdleLines+1), Spec{}, "lines without data"},
	})
}

func TestEveryReaderCountsItsMemory(t *testing.T) {
	for _, c := range []reading{
		{text: "1,2\n3,4\n5,6\n"}, {text: "1\n2,3\n4,5,6\n"}, {text: "2\na 0 1\nb 1 0\n"}, {text: "a\nb\n", spec: Spec{Metric: Edit}},
		{text: "1 1\n5 2\n1\n3\n"}, {text: "DIMENSION: 1\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n"},
		{text: npyFile("<f8", false, "3,", []float64{1, 2, 3})},
	} {
		must(0, c.spec.Normalize())
		err := source.With("-", strings.NewReader(gzipped(c.text)), nil, nil, func(s *source.Source) error {
			s.Memory.Used = source.MostPackedBytes - 10
			s.Memory.Most = 2 * source.MostPackedBytes
			return readSource((&Dataset{Spec: c.spec}), s)
		})
		if err == nil || !strings.Contains(err.Error(), "the limit for a compressed file") {
			t.Errorf("%q: got %v", c.text, err)
		}
	}
}
