package dataset

// Edition numbers the rules by which files are read. The first release's results record no guesses,
// so its rules stay, for them alone: see Spec.FirstEdition.
const Edition = 2

// Guesses are what the reader decided where neither the file nor a flag said. A result records them,
// and a reader that is given them takes them in place of its own. Lines and columns count from 1.
type Guesses struct {
	Edition int `json:"edition"`
	// Revised says that the first edition of the rules would have read the file otherwise, or not at all.
	Revised bool `json:"revised,omitempty"`

	// Format is set for the formats that only a reader of the third format of results knows.
	Format string `json:"format,omitempty"`

	Sheet     string `json:"sheet,omitempty"`
	Delimiter string `json:"delimiter,omitempty"`
	Decimal   string `json:"decimal,omitempty"`
	// Header says where the titles are, and HeaderLine which line that is, if it is a row of the table.
	Header     Header `json:"header,omitempty"`
	HeaderLine int    `json:"header_line,omitempty"`
	// FirstLine is where the data starts. It is 0 for a file that is no table.
	FirstLine int `json:"first_line,omitempty"`
	// Totals says that the last row was left out.
	Totals bool `json:"totals,omitempty"`
	// Width counts all columns. Columns are those in use, as runs from a first to a last, and Names names the rows.
	Width    int       `json:"width,omitempty"`
	Columns  [][2]int  `json:"columns,omitempty"`
	Names    int       `json:"names,omitempty"`
	Radians  bool      `json:"radians,omitempty"`
	Triangle *Triangle `json:"triangle,omitempty"`
	// Unpacked are the columns whose lists or points became columns after the file's last.
	Unpacked []int `json:"unpacked,omitempty"`
	// System is that of GeoJSON's places: Degrees, or a name such as "EPSG:3857".
	System string `json:"system,omitempty"`

	// Candidates and Weights are the guesses about those files.
	Candidates *Guesses `json:"candidates,omitempty"`
	Weights    *Guesses `json:"weights,omitempty"`
}

// The values of Format.
const (
	FPS       = "fps"
	SparseNPZ = "sparse-npz"
)

// Degrees is the System of places on the globe.
const Degrees = "longitude and latitude"

// A Header is a place for a table's titles.
type Header string

// The places. A format such as Parquet, whose titles are no guess, has none of them.
const (
	NoHeader        Header = "none"
	HeaderInRow     Header = "row"
	HeaderOneShort  Header = "row-without-corner"
	HeaderInComment Header = "comment"
)

// A Triangle is the shape of a table whose rows grow or shrink by one.
type Triangle struct {
	Lower       bool `json:"lower"`
	Diagonal    bool `json:"diagonal"`
	FirstLength int  `json:"first_length"`
}

// NewGuesses returns an empty record under today's rules.
func NewGuesses() *Guesses { return &Guesses{Edition: Edition} }

// AnyRevised reports whether the first edition of the rules would have read any of the files otherwise.
func (g *Guesses) AnyRevised() bool {
	return g != nil && (g.Revised || g.Candidates.AnyRevised() || g.Weights.AnyRevised())
}

// AnyLaterFormat reports whether any of the files has a Format.
func (g *Guesses) AnyLaterFormat() bool {
	return g != nil && (g.Format != "" || g.Candidates.AnyLaterFormat())
}

// SetColumns records the columns in use, and the one that names the rows or else −1. Its arguments count from 0.
func (g *Guesses) SetColumns(columns []int, id int) {
	g.Names = id + 1
	g.Columns = nil
	for _, at := range columns {
		if last := len(g.Columns) - 1; last >= 0 && g.Columns[last][1] == at {
			g.Columns[last][1]++
		} else {
			g.Columns = append(g.Columns, [2]int{at + 1, at + 1})
		}
	}
}

// ColumnsWithin returns the recorded columns from 0. It is nil unless they are distinct columns of a table that wide.
func (g *Guesses) ColumnsWithin(width int) (columns []int) {
	if g == nil || g.Width != width || g.Names < 0 || g.Names > width {
		return nil
	}
	taken := make([]bool, width)
	for _, run := range g.Columns {
		if run[0] < 1 || run[1] > width {
			return nil
		}
		for at := run[0] - 1; at < run[1]; at++ {
			if taken[at] {
				return nil
			}
			taken[at] = true
			columns = append(columns, at)
		}
	}
	return columns
}
