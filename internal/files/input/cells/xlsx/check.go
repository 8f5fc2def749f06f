package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/dualfit/dualfit/internal/files/input/foreign"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

const (
	mostWorkbookBytes = 384 << 20 // unpacked: some ten million cells
	MostWorkbookItems = 2_000_000
)

// checkWorkbook refuses other archives, and what the library would take too much memory for.
// It holds one row of a sheet at a time, and the lists of strings, styles and formulas whole.
func checkWorkbook(s *source.Source, whole *io.SectionReader) (*zip.Reader, error) {
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil {
		return nil, err
	}
	isWorkbookPart := func(f *zip.File) bool { return strings.HasPrefix(f.Name, "xl") && strings.HasSuffix(f.Name, ".xml") }
	isBinary := func(f *zip.File) bool { return f.Name == "xl/workbook.bin" }
	if !slices.ContainsFunc(archive.File, isWorkbookPart) || slices.ContainsFunc(archive.File, isBinary) {
		return nil, foreign.RefuseArchive(s, archive)
	}
	return archive, checkSize(s, archive)
}

func checkSize(s *source.Source, archive *zip.Reader) error {
	size, items := 0.0, 0
	for _, part := range archive.File {
		size += float64(part.UncompressedSize64)
	}
	if size > mostWorkbookBytes {
		return s.Fault(0, 0, fmt.Sprintf("it unpacks to more than %s, the limit for a workbook; save it as CSV", humanize.IBytes(mostWorkbookBytes)))
	}
	for _, part := range archive.File {
		name := partName(part.Name)
		const small = 1 << 20
		if extension := path.Ext(name); part.UncompressedSize64 < small || extension != ".xml" && extension != ".rels" {
			continue
		}
		found, longestRow, err := measurePart(part)
		switch folder := path.Dir(name); {
		case err != nil:
			return err
		case folder == "xl/worksheets" && longestRow > source.MostLineBytes:
			return s.Fault(0, 0, fmt.Sprintf("found a row of more than %d MiB, the limit", source.MostLineBytes>>20))
		case folder == "xl" || folder == "." || folder == "xl/theme" || path.Ext(name) == ".rels":
			items += found
		}
	}
	if items > MostWorkbookItems {
		return s.Fault(0, 0, "it has more than "+humanize.Comma(MostWorkbookItems)+" strings, styles and formulas, the limit for a workbook; save it as CSV")
	}
	return nil
}

// measurePart counts items as four tags, like <si><t>…</t></si>, or one empty element. It need not be exact.
func measurePart(part *zip.File) (items, longestRow int, err error) {
	xml, err := part.Open()
	if err != nil {
		return 0, 0, err
	}
	defer xml.Close()
	tags := 0
	sinceRow := 0
	block := make([]byte, source.PeekBytes)
	for err == nil {
		var n int
		n, err = xml.Read(block)
		tags += bytes.Count(block[:n], []byte("<")) + 3*bytes.Count(block[:n], []byte("/>"))
		sinceRow += n
		if bytes.Contains(block[:n], []byte("row>")) {
			sinceRow = 0
		}
		longestRow = max(longestRow, sinceRow)
	}
	if err == io.EOF {
		err = nil
	}
	return tags / 4, longestRow, err
}
