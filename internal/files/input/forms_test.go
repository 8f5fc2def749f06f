package input

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := must(gzip.NewWriterLevel(&packed, gzip.BestSpeed))
	must(w.Write([]byte(text)))
	must(0, w.Close())
	return packed.String()
}

// A sheet is a header and rows, as text.
type sheet [][]string

func sheetOf(text string) (s sheet) {
	for line := range strings.Lines(text) {
		s = append(s, strings.Split(strings.TrimSuffix(line, "\n"), ","))
	}
	return s
}

func isFloat(cell string) bool {
	_, err := strconv.ParseFloat(cell, 64)
	return err == nil
}

// each changes the cells that are numbers, or the others.
func (s sheet) each(numbers bool, change func(string) string) (changed sheet) {
	for _, row := range s {
		row = slices.Clone(row)
		for at, cell := range row {
			if isFloat(cell) == numbers {
				row[at] = change(cell)
			}
		}
		changed = append(changed, row)
	}
	return changed
}

func (s sheet) join(delimiter, end string) string {
	var text strings.Builder
	for _, row := range s {
		text.WriteString(strings.Join(row, delimiter) + end)
	}
	return text.String()
}

func (s sheet) indexed(first int) (changed sheet) {
	for at, row := range s {
		changed = append(changed, append([]string{map[bool]string{true: strconv.Itoa(first + at - 1)}[at > 0]}, row...))
	}
	return changed
}

// workbook puts the sheet that many rows down and columns across, below a title if there is room.
func (s sheet) workbook(offset int, more func(*excelize.File)) string {
	book := excelize.NewFile()
	if offset > 0 {
		must(0, book.SetCellStr("Sheet1", "A1", "Survey of 2024"))
	}
	rounded := must(book.NewStyle(&excelize.Style{NumFmt: 3})) // shows no decimals
	for j, row := range s {
		for i, cell := range row {
			place := must(excelize.CoordinatesToCellName(i+1+offset, j+1+offset))
			if value, err := strconv.ParseFloat(cell, 64); err == nil {
				must(0, book.SetCellFloat("Sheet1", place, value, -1, 64))
				must(0, book.SetCellStyle("Sheet1", place, place, rounded))
			} else if cell != "" {
				must(0, book.SetCellStr("Sheet1", place, cell))
			}
		}
	}
	if more != nil {
		more(book)
	}
	return must(book.WriteToBuffer()).String()
}

func (s sheet) parquet(options ...parquet.WriterOption) string {
	var fields []reflect.StructField
	for at, title := range s[0] {
		kind := map[bool]reflect.Type{true: reflect.TypeFor[float64](), false: reflect.TypeFor[string]()}[isFloat(s[1][at])]
		tag := fmt.Sprintf(`parquet:"%s"`, cmp.Or(title, "__index_level_0__"))
		fields = append(fields, reflect.StructField{Name: fmt.Sprint("F", at), Type: kind, Tag: reflect.StructTag(tag)})
	}
	var file bytes.Buffer
	w := parquet.NewWriter(&file, options...)
	for _, row := range s[1:] {
		record := reflect.New(reflect.StructOf(fields))
		for at, cell := range row {
			if field := record.Elem().Field(at); field.CanFloat() {
				field.SetFloat(must(strconv.ParseFloat(cell, 64)))
			} else {
				field.SetString(cell)
			}
		}
		must(0, w.Write(record.Interface()))
	}
	must(0, w.Close())
	return file.String()
}

// forms saves a sheet in each way that users do.
func (s sheet) forms() map[string]string {
	quote := func(cell string) string { return `"` + cell + `"` }
	comma := func(cell string) string { return strings.Replace(cell, ".", ",", 1) }
	encoded := func(code encoding.Encoding, text string) string { return must(code.NewEncoder().String(text)) }
	csv := s.join(",", "\n")
	tsv := s.join("\t", "\r\n")
	bare := strings.Repeat(",", len(s[0])-1) + "\n"
	european := s.each(true, comma).join(";", "\r\n")
	return map[string]string{
		"TSV": tsv, "semicolons": s.join(";", "\n"), "bars": s.join("|", "\n"), "padded": s.join(" , ", " \n"),
		"white space":          s.each(false, quote).join("  \t ", "\n"),
		"spaces":               s.each(false, quote).join(" ", "\n"),
		"quoted":               s.each(true, quote).each(false, func(c string) string { return quote(strings.Trim(c, `"`)) }).join(",", "\n"),
		"exponents":            s.each(true, func(c string) string { return fmt.Sprintf("%.18e", must(strconv.ParseFloat(c, 64))) }).join(",", "\n"),
		"CR":                   s.join(",", "\r"),
		"CR CR LF":             s.join(",", "\r\r\n"),
		"mixed line ends":      strings.Replace(strings.Replace(csv, "\n", "\r\n", 2), "\r\n", "\r", 1),
		"no last line end":     strings.TrimSuffix(csv, "\n"),
		"trailing commas":      s.join(",", ",\n"),
		"decimal commas":       european,
		"decimal commas, tabs": s.each(true, comma).join("\t", "\n"),
		"quoted commas":        s.each(true, func(c string) string { return quote(comma(c)) }).join(",", "\n"),
		"sep line":             "sep=;\r\n" + european,
		"title":                "Survey of 2024\n\n" + csv,
		"padded title":         "Survey" + bare + "Exported" + strings.Replace(bare, ",", ",2024-03-01", 1) + bare + csv,
		"comments":             "# made in 2024, by \"us\n#\n" + strings.Replace(csv, "\n", "\n# 1,2,3\n", 2) + "# end\n",
		"empty rows":           "\n" + strings.Replace(csv, "\n", "\n \n"+bare, 2) + bare + "\n",
		"pandas index":         s.indexed(0).join(",", "\n"),
		"R index":              s.indexed(1).each(false, quote).join(",", "\n"),
		"UTF-8 mark":           "\ufeff" + csv,
		"accents apart":        norm.NFD.String(csv),
		"UTF-16":               encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), tsv),
		"UTF-16, big":          encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), csv),
		"UTF-16, no mark":      encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), csv),
		"UTF-32":               encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), csv),
		"Windows-1252":         encoded(charmap.Windows1252, european),
		"gzip":                 gzipped(csv[:20]) + gzipped(csv[20:]),
		"zstd":                 string(must(zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))).EncodeAll([]byte(tsv), nil)),
		"xlsx":                 s.workbook(0, nil),
		"xlsx with a title":    s.workbook(2, nil),
		"Parquet":              s.parquet(),
		"Parquet in groups":    s.parquet(parquet.MaxRowsPerRowGroup(2), parquet.Compression(&parquet.Snappy)),
		"Parquet, gzipped":     gzipped(s.parquet()),
	}
}

func TestEachFormGivesWhatTheCleanFileDoes(t *testing.T) {
	for clean, want := range map[string]string{
		"name,x,y\nKöln,1.5,-2\nSão Paulo,1003.25,4\nOslo,5,6.125\nBern,0,7\n":                    "points Köln|São Paulo|Oslo|Bern [[1.5 -2] [1003.25 4] [5 6.125] [0 7]]",
		",Köln,São Paulo,Oslo\nKöln,0,1.5,2\nSão Paulo,3,0,1004.25\nOslo,5,6,0\n":                 "matrix Köln|São Paulo|Oslo [[0 1.5 2] [3 0 1004.25] [5 6 0]]",
		"town,shop,minutes\nKöln,N 1,1.5\nKöln,Süd,2\nOslo,N 1,3\nBern,N 1,1004.25\nBern,Süd,5\n": "pairs Köln|Oslo|Bern to N 1|Süd [[1.5 2] [3 +Inf] [1004.25 5]]",
	} {
		for name, text := range sheetOf(clean).forms() {
			t.Run(want[:strings.IndexByte(want, ' ')]+"/"+name, func(t *testing.T) {
				checkReadings(t, []reading{{text, Spec{}, want, ""}})
			})
		}
	}
}

func TestWorkbooks(t *testing.T) {
	points := sheetOf("name,x,y\na,1,2\nb,3,4.5\nc,-5,6\n")
	withNotes := points.workbook(0, func(book *excelize.File) {
		must(book.NewSheet("Notes"))
		must(0, book.SetCellStr("Notes", "A1", "See the other sheet"))
		must(0, book.MoveSheet("Notes", "Sheet1"))
	})
	withDates := points.workbook(0, func(book *excelize.File) {
		must(0, book.SetCellStr("Sheet1", "D1", "seen"))
		for row := 2; row <= 4; row++ {
			must(0, book.SetCellValue("Sheet1", fmt.Sprint("D", row), time.Date(2024, 3, row+1, 0, 0, 0, 0, time.UTC)))
		}
	})
	checkReadings(t, []reading{
		{withNotes, Spec{}, namedPoints, "sheet Sheet1, of Notes and Sheet1"},
		{withNotes, Spec{Form: Form{Sheet: "2"}}, namedPoints, ""},
		{withDates, Spec{}, namedPoints, "ignored: seen"},
		{sheetOf(",a,b,c,d\na,0\nb,1,0\nc,2,4,0\nd,3,5,6.5,0\n").workbook(2, nil), Spec{}, namedFour, "triangle"},
	})
	checkRefusals(t, []refusal{
		{withNotes, Spec{Form: Form{Sheet: "Data"}}, `no sheet "Data" among Notes and Sheet1`},
		{sheetOf("x,y\n1,2\n3\n5,6\n").workbook(2, nil), Spec{}, "line 5, column 4: found an empty cell"},
		{withNotes[:len(withNotes)/2], Spec{}, "damaged xlsx"},
		{withNotes, Spec{Metric: Edit}, "found a table"},
	})
}

func parquetOf[T any](rows ...T) string {
	var file bytes.Buffer
	must(0, parquet.Write(&file, rows))
	return file.String()
}

func TestParquetTypes(t *testing.T) {
	type record struct {
		Name   string    `parquet:"name"`
		Seen   time.Time `parquet:"seen"`
		Day    int32     `parquet:"day,date"`
		Price  int64     `parquet:"price,decimal(2:10)"`
		Count  uint32    `parquet:"count"`
		Open   bool      `parquet:"open"`
		Vector []float32 `parquet:"vector,list"`
	}
	type optional struct{ X, Y *float64 }
	first := record{"a", time.Unix(5, 0), 3, -1250, 1 << 31, true, []float32{0.1, 2}}
	one := 1.0
	whole := parquetOf(first)
	checkReadings(t, []reading{
		{parquetOf(first, record{Name: "b"}), Spec{Columns: columns("price")}, "points a|b [[-12.5] [0]]", ""},
		{whole, Spec{}, "points a [[-12.5 2.147483648e+09 1 0.10000000149011612 2]]", "vector[0] and vector[1]; names from column name; ignored: seen and day"},
	})
	checkRefusals(t, []refusal{
		{parquetOf(first, record{Vector: []float32{1}}), Spec{}, `line 2, column 7: found "a list of 1, not 2"`},
		{parquetOf(optional{&one, &one}, optional{}, optional{&one, &one}), Spec{}, `line 2, column 1: found "null"`},
		{whole[:len(whole)-1], Spec{}, "cut short"},
		{whole[:len(whole)-8] + "\xff\xff\xff\x7fPAR1", Spec{}, "its footer claims"},
		{parquetOf[optional](), Spec{}, "found nothing"},
	})
}
