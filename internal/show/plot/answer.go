package plot

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"

	"github.com/dustin/go-humanize"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/dualfit/dualfit"
)

const (
	mostDots  = 30_000 // more would hide each other, and slow a viewer of SVG
	mostNames = 40
)

// An Answer is what the picture of a solve shows.
type Answer struct {
	Title   string
	Problem *dualfit.Problem
	Squared bool // the problem gives squared distances
	Result  *dualfit.Result
	// Names has one name for each centre, without control characters.
	Names []string
	// Plane is nil unless the points have two coordinates or one. The places are then projected.
	Plane *Plane
	// Series, if set, takes the place of any plane.
	Series  *Series
	History []dualfit.Progress
}

// A Plane gives the axes' names and the places of clients and candidates.
type Plane struct {
	X, Y              string
	Client, Candidate func(index int) (x, y float64)
}

// Draw shows the clusters and their centres, beside cost and bound over time.
func (a *Answer) Draw(w io.Writer, format Format) error {
	return render(w, format, 1000, 540, func(page draw.Canvas) {
		left, right := split(page, 0.68)
		if a.Series != nil {
			a.drawSeries(left)
		} else {
			a.clusters(left).Draw(left)
		}
		a.history().Draw(right)
	})
}

func (a *Answer) clusters(area draw.Canvas) *plot.Plot {
	labels := a.Result.Labels
	shown := outliersLast(sample(len(labels), mostDots), labels)
	title := a.Title
	if len(shown) < len(labels) {
		title += fmt.Sprintf(" (%s of %s clients shown)", humanize.Comma(mostDots), humanize.Comma(int64(len(labels))))
	}
	p := newPanel(title, "projected from the distances: near means alike", "")
	clients, centers := a.places(shown)
	if a.Plane != nil {
		p.X.Label.Text = a.Plane.X
		p.Y.Label.Text = a.Plane.Y
	} else {
		p.X.Tick.Marker = plot.ConstantTicks{}
		p.Y.Tick.Marker = plot.ConstantTicks{}
	}
	radius := vg.Length(min(4.5, max(0.9, 70/math.Sqrt(float64(len(shown))))))
	p.Add(&plotter.Scatter{XYs: clients, GlyphStyleFunc: func(at int) draw.GlyphStyle {
		if labels[shown[at]] < 0 {
			return outlierStyle(radius)
		}
		return draw.GlyphStyle{Color: clusterColor(labels[shown[at]]), Radius: radius, Shape: draw.CircleGlyph{}}
	}})
	addOutlierKey(p, labels, radius)
	ring := max(radius+1, vg.Length(min(6, 35/math.Sqrt(float64(len(centers))))))
	if len(centers) <= mostNames {
		p.Add(nameTags{centers, a.Names, ring})
	}
	p.Add(&plotter.Scatter{XYs: centers, GlyphStyleFunc: func(at int) draw.GlyphStyle {
		return draw.GlyphStyle{Color: clusterColor(at), Radius: ring, Shape: centerGlyph{}}
	}})
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		pad(axis)
		// Ticks stay where the data is: a map has no latitude of 150.
		axis.Tick.Marker = plot.ConstantTicks(axis.Tick.Marker.Ticks(axis.Min, axis.Max))
	}
	equalScales(p, area)
	return p
}

func (a *Answer) places(shown []int) (clients, centers plotter.XYs) {
	if a.Plane == nil {
		all := project(a.Problem, a.Squared, slices.Concat(shown, a.nearestClients()))
		return all[:len(shown)], all[len(shown):]
	}
	locate := func(indices []int, place func(int) (x, y float64)) plotter.XYs {
		places := make(plotter.XYs, len(indices))
		for at, index := range indices {
			places[at].X, places[at].Y = place(index)
		}
		return places
	}
	return locate(shown, a.Plane.Client), locate(a.Result.Centers, a.Plane.Candidate)
}

// nearestClients returns the client that stands for each centre in a projection:
// the nearest that it serves, or the nearest of all if it serves none.
func (a *Answer) nearestClients() []int {
	centers := a.Result.Centers
	nearest := slices.Repeat([]int{-1}, len(centers))
	offer := func(client, at int) {
		if best := nearest[at]; best < 0 || a.Problem.Distance(client, centers[at]) < a.Problem.Distance(best, centers[at]) {
			nearest[at] = client
		}
	}
	for client, label := range a.Result.Labels {
		if label >= 0 {
			offer(client, label)
		}
	}
	for at := range centers {
		if nearest[at] < 0 {
			for client := range a.Result.Labels {
				offer(client, at)
			}
		}
	}
	return nearest
}

// equalScales widens one axis until a circle looks round.
func equalScales(p *plot.Plot, area draw.Canvas) {
	size := p.DataCanvas(area).Size()
	width := float64(size.X)
	height := float64(size.Y)
	scale := max((p.X.Max-p.X.Min)/width, (p.Y.Max-p.Y.Min)/height)
	for axis, length := range map[*plot.Axis]float64{&p.X: width, &p.Y: height} {
		middle := (axis.Min + axis.Max) / 2
		axis.Min = middle - scale*length/2
		axis.Max = middle + scale*length/2
	}
}

// clusterColor steps round the hues by the golden angle, so that any run of clusters differs.
func clusterColor(label int) color.Color {
	_, hue := math.Modf(0.57 + float64(label)*(math.Phi-1))
	return palette.HSVA{H: hue, S: []float64{0.75, 0.6, 0.9}[label%3], V: []float64{0.8, 0.88, 0.62}[label%3], A: 1}
}

func (a *Answer) history() *plot.Plot {
	final := dualfit.Progress{Cost: a.Result.Cost, LowerBound: a.Result.LowerBound, Elapsed: a.Result.BuildTime + a.Result.SolveTime}
	if len(a.History) > 0 {
		final.Elapsed = max(final.Elapsed, a.History[len(a.History)-1].Elapsed)
	}
	unit, perSecond := "seconds", 1.0
	if final.Elapsed.Seconds() < 1 {
		unit = "milliseconds"
		perSecond = 1000
	}
	cost := curve{name: "cost", color: costColor, steps: true}
	bound := curve{name: "lower bound", color: boundColor, dashed: true, steps: true}
	for _, state := range append(slices.Clip(a.History), final) {
		cost.add(state.Elapsed.Seconds()*perSecond, state.Cost)
		if state.LowerBound > 0 || state == final { // an early 0 would flatten both curves
			bound.add(state.Elapsed.Seconds()*perSecond, state.LowerBound)
		}
	}
	p := newPanel("Cost and proven bound", unit, "")
	addGrid(p)
	cost.drawOn(p)
	bound.drawOn(p)
	pad(&p.X)
	p.Y.Max += max(p.Y.Max-p.Y.Min, p.Y.Max/100) / 10 // room for the legend
	p.Y.Min = min(p.Y.Min, p.Y.Max*0.99)
	pad(&p.Y)
	return p
}
