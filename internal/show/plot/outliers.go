package plot

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// outlierStyle is a black cross, a little larger than a client's dot of this radius.
func outlierStyle(radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: color.Black, Radius: radius + 2, Shape: draw.CrossGlyph{}}
}

// addOutlierKey explains the crosses, if there are any.
func addOutlierKey(p *plot.Plot, labels []int, radius vg.Length) {
	if slices.Contains(labels, -1) {
		p.Legend.Add("outlier", &plotter.Scatter{GlyphStyle: outlierStyle(radius)})
	}
}

// outliersLast reorders some clients so that no dot is drawn over a cross.
func outliersLast(clients, labels []int) []int {
	slices.SortStableFunc(clients, func(x, y int) int { return min(labels[y], 0) - min(labels[x], 0) })
	return clients
}
