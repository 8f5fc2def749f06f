package plot

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	mostPanels = 16
	// These keep a panel readable and an SVG file small.
	mostMembers, mostSteps = 60, 600
)

// Series gives the steps of the clients and of the candidates, where those are time series.
type Series struct {
	Client, Candidate func(index int) []float64
}

// drawSeries gives each of the largest clusters a panel, with its series behind its medoid.
func (a *Answer) drawSeries(area draw.Canvas) {
	members := make([][]int, len(a.Result.Centers))
	for client, label := range a.Result.Labels {
		if label >= 0 {
			members[label] = append(members[label], client)
		}
	}
	shown := sample(len(members), len(members))
	title := a.Title
	if len(shown) > mostPanels {
		slices.SortStableFunc(shown, func(x, y int) int { return cmp.Compare(len(members[y]), len(members[x])) })
		shown = slices.Sorted(slices.Values(shown[:mostPanels]))
		title += fmt.Sprintf(" (the %d largest clusters)", mostPanels)
	}
	style := newPanel("", "", "").Title.TextStyle
	area.FillText(style, vg.Point{X: area.Center().X, Y: area.Max.Y}, title)
	area = draw.Crop(area, 0, 0, 0, -2*style.Height(title))

	var panels []*plot.Plot
	low, high, steps := math.Inf(1), math.Inf(-1), 0.0
	for _, label := range shown {
		p := a.seriesPanel(label, members[label])
		panels = append(panels, p)
		low = min(low, p.Y.Min)
		high = max(high, p.Y.Max)
		steps = max(steps, p.X.Max)
	}
	columns := int(math.Ceil(math.Sqrt(float64(len(panels)))))
	grid := draw.Tiles{Cols: columns, Rows: (len(panels) + columns - 1) / columns, PadX: 10, PadY: 8}
	for at, p := range panels {
		// All panels have the same axes, so that the eye can compare them.
		p.Y.Min = low
		p.Y.Max = high
		p.X.Max = steps
		pad(&p.X)
		pad(&p.Y)
		p.X.Tick.Marker = roundTicks{leastStep: max(1, steps/5)}
		p.Y.Tick.Marker = roundTicks{leastStep: (high - low) / 5}
		p.Draw(grid.At(area, at%columns, at/columns))
	}
}

func (a *Answer) seriesPanel(label int, members []int) *plot.Plot {
	name := []rune(a.Names[label])
	p := newPanel(fmt.Sprintf("%s: %d series", string(name[:min(len(name), 20)]), len(members)), "", "")
	p.Title.TextStyle.Font = sans(10)
	p.Title.Padding = 3
	faint := color.NRGBAModel.Convert(clusterColor(label)).(color.NRGBA)
	faint.A = uint8(max(90, 220/math.Sqrt(float64(max(1, len(members))))))
	for _, at := range sample(len(members), mostMembers) {
		p.Add(seriesLine(a.Series.Client(members[at]), faint, 0.7))
	}
	p.Add(seriesLine(a.Series.Candidate(a.Result.Centers[label]), color.Black, 1.6))
	return p
}

// seriesLine numbers the steps from 1. Of a long series it draws evenly spaced ones.
func seriesLine(series []float64, shade color.Color, width vg.Length) *plotter.Line {
	stride := (len(series) + mostSteps - 1) / mostSteps
	var points plotter.XYs
	for at := 0; at < len(series); at += stride {
		points = append(points, plotter.XY{X: float64(at + 1), Y: series[at]})
	}
	return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: shade, Width: width}}
}
