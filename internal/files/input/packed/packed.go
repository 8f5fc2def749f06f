// Package packed reads a cell that holds several numbers: a list, or a point as WKT or as WKB in hex.
package packed

import (
	"bytes"
	"math"
	"strings"

	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/ewkbhex"
	"github.com/twpayne/go-geom/encoding/wkt"

	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A Kind is a way to write several numbers in a cell.
type Kind int

// The kinds. None is that of any other cell.
const (
	None Kind = iota
	List
	Point
)

// Parse appends a cell's numbers, with NaN for a missing one. An empty list or point has none.
// A point gives x and y, and z if it has one.
func Parse(to []float64, cell []byte) ([]float64, Kind) {
	if inside, isList := insideBrackets(cell); isList {
		return parseList(to, inside)
	}
	point := parsePoint(cell)
	if point == nil {
		return to, None
	}
	if point.Empty() || math.IsNaN(point.X()) { // WKB writes an empty point as NaN
		return to, Point
	}
	to = append(to, point.X(), point.Y())
	if point.Layout().ZIndex() >= 0 {
		to = append(to, point.Z())
	}
	return to, Point
}

// brackets are the ends of a list as JSON, Python, PostgreSQL, NumPy and R write it.
var brackets = [][2]string{{"[", "]"}, {"(", ")"}, {"{", "}"}, {"array([", "])"}, {"c(", ")"}}

func insideBrackets(cell []byte) ([]byte, bool) {
	for _, ends := range brackets {
		if rest, found := bytes.CutPrefix(cell, []byte(ends[0])); found {
			return bytes.CutSuffix(rest, []byte(ends[1]))
		}
	}
	return nil, false
}

func parseList(to []float64, inside []byte) ([]float64, Kind) {
	inside = parse.Trim(inside)
	if len(inside) == 0 {
		return to, List
	}
	words := bytes.FieldsSeq(inside)
	if bytes.IndexByte(inside, ',') >= 0 {
		words = bytes.SplitSeq(bytes.TrimSuffix(inside, []byte(",")), []byte(","))
	}
	for word := range words {
		word = parse.Trim(word)
		value, ok := parse.Plain(word, '.')
		if !ok && !parse.IsMissing(word) || len(to) > source.MostColumns {
			return to, None
		}
		if !ok {
			value = math.NaN()
		}
		to = append(to, value)
	}
	return to, List
}

// hexPoints are how WKB starts a point in either byte order, plain or with PostGIS's flags for z and a system.
var hexPoints = []string{"0101000000", "0101000020", "0101000080", "01010000A0", "0000000001", "0020000001"}

// parsePoint returns nil for a cell that is no point.
func parsePoint(cell []byte) *geom.Point {
	const shortest, longest, shortestHex = 10, 400, 42
	if len(cell) < shortest || len(cell) > longest || !strings.ContainsRune("PpSs0", rune(cell[0])) {
		return nil
	}
	text := strings.ToUpper(strings.ReplaceAll(string(cell), "\u00a0", " "))
	if strings.HasPrefix(text, "SRID=") {
		_, text, _ = strings.Cut(text, ";")
	}
	// A cell that the library refuses is no point, and the caller says so with its place.
	var geometry geom.T
	if strings.HasPrefix(text, "POINT") {
		geometry, _ = wkt.Unmarshal(text)
	}
	for _, start := range hexPoints {
		if len(text) >= shortestHex && strings.HasPrefix(text, start) {
			geometry, _ = ewkbhex.Decode(text)
		}
	}
	point, _ := geometry.(*geom.Point)
	return point
}
