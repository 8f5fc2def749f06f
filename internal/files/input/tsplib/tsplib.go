// Package tsplib reads TSPLIB's instances: nodes with a distance function, or explicit distances.
package tsplib

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/matrix"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/pile"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// findDistances reads up to the section that the header's EDGE_WEIGHT_TYPE calls for.
func findDistances(w *lines.Words, header map[string]string) bool {
	for next, ok := w.NextLine(); ok; next, ok = w.NextLine() {
		w.CountAsIdle()
		key, value, _ := bytes.Cut(next.Text, []byte(":"))
		w.Line = next.Number
		if keyword.Match(next.Text) {
			header[string(parse.Trim(key))] = string(parse.Trim(value))
			continue
		}
		section := "NODE_COORD_SECTION"
		if header["EDGE_WEIGHT_TYPE"] == "EXPLICIT" {
			section = "EDGE_WEIGHT_SECTION"
		}
		if rest, found := bytes.CutPrefix(parse.Trim(next.Text), []byte(section)); found {
			w.Rest = bytes.TrimLeft(rest, " \t:")
			return true
		}
	}
	return false
}

// A nodeMetric is an EDGE_WEIGHT_TYPE: a metric of ours, or else a function.
type nodeMetric struct {
	metric   dualfit.Metric
	function func(a, b []float64) float64
	round    dualfit.Rounding
}

var nodeMetrics = map[string]nodeMetric{
	"EUC_2D": {round: dualfit.RoundNearest}, "EUC_3D": {round: dualfit.RoundNearest}, "CEIL_2D": {round: dualfit.RoundUp},
	"MAN_2D": {dualfit.Manhattan, nil, dualfit.RoundNearest}, "MAN_3D": {dualfit.Manhattan, nil, dualfit.RoundNearest},
	"MAX_2D": {dualfit.Chebyshev, nil, dualfit.RoundNearest}, "MAX_3D": {dualfit.Chebyshev, nil, dualfit.RoundNearest},
	"ATT": {function: pseudoEuclidean, round: dualfit.RoundUp}, "GEO": {function: geographical, round: dualfit.RoundDown},
}

func readNodes(d *dataset.Dataset, w *lines.Words, n int, kind string) (err error) {
	how, known := nodeMetrics[kind]
	if !known {
		return w.Fault(w.Line, 0, fmt.Sprintf("found the EDGE_WEIGHT_TYPE %.40q, expected EUC, CEIL, MAN, MAX, ATT, GEO or EXPLICIT", kind))
	}
	points := &dataset.Points{Dims: 2}
	if strings.HasSuffix(kind, "_3D") {
		points.Dims = 3
	}
	for len(d.ClientNames) < n && w.Err == nil && w.Claim(source.NameBytes) {
		d.ClientNames = append(d.ClientNames, strconv.Itoa(w.Integer("a node's number", 0, math.MaxInt32)))
		for range points.Dims {
			points.Flat = append(points.Flat, w.Float("a coordinate", math.Inf(-1)))
		}
		if len(parse.Trim(w.Rest)) > 0 { // or a third coordinate would pass for the next node
			w.FailExpected(w.Word(), "the end of the line")
		}
	}
	if w.Err != nil {
		return w.Err
	}
	d.CandidateNames = d.ClientNames
	d.Options.Round = how.round
	if how.function != nil {
		d.Problem, err = dualfit.FromFunc(points.Rows(), how.function)
		return err
	}
	d.Clients = points
	if d.Spec.Metric == dataset.Euclidean {
		d.Spec.Metric = dataset.Metric(how.metric)
	}
	return nil
}

func pseudoEuclidean(a, b []float64) float64 {
	x, y := a[0]-b[0], a[1]-b[1]
	return math.Sqrt((float64(x*x) + float64(y*y)) / 10)
}

// geographical is TSPLIB's GEO before its rounding down, with its own π and radius.
// It defines distances between different nodes, which are 1 km apart even in one place.
func geographical(a, b []float64) float64 {
	if &a[0] == &b[0] {
		return 0
	}
	radians := func(x float64) float64 { // x is degrees.minutes
		degrees, minutes := math.Modf(x)
		return 3.141592 * (degrees + 5*minutes/3) / 180
	}
	q1 := math.Cos(radians(a[1]) - radians(b[1]))
	q2 := math.Cos(radians(a[0]) - radians(b[0]))
	q3 := math.Cos(radians(a[0]) + radians(b[0]))
	cosine := (float64((1+q1)*q2) - float64((1-q1)*q3)) / 2
	return float64(6378.388*math.Acos(max(-1, min(1, cosine)))) + 1
}

// edgeWeightFormats holds the triangles. One by columns is the other one by rows.
var edgeWeightFormats = map[string]matrix.Triangle{
	"UPPER_ROW": {}, "LOWER_COL": {},
	"LOWER_ROW": {Lower: true}, "UPPER_COL": {Lower: true},
	"UPPER_DIAG_ROW": {Diagonal: true}, "LOWER_DIAG_COL": {Diagonal: true},
	"LOWER_DIAG_ROW": {Lower: true, Diagonal: true}, "UPPER_DIAG_COL": {Lower: true, Diagonal: true},
}

func readEdgeWeights(d *dataset.Dataset, w *lines.Words, n int, format string) (err error) {
	t, isTriangle := edgeWeightFormats[format]
	t.N = n
	if !isTriangle && format != "FULL_MATRIX" {
		return w.Fault(w.Line, 0, fmt.Sprintf("found the EDGE_WEIGHT_FORMAT %.40q, expected FULL_MATRIX or a triangle such as UPPER_ROW", format))
	}
	var cells pile.Pile[float64] // grows with what is there, so that a false DIMENSION allocates nothing
	for row := 0; row < n && w.Err == nil; row++ {
		length := n
		if isTriangle {
			length = t.Length(row)
		}
		for ; length > 0 && w.Err == nil; length-- {
			cells.Add(w.Float(message.ADistance, 0))
		}
	}
	if w.Err != nil {
		return w.Err
	}
	t.Cells = cells.Join()
	if isTriangle {
		d.Problem, err = dualfit.FromDense(&t)
		return err
	}
	w.Remark(guess.SquareHint(n, func(j, i int) float64 { return t.Cells[j*n+i] }))
	d.Problem, err = dualfit.FromMatrix(t.Cells, n, n, dualfit.RowMajor)
	return err
}

// Recognize reports whether a file starts with TSPLIB's keywords. It wants two, since one may be a table's title.
func Recognize(l *lines.Reader) bool {
	first, _ := l.FirstLines(12)
	isKeyword := func(line lines.Line) bool { return keyword.Match(line.Text) }
	return len(first) > 1 && isKeyword(first[0]) && slices.ContainsFunc(first[1:], isKeyword)
}

// Read reads the header and the first section that gives distances.
func Read(d *dataset.Dataset, l *lines.Reader) error {
	w := &lines.Words{Reader: l}
	header := map[string]string{}
	if !findDistances(w, header) {
		w.FailExpected(nil, "EDGE_WEIGHT_TYPE, and then NODE_COORD_SECTION or EDGE_WEIGHT_SECTION")
		return w.Err
	}
	n, ok := parse.Whole([]byte(header["DIMENSION"]))
	if !ok || n < 1 || n > math.MaxInt32 {
		return w.Fault(w.Line, 0, fmt.Sprintf("found the DIMENSION %.40q, expected a number of nodes", header["DIMENSION"]))
	}
	kind := header["EDGE_WEIGHT_TYPE"]
	err := error(nil)
	if kind == "EXPLICIT" {
		err = readEdgeWeights(d, w, n, header["EDGE_WEIGHT_FORMAT"])
	} else {
		err = readNodes(d, w, n, kind)
	}
	if err != nil {
		return err
	}
	d.Description = fmt.Sprintf("TSPLIB file, %s, %s", message.Count(n, "node"), kind)
	if word := w.Word(); bytes.Contains(word, []byte("_SECTION")) {
		w.Remark(fmt.Sprintf("ignored: %.40s and what follows", word))
	} else if word != nil && string(bytes.TrimSuffix(word, []byte(":"))) != "EOF" {
		w.FailExpected(word, "the end of the section, after DIMENSION nodes")
	}
	return w.Err
}

var keyword = regexp.MustCompile(`^\s*(NAME|TYPE|COMMENT|DIMENSION|CAPACITY|EDGE_WEIGHT_TYPE|EDGE_WEIGHT_FORMAT|EDGE_DATA_FORMAT|NODE_COORD_TYPE|DISPLAY_DATA_TYPE)\s*:`)
