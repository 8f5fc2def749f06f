// Package geojson reads the points of a GeoJSON file (RFC 7946) as a table. Its columns are the features'
// properties, their ids, and last their places, spelled as WKT.
package geojson

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/cells/jsonrows"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/jsontext"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// GeometryTitle is the title of the column of places.
const GeometryTitle = "geometry"

// A File holds features that are all points, or have no place.
type File struct {
	System System
	doc    *jsontext.Document
	// features may also be bare geometries, or the positions of a MultiPoint.
	features  []jsontext.Value
	positions []jsontext.Value
	// offGlobe is the first position that cannot be a longitude and a latitude, or null.
	offGlobe jsontext.Value
}

var geometryTypes = []string{"Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"}

func typeOf(value jsontext.Value) string { return string(value.Get("type").Text()) }

// Recognize reports whether a document is GeoJSON, a series of features, or an array of them.
func Recognize(doc *jsontext.Document) bool {
	top := doc.Values[0]
	if top.Kind() == jsontext.Array {
		top = top.First()
	}
	switch typeOf(top) {
	case "FeatureCollection", "GeometryCollection":
		return true
	case "Feature":
		return top.Get("geometry").Text() != nil
	}
	return slices.Contains(geometryTypes, typeOf(top)) && top.Get("coordinates").Kind() == jsontext.Array
}

// Read finds the features, their places, and the system that those are in.
func Read(doc *jsontext.Document) (*File, error) {
	f := &File{doc: doc}
	if err := f.findFeatures(); err != nil {
		return nil, err
	}
	if len(f.features) == 0 {
		return nil, doc.Fault(0, 0, "found GeoJSON without features, expected points")
	}
	if !doc.Claim(2 * jsontext.ValueBytes * int64(len(f.features))) {
		return nil, doc.Err
	}
	for _, feature := range f.features {
		position, err := f.positionOf(feature)
		if err != nil {
			return nil, err
		}
		f.positions = append(f.positions, position)
	}
	f.System = systemOf(doc.Values[0].Get("crs"), f.offGlobe.Kind() == jsontext.Null)
	return f, nil
}

var listMembers = map[string]string{"FeatureCollection": "features", "GeometryCollection": "geometries", "MultiPoint": "coordinates"}

func (f *File) findFeatures() (err error) {
	list := f.doc.Values[0]
	member, isList := listMembers[typeOf(list)]
	switch {
	case len(f.doc.Values) > 1 || !isList && list.Kind() != jsontext.Array:
		f.features = f.doc.Values
		return nil
	case isList && list.Get(member).Kind() != jsontext.Array:
		return f.doc.FaultIn(list, fmt.Sprintf("found a %s without its array %q", typeOf(list), member))
	case isList:
		list = list.Get(member)
	}
	f.features, err = f.doc.Collect(list)
	return err
}

// positionOf returns a feature's checked position, or null if it has no place.
func (f *File) positionOf(feature jsontext.Value) (position jsontext.Value, err error) {
	geometry := feature
	if typeOf(feature) == "Feature" {
		geometry = feature.Get("geometry")
	}
	coordinates := geometry.Get("coordinates")
	switch kind := typeOf(geometry); {
	case geometry.Kind() == jsontext.Null:
		return position, nil
	case feature.Kind() == jsontext.Array:
		position = feature
	case kind == "Point":
		position = coordinates
	case kind == "MultiPoint" && len(slices.Collect(coordinates.Elements)) == 1:
		position = coordinates.First()
	case !slices.Contains(geometryTypes, kind):
		return position, f.doc.FaultIn(geometry, fmt.Sprintf(`found %s for a type, expected "Feature" or "Point"`, geometry.Get("type").Describe()))
	default:
		return position, f.doc.FaultIn(geometry, fmt.Sprintf("found a %.40s, expected a Point; in a GIS, save each feature's centroid", kind))
	}
	if position.Kind() != jsontext.Array {
		return position, f.doc.FaultIn(geometry, "found a Point without its array of coordinates")
	}
	return f.checkPosition(position)
}

func (f *File) checkPosition(position jsontext.Value) (jsontext.Value, error) {
	var numbers []float64
	for element := range position.Elements {
		value, ok := parse.Plain(element.Text(), '.')
		if !ok || math.IsInf(value, 0) {
			return position, f.doc.Unexpected(element, "a finite coordinate")
		}
		numbers = append(numbers, value)
	}
	switch {
	case len(numbers) == 0: // the specification lets this stand for no place
		return jsontext.Value{}, nil
	case len(numbers) == 1:
		return position, f.doc.FaultIn(position, "found one coordinate, expected two")
	case len(numbers) > 2:
		f.doc.Remark("heights ignored")
	}
	if (!dataset.Longitudes.Holds(numbers[0]) || !dataset.Latitudes.Holds(numbers[1])) && f.offGlobe.Kind() == jsontext.Null {
		f.offGlobe = position
	}
	return position, nil
}

// CheckOnGlobe returns an error unless the places are longitudes and latitudes.
func (f *File) CheckOnGlobe() error {
	if f.offGlobe.Kind() != jsontext.Null {
		return f.doc.FaultIn(f.offGlobe, fmt.Sprintf("found %.60s, expected a longitude and then a latitude; for places on a plane, say --metric euclidean", f.offGlobe.Text()))
	}
	return nil
}

// Open opens the features as rows for the time of one call.
func (f *File) Open(spec dataset.Spec, use func(*cells.Reader) error) error {
	properties := make([]jsontext.Value, len(f.features))
	for at, feature := range f.features {
		properties[at] = feature.Get("properties")
	}
	schema, err := jsonrows.SchemaOf(f.doc, properties, spec)
	if err != nil {
		return err
	}
	r := &cells.Reader{Titles: schema.Titles()}
	takesIDs := f.features[0].Get("id").Kind() != jsontext.Null && !slices.Contains(r.Titles, "id")
	if takesIDs {
		r.Titles = append(r.Titles, "id")
	}
	r.Titles = append(r.Titles, GeometryTitle)
	r.PlaceColumn = len(r.Titles)
	fill := func(at int, row [][]byte) [][]byte {
		row = schema.Fill(r, at+1, properties[at], row)
		if takesIDs {
			row = append(row, f.features[at].Get("id").Text())
		}
		return append(row, spellPoint(f.positions[at]))
	}
	return jsonrows.Serve(f.doc, r, "feature", f.features, fill, use)
}

func spellPoint(position jsontext.Value) []byte {
	numbers := slices.Collect(position.Elements)
	if numbers == nil {
		return []byte("POINT EMPTY")
	}
	x, _ := parse.Plain(numbers[0].Text(), '.')
	y, _ := parse.Plain(numbers[1].Text(), '.')
	return fmt.Appendf(nil, "POINT (%v %v)", x, y)
}

// A System is what a file's coordinates mean. RFC 7946 knows only longitude and latitude,
// but the specification of 2008 let a "crs" name another, and GDAL still writes that.
type System struct {
	// Name is like "EPSG:3857". It is empty for longitude and latitude.
	Name string
	// FitsGlobe says that every place could be a longitude and a latitude.
	FitsGlobe bool
}

// laterDegreeCodes are the geographic systems in wide use that EPSG numbers outside 4000 to 4999:
// those of North America, Italy, Japan, Australia and the ITRF.
var laterDegreeCodes = []int{6318, 6668, 6706, 7844, 8252, 9000}

func systemOf(crs jsontext.Value, fitsGlobe bool) System {
	if crs.Kind() == jsontext.Null {
		return System{FitsGlobe: fitsGlobe}
	}
	name := nameOf(crs)
	code := 0
	if found := regexp.MustCompile(`(?i)EPSG.*\D(\d{4,6})\D*$`).FindStringSubmatch(name); found != nil {
		code, _ = strconv.Atoi(found[1])
		name = "EPSG:" + found[1]
	}
	isWGS84 := code == 4326 || code == 4979 || regexp.MustCompile(`(?i)(CRS|WGS)[: ]?(84|83|27)h?$`).MatchString(name)
	// A few projected systems have codes among the geographic ones, but their numbers are far larger than degrees.
	if isWGS84 || fitsGlobe && (code/1000 == 4 || slices.Contains(laterDegreeCodes, code)) {
		name = ""
	}
	return System{Name: name, FitsGlobe: fitsGlobe}
}

func nameOf(crs jsontext.Value) string {
	properties := crs.Get("properties")
	if code := properties.Get("code"); code.Kind() != jsontext.Null {
		return "EPSG:" + string(code.Text())
	}
	for _, name := range []jsontext.Value{crs, properties.Get("name"), properties.Get("href")} {
		if text := strings.TrimSpace(string(name.Text())); name.Kind() == jsontext.String && text != "" {
			return text
		}
	}
	return "a system without a name"
}
