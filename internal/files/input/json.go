package input

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/cells/geojson"
	"github.com/dualfit/dualfit/internal/files/input/cells/jsonrows"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/jsontext"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/routing"
	"github.com/dualfit/dualfit/internal/files/input/table"
)

// readJSON reads GeoJSON, a routing engine's matrix, or else a table.
func readJSON(d *Dataset, l *lines.Reader) error {
	if d.Spec.Input == "strings" {
		return l.Fault(0, 0, "found JSON, expected strings "+orStrings)
	}
	doc, err := jsontext.Read(l)
	switch {
	case err != nil:
		return err
	case geojson.Recognize(doc):
		return readGeoJSON(d, doc)
	case routing.Recognize(doc):
		return routing.Read(d, doc)
	}
	return jsonrows.Open(doc, d.Spec, func(from *cells.Reader) error { return table.Read(d, from) })
}

func readGeoJSON(d *Dataset, doc *jsontext.Document) error {
	file, err := geojson.Read(doc)
	if err != nil {
		return err
	}
	if d.Spec.Input != "auto" && d.Spec.Input != "points" {
		return doc.Fault(0, 0, "found GeoJSON, which holds points, and not "+d.Spec.Input)
	}
	d.Spec.Input = "points"
	if err := settleSystem(d, doc, file); err != nil {
		return err
	}
	return file.Open(d.Spec, func(from *cells.Reader) error { return table.Read(d, from) })
}

// settleSystem measures places on the globe, unless a flag or the file's own system says otherwise.
func settleSystem(d *Dataset, doc *jsontext.Document, file *geojson.File) error {
	spec, plane := &d.Spec, file.System.Name
	d.Guessed.System = cmp.Or(plane, Degrees)
	if first := spec.FirstFileGuesses; first != nil && first.System != "" && first.System != d.Guessed.System {
		return doc.Fault(0, 0, fmt.Sprintf("found places in %.80s, expected %.80s as in the first file", d.Guessed.System, first.System))
	}
	usesGeometry := spec.Columns == nil || slices.Equal(spec.Columns, []string{geojson.GeometryTitle})
	metricIsOpen := spec.Metric == Euclidean && !spec.MetricGiven && !spec.SecondFile && !spec.Standardize
	if metricIsOpen && (usesGeometry && plane == "" || guess.TitledAsPlace(spec.Columns)) {
		spec.Metric = Haversine
		doc.Remark("kilometres over the globe (--metric euclidean measures on a plane)")
	}
	switch {
	case !usesGeometry:
	case plane != "" && spec.Metric == Haversine && !(file.System.FitsGlobe && spec.MetricGiven && !spec.SecondFile):
		return doc.Fault(0, 0, fmt.Sprintf("found places in %.80s, expected %s for --metric haversine", plane, Degrees))
	case spec.Metric == Haversine:
		return file.CheckOnGlobe()
	case plane != "":
		doc.Remark(fmt.Sprintf("places on the plane of %.80s, in its units", plane))
	}
	return nil
}
