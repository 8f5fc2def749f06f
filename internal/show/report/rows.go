package report

import (
	"encoding/csv"
	"io"
	"math"
	"regexp"
	"strconv"
)

// Rows say which centre serves each client.
type Rows struct {
	// Names and CenterNames are nil where the input has none. Indices then stand for them.
	Names, CenterNames []string
	Centers            []int
	// Labels are positions in Centers, or −1.
	Labels    []int
	Distances []float64
	// Loads, if not nil, adds a column with the load of each row's centre. Outliers, if not nil,
	// adds one that says whether the row is an outlier.
	Loads    []float64
	Outliers []bool
}

// WriteCSV writes each row's name, centre and distance. The last two are empty
// for a row that reaches no centre.
func (r *Rows) WriteCSV(w io.Writer) error {
	centers := r.DistinctCenterNames()
	for at := range centers {
		centers[at] = spreadsheetCell(centers[at])
	}
	out := csv.NewWriter(w)
	out.Write(append([]string{"name", "center", "distance"}, r.limitTitles()...)) // out.Error, below, reports a failure of any Write
	for j, label := range r.Labels {
		row := []string{strconv.Itoa(j), "", ""}
		if r.Names != nil {
			row[0] = spreadsheetCell(r.Names[j])
		}
		if label >= 0 && !math.IsInf(r.Distances[j], 1) {
			row[1] = centers[label]
			row[2] = exactText(r.Distances[j])
		}
		out.Write(append(row, r.limitCells(j)...))
	}
	out.Flush()
	return out.Error()
}

// DistinctCenterNames adds the index to a name that two centres share, as two towns may.
func (r *Rows) DistinctCenterNames() []string {
	uses := map[string]int{}
	for _, name := range r.CenterNames {
		uses[name]++
	}
	names := make([]string, len(r.Centers))
	for at, center := range r.Centers {
		switch {
		case r.CenterNames == nil:
			names[at] = strconv.Itoa(center)
		case uses[r.CenterNames[at]] > 1 || r.CenterNames[at] == "":
			names[at] = r.CenterNames[at] + " #" + strconv.Itoa(center)
		default:
			names[at] = r.CenterNames[at]
		}
	}
	return names
}

var (
	// A spreadsheet that splits at semicolons starts a cell after one too.
	formulaStart = regexp.MustCompile(`(^|;)([\pZ"]*[=+\-@＝＋－＠])`)
	plainNumber  = regexp.MustCompile(`^[+-]?[0-9]*\.?[0-9]+$`)
)

// spreadsheetCell puts an apostrophe before text that a spreadsheet would run as a formula.
func spreadsheetCell(name string) string {
	name = Harmless(name)
	if plainNumber.MatchString(name) {
		return name
	}
	return formulaStart.ReplaceAllString(name, "$1'$2")
}

// exactText gives the shortest text that reads back as x, without an exponent at everyday sizes.
func exactText(x float64) string {
	if size := math.Abs(x); size >= 1e-6 && size < 1e21 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
