package input

import (
	"cmp"
	"fmt"
	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/cells/parquet"
	"github.com/dualfit/dualfit/internal/files/input/cells/text"
	"github.com/dualfit/dualfit/internal/files/input/cells/xlsx"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/foreign"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/npy"
	"github.com/dualfit/dualfit/internal/files/input/orlib"
	"github.com/dualfit/dualfit/internal/files/input/phylip"
	"github.com/dualfit/dualfit/internal/files/input/source"
	"github.com/dualfit/dualfit/internal/files/input/stringlist"
	"github.com/dualfit/dualfit/internal/files/input/table"
	"github.com/dualfit/dualfit/internal/files/input/tsplib"
)

// A fileFormat is one way to recognise and read a file. It is binary or text, and sets the fields of one group.
type fileFormat struct {
	// A binary format is recognised by its first bytes. It has read, or if it holds a table, openTable.
	recognize func(*source.Source) bool
	read      func(*Dataset, *source.Source) error
	openTable func(s *source.Source, form Form, use func(*cells.Reader) error) error

	// A text format is named by a value of --input, its kind, or else recognised by its first lines.
	kind           string
	recognizeLines func(*lines.Reader) bool
	readLines      func(*Dataset, *lines.Reader) error
	// keepsComments says that lines at the top that start with # are data.
	keepsComments bool
	// sharesKind says that tables can be of this kind too, so that --input alone does not choose the format.
	sharesKind bool
}

// formats are tried in this order, the binary ones first. A file that is none of them is delimited text,
// unless package foreign refuses it.
var formats = []fileFormat{
	{recognize: npy.Recognize, read: npy.Read},
	{recognize: npy.RecognizeArchive, read: npy.ReadArchive},
	{recognize: xlsx.Recognize, openTable: xlsx.Rules{HoldsData: guess.SheetHoldsData, ShownAsText: guess.IsDateOrCode}.Open},
	{recognize: parquet.Recognize, openTable: parquet.Open},
	{kind: "strings", readLines: stringlist.Read, keepsComments: true},
	{kind: "tsplib", recognizeLines: tsplib.Recognize, readLines: tsplib.Read},
	{kind: "orlib-pmed", recognizeLines: orlib.RecognizePMedian, readLines: orlib.ReadPMedian},
	{kind: "orlib-cap", recognizeLines: orlib.RecognizeWarehouses, readLines: orlib.ReadWarehouses},
	{kind: "matrix", recognizeLines: phylip.Recognize, readLines: phylip.Read, sharesKind: true},
}

// readSource reads a file in the first format that fits it.
func readSource(d *Dataset, s *source.Source) error {
	s.FirstEdition = d.Spec.FirstEdition
	d.Guessed = dataset.NewGuesses()
	readTable := func(from *cells.Reader) error { return table.Read(d, from) }
	form := formOf(d.Spec)
	for _, f := range formats {
		if f.recognize == nil || !f.recognize(s) {
			continue
		}
		if f.openTable != nil {
			return f.openTable(s, form, readTable)
		}
		return f.read(d, s)
	}
	// Any line can be a string, so --header no takes them as they are.
	l, err := openText(s, form, d.Spec.Input == "strings" && d.Spec.Header == "no")
	if err != nil && l != nil && d.Spec.Input == "strings" {
		return fmt.Errorf("%w (to take each line as a string all the same, say --header no)", err)
	}
	if err != nil {
		return err
	}
	for _, f := range formats {
		if f.readLines == nil {
			continue
		}
		if !f.keepsComments {
			l.SkipComments()
		}
		if f.fitsLines(l, d.Spec) {
			d.Spec.Input = f.kind
			return f.readLines(d, l)
		}
	}
	return readTable(text.Open(l, form, guess.Delimiter))
}

// formOf returns how a file was saved: as the flags say, or else as was guessed before.
func formOf(spec Spec) Form {
	form := spec.Form
	if spec.Guesses != nil {
		form.Sheet = cmp.Or(form.Sheet, spec.Guesses.Sheet)
		if form.Delimiter == "" || form.Delimiter == "auto" {
			form.Delimiter = spec.Guesses.Delimiter
		}
	}
	return form
}

// openText opens a file as lines, unless it is in a format that dualfit does not read.
func openText(s *source.Source, form Form, anyText bool) (*lines.Reader, error) {
	if err := foreign.RefuseBinary(s); err != nil {
		return nil, err
	}
	l, err := lines.NewReader(s, form)
	if err != nil || anyText {
		return l, err
	}
	return l, foreign.RefuseText(l)
}

// fitsLines reports whether the flags or the first lines choose a text format.
func (f fileFormat) fitsLines(l *lines.Reader, spec Spec) bool {
	if f.sharesKind {
		return spec.MayBe(f.kind) && spec.Columns == nil && f.recognizeLines(l)
	}
	return spec.Input == f.kind || spec.Input == "auto" && f.recognizeLines != nil && f.recognizeLines(l)
}

// withTable opens a file that can only be a table, in any format, for the time of one call.
func withTable(s *source.Source, form Form, use func(*cells.Reader) error) error {
	for _, f := range formats {
		if f.openTable != nil && f.recognize(s) {
			return f.openTable(s, form, use)
		}
	}
	l, err := openText(s, form, false)
	if err != nil {
		return err
	}
	l.SkipComments()
	return use(text.Open(l, form, guess.Delimiter))
}
