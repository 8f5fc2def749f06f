package guess

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"sync"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/message"
)

// PlaceColumns returns latitude and longitude among some columns, by their titles in any of many languages, or nil.
func PlaceColumns(t *frame.Frame, columns []int) []int {
	// Compiling the patterns takes longer than reading a small file, so most files stop here.
	isLatitude := func(at int) bool { return len(t.Columns[at].Title) > 2 && latitudeWord(t.Columns[at].Title) }
	if !slices.ContainsFunc(columns, isLatitude) {
		return nil
	}
	return titledPair(t, columns, latitudeWord, longitudeWord)
}

// GlobeOrder returns the columns to measure on the globe, given those that English titles or their order suggest.
// Of two columns, one title is enough.
func GlobeOrder(t *frame.Frame, suggested []int) []int {
	among := t.Chosen
	if among == nil {
		among = t.Where(func(at int) bool { return t.HoldsNumbers(at) && !t.Columns[at].LikeID })
	}
	if !t.HasHeader || len(t.Chosen) > 2 {
		return suggested
	}
	if found := PlaceColumns(t, among); found != nil {
		return found
	}
	if found := titledPair(t, among, northWord, eastWord); found != nil && t.Chosen == nil && LatitudeAndLongitude(t, among) == nil {
		return found
	}
	if len(suggested) == 2 {
		first, second := t.Columns[suggested[0]].Title, t.Columns[suggested[1]].Title
		if (longitudeWord(first) || latitudeWord(second)) && !latitudeWord(first) && !longitudeWord(second) {
			return []int{suggested[1], suggested[0]}
		}
	}
	return suggested
}

// placeOnPlane returns latitude and longitude if they are among columns that are measured in a straight line.
func placeOnPlane(t *frame.Frame, columns []int) []int {
	if t.Spec.Metric != dataset.Euclidean {
		return nil
	}
	place := PlaceColumns(t, columns)
	if place == nil || !allValues(t, place[0], dataset.Latitudes.Holds) || !allValues(t, place[1], func(value float64) bool { return math.Abs(value) <= 360 }) {
		return nil
	}
	isCoarse := func(value float64) bool { return math.Abs(100*value-math.Round(100*value)) < 1e-6 }
	if widthWord(t.Columns[place[0]].Title) && allValues(t, place[0], isCoarse) {
		return nil // a width and a length
	}
	return place
}

// AskAboutPlace asks what the numbers beside latitude and longitude are, unless a flag has made them coordinates.
func AskAboutPlace(t *frame.Frame, columns []int) error {
	if t.Chosen != nil || t.Spec.Standardize || t.Spec.MetricGiven || t.Spec.SecondFile || len(columns) < 3 {
		return nil
	}
	place := placeOnPlane(t, columns)
	if place == nil {
		return nil
	}
	others := t.ColumnNames(slices.DeleteFunc(slices.Clone(columns), func(at int) bool { return slices.Contains(place, at) }))
	weights := ""
	if t.Spec.Weights == "" {
		weights = fmt.Sprintf(", or --metric haversine --weights %.40s to weight the places", others[0])
	}
	return t.Fault(0, 0, fmt.Sprintf("found %s beside latitude and longitude; say --metric haversine to cluster by place alone%s; "+
		"to make other numbers coordinates too, say --columns or --standardize", message.List(others), weights))
}

// InRadians reports whether the titles of latitude and longitude say so. A second file without titles is like the first.
func InRadians(t *frame.Frame, place []int) bool {
	if !t.HasHeader {
		return t.Spec.FirstFileGuesses != nil && t.Spec.FirstFileGuesses.Radians
	}
	return radiansWord(t.Columns[place[0]].Title) && radiansWord(t.Columns[place[1]].Title)
}

// RadiansHint points out degrees that are all small enough to be radians. As degrees they lie in the Gulf of Guinea.
func RadiansHint(places *dataset.Points) string {
	for at := range places.Len() {
		if place := places.At(at); len(place) != 2 || math.Abs(place[0]) > math.Pi/2 || math.Abs(place[1]) > 2*math.Pi {
			return ""
		}
	}
	return "the numbers count as degrees (if they are radians, title the columns lat_rad and lon_rad)"
}

// packedNumbers matches a cell that holds a place or a vector: WKT, WKB in hex, GeoJSON, a list, or two decimals.
// A list that no quotes protect has been split, so its start is enough.
var packedNumbers = sync.OnceValue(func() *regexp.Regexp {
	const number = `[-+]?\d*\.?\d+(e[-+]?\d+)?`
	return regexp.MustCompile(`(?i)^((srid=\d+;)?(multi)?(point|linestring|polygon) ?[zm]* ?\(|0[01]0[01]0000[0-9a-f]{34,}$|\{.*coordinates|` +
		`(array\(|c)?[\[({]+ *` + number + `($|([,; ]+` + number + `)+ *[\])}]*$|([,; ]+` + number + `){3})|-?\d+\.\d+[,; ] *-?\d+\.\d+$)`)
})

// AskAboutPackedNumbers asks about a column whose cells hold places or lists in a form that is not read, unless the coordinates are plainly elsewhere.
func AskAboutPackedNumbers(t *frame.Frame, columns []int, body []cells.Row) error {
	if t.Chosen != nil {
		return nil
	}
	for at, c := range t.Columns {
		if c.Numeric && !c.LikeID || at == t.IDColumn {
			continue
		}
		packed := slices.DeleteFunc(cells.Column(body, at), func(cell []byte) bool {
			return !bytes.ContainsAny(cell, "0123456789") || !packedNumbers().Match(cell[:min(len(cell), 200)])
		})
		if 2*len(packed) <= len(body) {
			continue
		}
		if HasPlainPlace(t, columns) {
			return nil
		}
		return t.Fault(0, at+1, fmt.Sprintf("found cells such as %.40q, with several numbers each, but not as one WKT point or one list in brackets; "+
			"give each coordinate a column of its own, or choose other columns with --columns", packed[0]))
	}
	return nil
}
