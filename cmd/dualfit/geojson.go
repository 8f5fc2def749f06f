package main

import (
	"io"
	"math"

	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/files/resultfile"
	"github.com/dualfit/dualfit/internal/show/report"
)

const geoJSON = ".geojson"

// checkMap refuses a GeoJSON output for an input that has no places, before the solve.
func (o *outputs) checkMap(j *job) error {
	points := j.data.Clients
	if o.wants(geoJSON) && (points == nil || points.Dims != 2 || j.data.Spec.Metric.TakesNaN()) {
		return refuse("--out: GeoJSON needs points with two coordinates, which " + j.file + " does not give")
	}
	return nil
}

// writeMap writes the clients, and after them the centres, so that a map draws those on top.
// The rows are those that were kept, and centers holds the coordinates of their centres.
func (j *job) writeMap(w io.Writer, rows *report.Rows, centers [][]float64) error {
	centerNames := rows.DistinctCenterNames()
	sizes := make([]int, len(centers))
	all := j.withDropped(rows)
	var features []resultfile.Feature
	for row, label := range all.Labels {
		client := resultfile.Feature{Role: "client", Index: row, Name: nameAt(all.Names, row), Label: label}
		if index := j.data.Dropped.Index(row); index >= 0 {
			client.Place = j.data.EastAndNorth(j.data.Clients.At(index))
		}
		if label >= 0 && !math.IsInf(all.Distances[row], 1) {
			client.Center = &centerNames[label]
			client.Distance = &all.Distances[row]
			sizes[label]++
		}
		features = append(features, client)
	}
	for label, place := range centers {
		features = append(features, resultfile.Feature{
			Place: j.data.EastAndNorth(place), Role: "center", Index: rows.Centers[label],
			Name: nameAt(rows.CenterNames, label), Label: label, Size: &sizes[label],
		})
	}
	system := j.data.Guessed.System
	replaceIf(system == input.Degrees || j.data.Spec.Metric == input.Haversine, &system, "")
	return resultfile.WriteGeoJSON(w, system, features)
}

func nameAt(names []string, at int) *string {
	if names == nil {
		return nil
	}
	return &names[at]
}
