package input

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// saved returns a file that the program in its name wrote.
func saved(name string) string {
	return string(must(os.ReadFile(filepath.Join("testdata", "saved", name))))
}

func TestFilesThatOtherProgramsSave(t *testing.T) {
	const quantities = "points a|b|c [[1.5 1200.5 0.25 3] [2 80 0.5 4] [9 300 1 5]]"
	const ignored = "ignored: long, month, yearly, japanese, clock, spent and zipped"
	checkReadings(t, []reading{
		{saved("formats-openpyxl.xlsx"), Spec{}, quantities, ignored},
		{saved("formats-libreoffice.xlsx"), Spec{}, quantities, ignored},
		{saved("formulas-libreoffice.xlsx"), Spec{}, "points a|b|c [[1 2] [2 4] [9 18]]", ""},
		{saved("formulas-openpyxl.xlsx"), Spec{Columns: columns("x")}, "points a|b|c [[1] [2] [9]]", ""},
		{saved("text-numbers-openpyxl.xlsx"), Spec{}, "points a|b|c [[51.22 7.5] [50.5 6.125] [49 8]]", "stored as text"},
		{saved("text-thousands-openpyxl.xlsx"), Spec{Form: Form{Decimal: "point"}}, "points a|b [[1234 7.5] [50.5 6]]", ""},
		{saved("text-thousands-openpyxl.xlsx"), Spec{Form: Form{Decimal: "comma"}}, "points a|b [[1.234 7.5] [50.5 6]]", ""},
		{saved("geo-pyarrow.parquet"), Spec{}, "points [[0 0] [1 1] [2 2]]", "ignored: area"},
		{saved("half-pyarrow.parquet"), Spec{}, "points [[0 1] [1 2] [2 10] [3 100]]", ""},
		{saved("types-pyarrow.parquet"), Spec{ID: "kind"}, "points u|v|u [[1.5 2 0 1 -1.25 255] [3 4 2 3 0.1 0] [5 6 4 5 7 1]]", "ignored: at, day and none"},
	})
	checkRefusals(t, []refusal{
		{saved("formulas-openpyxl.xlsx"), Spec{}, "line 2, column 3: found a formula whose value is not saved"},
		{saved("text-thousands-openpyxl.xlsx"), Spec{}, "--decimal comma or --decimal point"},
		{saved("ragged-pyarrow.parquet"), Spec{}, "found a list of 2, expected 1"},
	})
}

// withPart returns a sound archive in which one part has been changed.
func withPart(archive, name string, change func(string) string) string {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for _, part := range must(zip.NewReader(strings.NewReader(archive), int64(len(archive)))).File {
		text := string(must(io.ReadAll(must(part.Open()))))
		if part.Name == name {
			text = change(text)
		}
		must(io.WriteString(must(w.Create(part.Name)), text))
	}
	must(0, w.Close())
	return file.String()
}

func TestADamagedWorkbookIsRefused(t *testing.T) {
	const sheet = "xl/worksheets/sheet1.xml"
	book := saved("formulas-libreoffice.xlsx")
	for _, c := range []struct{ part, old, new string }{
		{sheet, `<row r="4"`, `&<row r="4"`},
		{sheet, `<row r="4"`, `<row r="2"`},
		{sheet, `<v>9</v>`, `<v>9</w>`},
		{sheet, `t="s"><v>5<`, `t="s"><v>50<`},
		{"xl/sharedStrings.xml", `</sst>`, ``},
		{"xl/styles.xml", `</cellXfs>`, ``},
	} {
		damaged := withPart(book, c.part, func(text string) string { return strings.Replace(text, c.old, c.new, 1) })
		checkRefusals(t, []refusal{{damaged, Spec{}, "damaged xlsx"}})
	}
	for _, end := range []string{"<?xml", "<sheetData>", `<row r="4"`, "<v>9<", "</sheetData>"} {
		cut := withPart(book, sheet, func(text string) string { return text[:strings.Index(text, end)] })
		checkRefusals(t, []refusal{{cut, Spec{}, "damaged xlsx"}})
	}
}

func TestFormatsThatAreNotReadAreRefusedByName(t *testing.T) {
	for text, name := range map[string]string{
		"[{'x': 1}, {'x': 2}]":                                  "JSON in single quotes",
		"[1,2,3],\n[4,5,6],\n":                                  "lists in brackets",
		"<?xml version=\"1.0\"?>\n<rows>1,2,3</rows>":           "XML",
		"<points>\n<p>1,2,3</p>\n</points>":                     "XML",
		"%%MatrixMarket matrix array real general\n2 1\n1\n2\n": "Matrix Market",
		"1 1:0.5 3:2\n-1 2:0.25 3:1\n":                          "LIBSVM",
		"#NEXUS\nbegin distances;\n":                            "NEXUS",
		"#mega\n!Title x;\n":                                    "MEGA",
		"((a:0.1,b:0.2):0.3,c:0.4);":                            "Newick",
		"(1,2,(3,4));":                                          "Newick",
		"\x00\x00\x27\x0a\x00\x00":                              "Shapefile",
		"\xd0\xcf\x11\xe0\xa1\xb1":                              "xls",
		"\x89HDF\r\n\x1a\n":                                     "HDF5",
		gzipped("X\n\x00\x00\x00\x03"):                          "RDS",
		"\x80\x02]q\x00(K\x01K\x02e.":                           "pickle",
		"(lp0\nI1\naI2\na.":                                     "pickle",
	} {
		for _, spec := range []Spec{{}, {Input: "matrix"}, {Metric: Edit}} {
			checkRefusals(t, []refusal{{text, spec, name}, {text, spec, "does not read; "}})
		}
	}
	checkReadings(t, []reading{
		{"[1],2,3\n[2],4,5\n", Spec{Input: "points"}, "points [1]|[2] [[2 3] [4 5]]", ""},
		{"<5,2,3\n>5,4,5\n", Spec{Input: "points"}, "points <5|>5 [[2 3] [4 5]]", ""},
		{"(a),2,3\n(b),4,5\n", Spec{Input: "points"}, "points (a)|(b) [[2 3] [4 5]]", ""},
		{"1 12:30\n5 13:45\n", Spec{}, "points 12:30|13:45 [[1] [5]]", ""},
	})
}
