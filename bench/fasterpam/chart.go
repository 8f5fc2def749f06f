package fasterpam

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/dualfit/dualfit/bench/harness"
)

// drawChart draws each case at each effort, against the peer at (1, 1).
func drawChart(path string, figures *harness.Figures) error {
	chart := plot.New()
	chart.Add(plotter.NewGrid())
	chart.X.Label.Text, chart.Y.Label.Text = "time / FasterPAM's", "cost / FasterPAM's median"
	chart.X.Min, chart.X.Max, chart.Y.Min, chart.Y.Max = 0, 1.1, 0.96, 1.01
	chart.Y.Tick.Marker = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) { // the default labels 1.01 as 1
		for percent := math.Ceil(100 * low); percent <= 100*high; percent++ {
			ticks = append(ticks, plot.Tick{Value: percent / 100, Label: fmt.Sprintf("%.2f", percent/100)})
		}
		return ticks
	})
	chart.Legend.XOffs, chart.Legend.Padding = -2*vg.Centimeter, vg.Millimeter
	if err := plotutil.AddScatters(chart, "FasterPAM", plotter.XYs{{X: 1, Y: 1}}, "fast", cases(figures, "fast"), "standard", cases(figures, "standard")); err != nil {
		return err
	}
	return chart.Save(16*vg.Centimeter, 10*vg.Centimeter, path)
}

// The chart reads the figures that have these names after an effort's.
const (
	speedUp  = ", speed-up"
	overPeer = ", cost / peer's median"
)

func cases(figures *harness.Figures, effort string) (points plotter.XYs) {
	costs := figures.Of(effort + overPeer)
	for at, speedup := range figures.Of(effort + speedUp) {
		points = append(points, plotter.XY{X: 1 / speedup, Y: costs[at]})
	}
	return points
}
