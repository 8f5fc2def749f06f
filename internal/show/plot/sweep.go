package plot

import (
	"fmt"
	"image/color"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/dualfit/dualfit/internal/files/resultfile"
)

// Sweep draws cost, bound and silhouette against k, and marks the suggested k.
func Sweep(w io.Writer, format Format, sweep *resultfile.Sweep) error {
	cost := curve{name: "cost", color: costColor}
	bound := curve{name: "lower bound", color: boundColor, dashed: true}
	silhouette := curve{color: color.RGBA{0x00, 0x9e, 0x73, 0xff}}
	for _, row := range sweep.Rows {
		cost.add(float64(row.K), row.Cost)
		bound.add(float64(row.K), row.LowerBound)
		if row.Silhouette != nil {
			silhouette.add(float64(row.K), *row.Silhouette)
		}
	}
	title := "Silhouette"
	if sweep.SuggestedK > 0 {
		title = fmt.Sprintf("Silhouette: highest at k = %d", sweep.SuggestedK)
	}
	costs := newPanel("Cost and proven bound", "k", "cost")
	silhouettes := newPanel(title, "k", "mean "+sweep.SilhouetteName())
	costs.Y.Min = 0
	drawAgainstK(costs, sweep.SuggestedK, cost, bound)
	drawAgainstK(silhouettes, sweep.SuggestedK, silhouette)
	return render(w, format, 860, 380, func(page draw.Canvas) {
		left, right := split(page, 0.5)
		costs.Draw(left)
		if len(silhouette.points) > 0 {
			silhouettes.Draw(right)
		}
	})
}

func drawAgainstK(p *plot.Plot, suggested int, curves ...curve) {
	addGrid(p)
	for _, c := range curves {
		c.drawOn(p)
	}
	p.X.Tick.Marker = roundTicks{leastStep: 1}
	pad(&p.X)
	pad(&p.Y)
	if k := float64(suggested); k > 0 {
		p.Add(&plotter.Line{
			XYs:       plotter.XYs{{X: k, Y: p.Y.Min}, {X: k, Y: p.Y.Max}},
			LineStyle: draw.LineStyle{Color: color.Gray{0x60}, Width: 0.75},
		})
	}
}
