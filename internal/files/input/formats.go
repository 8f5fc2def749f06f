package input

import (
	"cmp"
	"fmt"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/cells/arff"
	"github.com/dualfit/dualfit/internal/files/input/cells/jsonrows"
	"github.com/dualfit/dualfit/internal/files/input/cells/parquet"
	"github.com/dualfit/dualfit/internal/files/input/cells/text"
	"github.com/dualfit/dualfit/internal/files/input/cells/xlsx"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/fasta"
	"github.com/dualfit/dualfit/internal/files/input/foreign"
	"github.com/dualfit/dualfit/internal/files/input/fps"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/jsontext"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/npy"
	"github.com/dualfit/dualfit/internal/files/input/orlib"
	"github.com/dualfit/dualfit/internal/files/input/phylip"
	"github.com/dualfit/dualfit/internal/files/input/source"
	"github.com/dualfit/dualfit/internal/files/input/stringlist"
	"github.com/dualfit/dualfit/internal/files/input/table"
	"github.com/dualfit/dualfit/internal/files/input/tsfile"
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
	// isMarked says that the start of the text leaves no doubt, so that the format is chosen whatever --input says.
	// The first release knew no such format.
	isMarked bool
	// overruled, if set, reports whether a saved result read the file in another way, before the format was known.
	overruled func(saved *dataset.Guesses) bool
}

// formats are tried in this order, the binary ones first. A file that is none of them is delimited text,
// unless package foreign refuses it.
var formats = []fileFormat{
	{recognize: npy.Recognize, read: npy.Read},
	{recognize: npy.RecognizeArchive, read: npy.ReadArchive},
	{recognize: xlsx.Recognize, openTable: xlsx.Rules{HoldsData: guess.SheetHoldsData, ShownAsText: guess.IsDateOrCode}.Open},
	{recognize: parquet.Recognize, openTable: parquet.Open},
	{recognizeLines: jsontext.Recognize, readLines: readJSON, isMarked: true},
	{recognizeLines: arff.Recognize, readLines: readARFF, isMarked: true},
	{recognizeLines: fasta.Recognize, readLines: fasta.Read, isMarked: true},
	{recognizeLines: tsfile.Recognize, readLines: tsfile.Read, isMarked: true, overruled: wasNoSeriesFile},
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
	l, err := openText(s, form)
	if err != nil {
		return err
	}
	// Any line can be a string, so --header no takes them as they are.
	if d.Spec.Input != "strings" || d.Spec.Header != "no" {
		if marked := findMarked(l, d.Spec.Guesses); marked != nil {
			return marked.readLines(d, l)
		}
		if fps.Recognize(l, d.Spec) { // unlike the marked formats, it may be read as a table or as strings too
			return fps.Read(d, l)
		}
		if err := refuseForeign(l, d.Spec); err != nil {
			return err
		}
	}
	for _, f := range formats {
		if f.readLines == nil || f.isMarked {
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
	if s.FirstEdition {
		return readTable(text.Open(l, form, guess.Delimiter))
	}
	return readTable(text.Open(l, form, func(first []lines.Line, form Form) byte {
		delimiter := guess.DelimiterAroundPacked(first, form)
		if delimiter != guess.Delimiter(first, form) {
			s.Revise()
		}
		return delimiter
	}))
}

// findMarked returns the format that the start of a text shows beyond doubt, or nil.
func findMarked(l *lines.Reader, saved *dataset.Guesses) *fileFormat {
	if l.FirstEdition {
		return nil
	}
	for at, f := range formats {
		if saved != nil && f.overruled != nil && f.overruled(saved) {
			continue
		}
		if f.isMarked && f.recognizeLines(l) {
			l.Revise()
			return &formats[at]
		}
	}
	return nil
}

func wasNoSeriesFile(saved *dataset.Guesses) bool { return saved.Format != tsfile.Format }

// orStrings ends the refusal of a file that was to be strings.
const orStrings = "(to take each line as a string all the same, say --header no)"

func refuseForeign(l *lines.Reader, spec Spec) error {
	err := foreign.RefuseText(l)
	if err != nil && spec.Input == "strings" {
		return fmt.Errorf("%w %s", err, orStrings)
	}
	return err
}

// readARFF takes the rows for points, unless --input says otherwise.
func readARFF(d *Dataset, l *lines.Reader) error {
	if d.Spec.Input == "strings" {
		return l.Fault(0, 0, "found ARFF, expected strings "+orStrings)
	}
	from, err := arff.Open(l)
	if err != nil {
		return err
	}
	if d.Spec.Input == "auto" && d.Spec.Similarity == nil {
		d.Spec.Input = "points"
	}
	return table.Read(d, from)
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

// openText opens a file as lines, unless it is in a binary format that dualfit does not read.
func openText(s *source.Source, form Form) (*lines.Reader, error) {
	if err := foreign.RefuseBinary(s); err != nil {
		return nil, err
	}
	return lines.NewReader(s, form)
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
	l, err := openText(s, form)
	if err != nil {
		return err
	}
	if jsontext.Recognize(l) && l.Revise() {
		doc, err := jsontext.Read(l)
		if err != nil {
			return err
		}
		return jsonrows.Open(doc, Spec{Form: form}, use)
	}
	if err := foreign.RefuseText(l); err != nil {
		return err
	}
	l.SkipComments()
	return use(text.Open(l, form, guess.Delimiter))
}
