package resultfile

import (
	"encoding/json"
	"io"
	"strings"
)

// A Feature is a client or a centre on a map.
type Feature struct {
	// Place is east and then north. It is nil for a row that was dropped.
	Place []float64 `json:"-"`

	Role  string  `json:"role"` // "client" or "center"
	Index int     `json:"index"`
	Name  *string `json:"name,omitempty"`
	// Label is the position of the centre among the centres, or −1.
	Label int `json:"label"`
	// Center and Distance are those of a client that is served, and Size counts a centre's clients.
	Center   *string  `json:"center,omitempty"`
	Distance *float64 `json:"distance,omitempty"`
	Size     *int     `json:"size,omitempty"`
}

type point struct {
	Type        string    `json:"type"`
	Coordinates []float64 `json:"coordinates"`
}

type featureObject struct {
	Type       string  `json:"type"`
	Geometry   *point  `json:"geometry"`
	Properties Feature `json:"properties"`
}

// WriteGeoJSON writes a FeatureCollection with one feature a line. The system is empty for longitude
// and latitude. Any other is named as the specification of 2008 has it, which GIS programs still follow.
func WriteGeoJSON(w io.Writer, system string, features []Feature) error {
	text := []byte(`{"type":"FeatureCollection",`)
	if system != "" {
		name, err := json.Marshal(strings.Replace(system, "EPSG:", "urn:ogc:def:crs:EPSG::", 1))
		if err != nil {
			return err
		}
		text = append(text, `"crs":{"type":"name","properties":{"name":`...)
		text = append(appendPrintable(text, name), "}},"...)
	}
	text = append(text, `"features":[`...)
	separator := "\n"
	for _, feature := range features {
		object := featureObject{Type: "Feature", Properties: feature}
		if feature.Place != nil {
			object.Geometry = &point{"Point", feature.Place}
		}
		line, err := json.Marshal(object)
		if err != nil {
			return err
		}
		text = appendPrintable(append(text, separator...), line)
		separator = ",\n"
	}
	_, err := w.Write(append(text, "\n]}\n"...))
	return err
}
