package input

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit"
)

// readTSPLIB reads the header and the first section that gives distances.
func (d *Dataset) readTSPLIB(s *source) error {
	w, header := &words{source: s}, map[string]string{}
	for {
		text, ok := w.nextLine()
		if !ok {
			w.expected("", "NODE_COORD_SECTION or EDGE_WEIGHT_SECTION")
			return w.err
		}
		key, value, _ := strings.Cut(text, ":")
		key, kind := strings.TrimSpace(key), header["EDGE_WEIGHT_TYPE"]
		if explicit := kind == "EXPLICIT"; explicit && key != "EDGE_WEIGHT_SECTION" || !explicit && key != "NODE_COORD_SECTION" {
			header[key] = strings.TrimSpace(value)
			continue
		}
		n, err := strconv.Atoi(header["DIMENSION"])
		if err != nil || n < 1 {
			return s.fault(w.line, 0, fmt.Sprintf("found the DIMENSION %.40q, expected a number of nodes", header["DIMENSION"]))
		}
		d.Description = fmt.Sprintf("TSPLIB file, %d nodes, %s", n, kind)
		if kind == "EXPLICIT" {
			err = d.readEdgeWeights(w, n, header["EDGE_WEIGHT_FORMAT"])
		} else {
			err = d.readNodes(w, n, kind)
		}
		if err != nil {
			return err
		}
		if word := w.next(); word != "" && word != "EOF" && !strings.Contains(word, "_SECTION") {
			w.expected(word, "the end of the section, after DIMENSION nodes")
		}
		return w.err
	}
}

func (d *Dataset) readNodes(w *words, n int, kind string) (err error) {
	dims := 2
	if strings.HasSuffix(kind, "_3D") {
		dims = 3
	}
	var points [][]float64
	for len(points) < n && w.err == nil {
		d.ClientNames = append(d.ClientNames, strconv.Itoa(w.integer("a node's number", 0, math.MaxInt32)))
		point := make([]float64, dims)
		for at := range point {
			point[at] = w.number("a coordinate", math.Inf(-1))
		}
		points = append(points, point)
	}
	if w.err != nil {
		return w.err
	}
	d.CandidateNames, d.Options.Round = d.ClientNames, dualfit.RoundNearest
	switch kind {
	case "EUC_2D", "EUC_3D":
		d.Clients = points
	case "CEIL_2D":
		d.Clients, d.Options.Round = points, dualfit.RoundUp
	case "MAN_2D", "MAN_3D":
		d.Clients, d.Spec.Metric = points, dualfit.Manhattan
	case "MAX_2D", "MAX_3D":
		d.Clients, d.Spec.Metric = points, dualfit.Chebyshev
	case "ATT":
		d.Options.Round = dualfit.RoundUp
		d.Problem, err = dualfit.FromFunc(points, pseudoEuclidean)
	case "GEO":
		d.Options.Round = dualfit.RoundDown
		d.Problem, err = dualfit.FromFunc(points, geographical)
	default:
		return w.fault(0, 0, fmt.Sprintf("found the EDGE_WEIGHT_TYPE %.40q, expected EUC, CEIL, MAN, MAX, ATT, GEO or EXPLICIT", kind))
	}
	return err
}

func pseudoEuclidean(a, b []float64) float64 {
	x, y := a[0]-b[0], a[1]-b[1]
	return math.Sqrt((float64(x*x) + float64(y*y)) / 10)
}

// geographical is TSPLIB's GEO before its rounding down, with its own π and radius.
// Its formula puts a place 1 km from itself, which no tour uses; here that is 0.
func geographical(a, b []float64) float64 {
	if a[0] == b[0] && a[1] == b[1] {
		return 0
	}
	radians := func(x float64) float64 { // x is degrees.minutes
		degrees, minutes := math.Modf(x)
		return 3.141592 * (degrees + 5*minutes/3) / 180
	}
	q1 := math.Cos(radians(a[1]) - radians(b[1]))
	q2, q3 := math.Cos(radians(a[0])-radians(b[0])), math.Cos(radians(a[0])+radians(b[0]))
	return 6378.388*math.Acos(max(-1, min(1, ((1+q1)*q2-(1-q1)*q3)/2))) + 1
}

func (d *Dataset) readEdgeWeights(w *words, n int, format string) (err error) {
	// span gives the columns that row r holds. A triangle by columns is the other one by rows.
	var span func(r int) (from, to int)
	switch format {
	case "FULL_MATRIX":
		span = func(int) (int, int) { return 0, n }
	case "UPPER_ROW", "LOWER_COL":
		span = func(r int) (int, int) { return r + 1, n }
	case "UPPER_DIAG_ROW", "LOWER_DIAG_COL":
		span = func(r int) (int, int) { return r, n }
	case "LOWER_ROW", "UPPER_COL":
		span = func(r int) (int, int) { return 0, r }
	case "LOWER_DIAG_ROW", "UPPER_DIAG_COL":
		span = func(r int) (int, int) { return 0, r + 1 }
	default:
		return w.fault(0, 0, fmt.Sprintf("found the EDGE_WEIGHT_FORMAT %.40q, expected FULL_MATRIX or a triangle such as UPPER_ROW", format))
	}
	var weights []float64 // read first, so that a false DIMENSION allocates nothing
	for r := 0; r < n && w.err == nil; r++ {
		for c, to := span(r); c < to && w.err == nil; c++ {
			weights = append(weights, w.number("a distance of 0 or more", 0))
		}
	}
	if w.err != nil {
		return w.err
	}
	cells := weights
	if format != "FULL_MATRIX" {
		cells = make([]float64, n*n)
		for r := range n {
			for c, to := span(r); c < to; c++ {
				cells[r*n+c], cells[c*n+r], weights = weights[0], weights[0], weights[1:]
			}
		}
	}
	d.Problem, err = dualfit.FromMatrix(cells, n, n, dualfit.RowMajor)
	return err
}
