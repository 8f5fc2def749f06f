package main

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/show/plot"
	"github.com/dualfit/dualfit/internal/show/report"
)

func (j *job) picture(result *dualfit.Result, rows *report.Rows, history []dualfit.Progress) *plot.Answer {
	picture := &plot.Answer{
		Title: fmt.Sprintf("%s: %s, proven gap %s",
			report.Short(filepath.Base(j.file), 40), report.Count(len(result.Centers), "centre"), report.Percent(result.Gap)),
		Problem: j.problem, Squared: j.options.Squared, Result: result, Plane: j.plane(), History: history,
	}
	if j.data.Spec.Metric == input.DTW {
		picture.Series = &plot.Series{Client: j.data.Clients.Series, Candidate: j.data.Candidates.Series, Channels: j.data.Spec.ChannelCount()}
	}
	for _, name := range rows.DistinctCenterNames() {
		picture.Names = append(picture.Names, report.Short(name, 28))
	}
	return picture
}

// plane is nil unless the points' own coordinates can be drawn.
func (j *job) plane() *plot.Plane {
	if j.data.Clients == nil || j.data.Clients.Dims > 2 || j.data.Spec.Metric.TakesNaN() {
		return nil
	}
	names := append(slices.Clone(j.data.ColumnNames), "", "")
	across, up := 0, 1
	if j.data.Spec.Metric == input.Haversine {
		names = []string{"latitude", "longitude"}
		across, up = 1, 0
	}
	unit := ""
	if j.data.Scale != nil { // both axes have one scale, so the picture shows the units in which distances were measured
		unit = " (standardized)"
	}
	places := func(points *input.Points) func(int) (x, y float64) {
		points = j.data.Scale.Apply(points)
		return func(index int) (x, y float64) {
			var place [2]float64
			copy(place[:], points.At(index))
			return place[across], place[up]
		}
	}
	return &plot.Plane{
		X: report.Short(names[across], 40) + unit, Y: report.Short(names[up], 40) + unit,
		Client: places(j.data.Clients), Candidate: places(j.data.Candidates),
	}
}
