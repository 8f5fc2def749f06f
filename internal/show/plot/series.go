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
	mostMembers, mostSteps, mostChannels = 60, 600, 12
)

// Series gives the steps of the clients and of the candidates, where those are time series.
type Series struct {
	Client, Candidate func(index int) []float64
	// Channels is how many series, of one length, each holds. They are drawn side by side.
	Channels int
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
	switch channels := a.Series.Channels; {
	case channels > mostChannels:
		title += fmt.Sprintf("; the first %d of %d channels, side by side", mostChannels, channels)
	case channels > 1:
		title += fmt.Sprintf("; %d channels side by side", channels)
	}
	style := newPanel("", "", "").Title.TextStyle
	area.FillText(style, vg.Point{X: area.Center().X, Y: area.Max.Y}, title)
	area = draw.Crop(area, 0, 0, 0, -2*style.Height(title))

	longest := 0
	for client := range a.Result.Labels {
		longest = max(longest, len(a.Series.Client(client)))
	}
	for _, center := range a.Result.Centers {
		longest = max(longest, len(a.Series.Candidate(center)))
	}
	var panels []*plot.Plot
	low, high, steps := math.Inf(1), math.Inf(-1), 0.0
	for _, label := range shown {
		p := a.seriesPanel(label, members[label], longest)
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

func (a *Answer) seriesPanel(label int, members []int, longest int) *plot.Plot {
	name := []rune(a.Names[label])
	p := newPanel(fmt.Sprintf("%s: %d series", string(name[:min(len(name), 20)]), len(members)), "", "")
	p.Title.TextStyle.Font = sans(10)
	p.Title.Padding = 3
	faint := color.NRGBAModel.Convert(clusterColor(label)).(color.NRGBA)
	faint.A = uint8(max(90, 220/math.Sqrt(float64(max(1, len(members))))))
	for _, at := range sample(len(members), mostMembers) {
		a.Series.addLines(p, a.Series.Client(members[at]), longest, faint, 0.7)
	}
	a.Series.addLines(p, a.Series.Candidate(a.Result.Centers[label]), longest, color.Black, 1.6)
	return p
}

// addLines draws each channel in a stretch of its own, which has room for the longest row's.
func (s *Series) addLines(p *plot.Plot, row []float64, longest int, shade color.Color, width vg.Length) {
	channels := max(1, s.Channels)
	steps := len(row) / channels
	for channel := range min(channels, mostChannels) {
		line := seriesLine(row[channel*steps:][:steps], mostSteps/min(channels, mostChannels), shade, width)
		for at := range line.XYs {
			line.XYs[at].X += float64(channel * longest / channels)
		}
		p.Add(line)
	}
}

// seriesLine numbers the steps from 1. Of a long series it draws evenly spaced ones.
func seriesLine(series []float64, most int, shade color.Color, width vg.Length) *plotter.Line {
	stride := (len(series) + most - 1) / most
	var points plotter.XYs
	for at := 0; at < len(series); at += stride {
		points = append(points, plotter.XY{X: float64(at + 1), Y: series[at]})
	}
	return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: shade, Width: width}}
}
