package input

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit"
)

var tsplibKeyword = regexp.MustCompile(`^\s*(NAME|TYPE|COMMENT|DIMENSION|CAPACITY|EDGE_WEIGHT_TYPE|EDGE_WEIGHT_FORMAT|EDGE_DATA_FORMAT|NODE_COORD_TYPE|DISPLAY_DATA_TYPE)\s*:`)

// isTSPLIB wants two keywords, since one may be a table's title.
func isTSPLIB(first []line) bool {
	isKeyword := func(line line) bool { return tsplibKeyword.Match(line.text) }
	return len(first) > 1 && isKeyword(first[0]) && slices.ContainsFunc(first[1:], isKeyword)
}

// readTSPLIB reads the header and the first section that gives distances.
func (d *Dataset) readTSPLIB(l *lines) error {
	w, header := &words{lines: l}, map[string]string{}
	if !findDistances(w, header) {
		w.expected(nil, "EDGE_WEIGHT_TYPE, and then NODE_COORD_SECTION or EDGE_WEIGHT_SECTION")
		return w.err
	}
	n, ok := wholeNumber([]byte(header["DIMENSION"]))
	if !ok || n < 1 || n > math.MaxInt32 {
		return w.fault(w.line, 0, fmt.Sprintf("found the DIMENSION %.40q, expected a number of nodes", header["DIMENSION"]))
	}
	kind, err := header["EDGE_WEIGHT_TYPE"], error(nil)
	if kind == "EXPLICIT" {
		err = d.readEdgeWeights(w, n, header["EDGE_WEIGHT_FORMAT"])
	} else {
		err = d.readNodes(w, n, kind)
	}
	if err != nil {
		return err
	}
	d.Description = fmt.Sprintf("TSPLIB file, %s, %s", count(n, "node"), kind)
	if word := w.word(); bytes.Contains(word, []byte("_SECTION")) {
		w.remark(fmt.Sprintf("ignored: %.40s and what follows", word))
	} else if word != nil && string(bytes.TrimSuffix(word, []byte(":"))) != "EOF" {
		w.expected(word, "the end of the section, after DIMENSION nodes")
	}
	return w.err
}

// findDistances reads up to the section that the header's EDGE_WEIGHT_TYPE calls for.
func findDistances(w *words, header map[string]string) bool {
	for next, ok := w.next(); ok; next, ok = w.next() {
		w.passOver()
		key, value, _ := bytes.Cut(next.text, []byte(":"))
		if w.line = next.number; tsplibKeyword.Match(next.text) {
			header[string(trim(key))] = string(trim(value))
			continue
		}
		section := "NODE_COORD_SECTION"
		if header["EDGE_WEIGHT_TYPE"] == "EXPLICIT" {
			section = "EDGE_WEIGHT_SECTION"
		}
		if rest, found := bytes.CutPrefix(trim(next.text), []byte(section)); found {
			w.rest = bytes.TrimLeft(rest, " \t:")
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

func (d *Dataset) readNodes(w *words, n int, kind string) (err error) {
	how, known := nodeMetrics[kind]
	if !known {
		return w.fault(w.line, 0, fmt.Sprintf("found the EDGE_WEIGHT_TYPE %.40q, expected EUC, CEIL, MAN, MAX, ATT, GEO or EXPLICIT", kind))
	}
	points := &Points{Dims: 2}
	if strings.HasSuffix(kind, "_3D") {
		points.Dims = 3
	}
	for len(d.ClientNames) < n && w.err == nil && w.take(nameBytes) {
		d.ClientNames = append(d.ClientNames, strconv.Itoa(w.integer("a node's number", 0, math.MaxInt32)))
		for range points.Dims {
			points.Flat = append(points.Flat, w.number("a coordinate", math.Inf(-1)))
		}
		if len(trim(w.rest)) > 0 { // or a third coordinate would pass for the next node
			w.expected(w.word(), "the end of the line")
		}
	}
	if w.err != nil {
		return w.err
	}
	if d.CandidateNames, d.Options.Round = d.ClientNames, how.round; how.function != nil {
		d.Problem, err = dualfit.FromFunc(points.Rows(), how.function)
		return err
	}
	if d.Clients = points; d.Spec.Metric == Euclidean {
		d.Spec.Metric = Metric(how.metric)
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
	q2, q3 := math.Cos(radians(a[0])-radians(b[0])), math.Cos(radians(a[0])+radians(b[0]))
	cosine := (float64((1+q1)*q2) - float64((1-q1)*q3)) / 2
	return float64(6378.388*math.Acos(max(-1, min(1, cosine)))) + 1
}

// edgeWeightFormats holds the triangles. One by columns is the other one by rows.
var edgeWeightFormats = map[string]triangle{
	"UPPER_ROW": {}, "LOWER_COL": {},
	"LOWER_ROW": {lower: true}, "UPPER_COL": {lower: true},
	"UPPER_DIAG_ROW": {diagonal: true}, "LOWER_DIAG_COL": {diagonal: true},
	"LOWER_DIAG_ROW": {lower: true, diagonal: true}, "UPPER_DIAG_COL": {lower: true, diagonal: true},
}

func (d *Dataset) readEdgeWeights(w *words, n int, format string) (err error) {
	t, isTriangle := edgeWeightFormats[format]
	if t.n = n; !isTriangle && format != "FULL_MATRIX" {
		return w.fault(w.line, 0, fmt.Sprintf("found the EDGE_WEIGHT_FORMAT %.40q, expected FULL_MATRIX or a triangle such as UPPER_ROW", format))
	}
	var cells pile[float64] // grows with what is there, so that a false DIMENSION allocates nothing
	for row := 0; row < n && w.err == nil; row++ {
		length := n
		if isTriangle {
			length = t.length(row)
		}
		for ; length > 0 && w.err == nil; length-- {
			cells.add(w.number(aDistance, 0))
		}
	}
	if w.err != nil {
		return w.err
	}
	if t.cells = cells.join(); isTriangle {
		d.Problem, err = dualfit.FromDense(&t)
		return err
	}
	remarkOnSquare(w.source, n, func(j, i int) float64 { return t.cells[j*n+i] })
	d.Problem, err = dualfit.FromMatrix(t.cells, n, n, dualfit.RowMajor)
	return err
}
