package dataset

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A Spec says how to read a file. Its zero value works it out from the file.
// Each field is the command's flag of that name.
type Spec struct {
	// Input is one of Kinds.
	Input  string `json:"input"`
	Metric Metric `json:"metric"`
	// Window is nil if a warping path may stray any number of steps.
	Window *int `json:"window,omitempty"`
	// Channels is nil unless a row holds several series, one after another.
	Channels *int `json:"channels,omitempty"`
	// Categorical are columns whose numbers stand for categories.
	Categorical []string `json:"categorical,omitempty"`
	// Columns are the coordinates, and ID names the rows: by name, or by position from 1.
	Columns []string `json:"columns,omitempty"`
	ID      string   `json:"id,omitempty"`
	// Candidates is a file of points or strings.
	Candidates string `json:"candidates,omitempty"`
	// Weights is a column, or a file that ReadAmounts takes.
	Weights string `json:"weights,omitempty"`
	// OpeningCost is the title of a column of the candidates, who may be the clients.
	OpeningCost string `json:"opening_cost,omitempty"`
	// Capacity and MinLoad are such titles too, and Demand is a column of the clients.
	Capacity    string `json:"capacity,omitempty"`
	MinLoad     string `json:"min_load,omitempty"`
	Demand      string `json:"demand,omitempty"`
	Standardize bool   `json:"standardize,omitempty"`
	Symmetric   bool   `json:"symmetric,omitempty"`
	// Similarity is nil unless a matrix or pairs hold similarities. The distance is then this less the similarity.
	Similarity *float64 `json:"similarity,omitempty"`
	// Missing is one of MissingWords.
	Missing string `json:"missing,omitempty"`
	Form
	// LongitudeFirst is no flag. It keeps the order of the file's columns, for other files that have no header.
	LongitudeFirst bool `json:"longitude_first,omitempty"`
	// Guesses is no flag either. If it is given, the reader follows it. A Dataset's Spec holds those that were made.
	Guesses *Guesses `json:"guesses,omitempty"`
	// FirstEdition reads by the rules of the first release, for a result that it saved.
	FirstEdition bool `json:"-"`
	// WithoutDigest marks the Spec of a saved result that was not made from a file, such as one of Python's.
	WithoutDigest bool `json:"-"`

	// MetricGiven says that the user named the metric, even if it is the default.
	MetricGiven bool `json:"-"`
	// LeanToPoints settles an array that is not square, and could be points or a matrix.
	LeanToPoints bool `json:"-"`
	// WantsDemands asks for the demands of a kind of file that has its own.
	WantsDemands bool `json:"-"`
	// TakeDigest asks for Dataset.Digest, and OnlySHA256 forbids the faster kind.
	TakeDigest bool `json:"-"`
	OnlySHA256 bool `json:"-"`
	// DeferDigest lets the digest of a mapped matrix wait for Dataset.FinishDigest.
	DeferDigest bool `json:"-"`
	// Meter, if set, counts the bytes as they are read.
	Meter *source.Meter `json:"-"`

	// SecondFile marks a file of candidates or of new rows, whose columns need only resemble the first file's.
	SecondFile bool `json:"-"`
	// HoldsAmounts marks a file of weights or opening costs, to which no flag applies.
	HoldsAmounts bool `json:"-"`
	// CandidatesFile marks the second file as that of Candidates.
	CandidatesFile bool `json:"-"`
	// FirstFileNames and FirstFileScale come from the first file. See ForNewRows.
	FirstFileNames []string `json:"-"`
	FirstFileScale *Scale   `json:"-"`
	// FirstFileMixed gives a second file the kinds, categories and ranges of the first one's columns.
	FirstFileMixed []MixedColumn `json:"-"`
	// FirstFileGuesses serve a second file that has no titles to go by.
	FirstFileGuesses *Guesses `json:"-"`
}

// A Form settles how a file was saved, where the file itself does not show it.
type Form struct {
	Header    string `json:"header,omitempty"`    // one of Headers
	Delimiter string `json:"delimiter,omitempty"` // one of Delimiters
	Decimal   string `json:"decimal,omitempty"`   // one of Decimals
	Encoding  string `json:"encoding,omitempty"`
	Skip      int    `json:"skip,omitempty"`
	Sheet     string `json:"sheet,omitempty"`
	Array     string `json:"array,omitempty"`
}

// Kinds returns the values of Spec.Input.
func Kinds() []string {
	return []string{"auto", "points", "matrix", "pairs", "strings", "orlib-pmed", "orlib-cap", "tsplib"}
}

// Headers returns the values of Form.Header.
func Headers() []string { return []string{"auto", "yes", "no"} }

// Delimiters returns the values of Form.Delimiter.
func Delimiters() []string { return []string{"auto", "tab", "semicolon", "comma", "bar", "space"} }

// Decimals returns the values of Form.Decimal.
func Decimals() []string { return []string{"auto", "point", "comma"} }

// MissingWords returns the values of Spec.Missing.
func MissingWords() []string { return []string{"refuse", "drop"} }

// DropsMissing reports whether rows that lack a coordinate are left out.
func (s Spec) DropsMissing() bool { return s.Missing == "drop" }

// ChannelCount returns how many series a row holds.
func (s Spec) ChannelCount() int {
	if s.Channels == nil {
		return 1
	}
	return *s.Channels
}

// ForNewRows returns the way to read more rows like those that s read. For points,
// names are their ColumnNames; for pairs, candidates that the new rows may leave out.
// Weights are not read, and a saved scale takes the place of the new rows' own.
func (s Spec) ForNewRows(names []string, scale *Scale) Spec {
	s.Candidates = ""
	s.SecondFile = true
	s.FirstFileNames = names
	s.FirstFileScale = scale
	s.FirstFileGuesses = s.Guesses
	s.Guesses = nil
	return s
}

// ForCandidates returns the way to read the file of Candidates, given the names of the clients' columns.
func (s Spec) ForCandidates(columnNames []string) Spec {
	if s.Input == "tsplib" {
		s.Input = "auto"
	}
	s.Form = Form{Decimal: s.Decimal, Encoding: s.Encoding}
	s.CandidatesFile = true
	return s.ForNewRows(columnNames, nil)
}

// WasReadBefore reports whether a saved result was made from this very file.
func (s Spec) WasReadBefore() bool {
	holdsNewRows := s.SecondFile && !s.CandidatesFile
	return s.Guesses != nil || s.FirstEdition && !s.WithoutDigest && !holdsNewRows
}

// HoldsCandidates reports whether the file's rows are the candidates.
func (s Spec) HoldsCandidates() bool { return s.CandidatesFile || !s.SecondFile && s.Candidates == "" }

func checkWord(flag, word string, words []string) error {
	if word != "" && !slices.Contains(words, word) {
		return message.BadFlag(flag, fmt.Sprintf("found %.40q, expected one of %q", word, words))
	}
	return nil
}

// MayBe reports whether the flags leave room for one of these kinds.
func (s Spec) MayBe(kinds ...string) bool {
	if s.Input != "auto" {
		return slices.Contains(kinds, s.Input)
	}
	onlyPoints := s.Metric != Euclidean || s.Candidates != "" || s.Standardize || s.SecondFile || s.DropsMissing()
	return !onlyPoints || slices.Contains(kinds, "points")
}

// Normalize checks the flags' values, which may come from a saved result, and fills in those that others imply.
func (s *Spec) Normalize() error {
	s.Input = cmp.Or(s.Input, "auto")
	if err := cmp.Or(checkWord("input", s.Input, Kinds()), checkWord("header", s.Header, Headers()),
		checkWord("delimiter", s.Delimiter, Delimiters()), checkWord("decimal", s.Decimal, Decimals()), checkWord("missing", s.Missing, MissingWords())); err != nil {
		return err
	}
	if len(s.Columns) == 0 {
		s.Columns = nil
	}
	if s.Input == "auto" && s.Metric == Edit {
		s.Input = "strings"
	}
	if s.Input == "strings" && s.Metric == Euclidean {
		s.Metric = Edit
	}
	switch {
	case s.Similarity != nil && !Coordinates.Holds(*s.Similarity):
		return message.BadFlag("similarity", fmt.Sprintf("found %v, expected a finite number", *s.Similarity))
	case s.Similarity != nil && !s.MayBe("matrix", "pairs"):
		return message.BadFlag("similarity", "it needs a matrix or pairs, but the other flags are for another kind of file")
	case s.Skip < 0:
		return message.BadFlag("skip", fmt.Sprintf("found %d, expected 0 or more lines", s.Skip))
	case s.Input == "strings" && s.Metric != Edit && s.Metric != Hamming:
		return message.BadFlag("metric", fmt.Sprintf("found %v, expected edit or hamming for strings", s.Metric))
	case s.Input != "strings" && s.Metric == Edit:
		return message.BadFlag("metric", "edit measures strings, not --input "+s.Input)
	case s.Channels != nil && *s.Channels < 1:
		return message.BadFlag("channels", fmt.Sprintf("found %d, expected 1 or more", *s.Channels))
	case s.Window != nil && *s.Window < 0:
		return message.BadFlag("window", fmt.Sprintf("found %d, expected 0 or more steps", *s.Window))
	case len(s.Categorical) > 0 && s.Metric != Gower:
		return message.BadFlag("categorical", fmt.Sprintf("found --metric %v, expected gower", s.Metric))
	case s.Standardize && (s.Metric == Haversine || s.Metric == Jaccard || s.Metric.TakesNaN()):
		return message.BadFlag("standardize", fmt.Sprintf("--metric %v needs the numbers as they are", s.Metric))
	}
	return nil
}

// CheckSeriesFlags refuses the flags of dtw under another metric. It comes after Normalize, and
// after a file has had its chance to choose dtw.
func (s Spec) CheckSeriesFlags() error {
	switch {
	case s.Metric == DTW:
	case s.Window != nil:
		return message.BadFlag("window", fmt.Sprintf("found --metric %v, expected dtw", s.Metric))
	case s.Channels != nil:
		return message.BadFlag("channels", fmt.Sprintf("found --metric %v, expected dtw", s.Metric))
	}
	return nil
}
