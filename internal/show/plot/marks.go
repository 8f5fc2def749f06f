package plot

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A centerGlyph is a dot in a black ring.
type centerGlyph struct{}

func (centerGlyph) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	c.SetColor(color.Black)
	draw.CircleGlyph{}.DrawGlyph(c, style, at)
	c.SetColor(style.Color)
	style.Radius *= 0.65
	draw.CircleGlyph{}.DrawGlyph(c, style, at)
}

// nameTags writes each centre's name beside it, on a side that is still free.
type nameTags struct {
	places plotter.XYs
	names  []string
	radius vg.Length
}

func (t nameTags) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	style := text.Style{Color: color.Black, Font: sans(10), Handler: p.TextHandler, XAlign: text.XCenter, YAlign: text.YCenter}
	var taken []vg.Rectangle
	for _, place := range t.places {
		taken = append(taken, box(vg.Point{X: toX(place.X), Y: toY(place.Y)}, vg.Point{X: t.radius, Y: t.radius}))
	}
	for at, name := range t.names {
		center := taken[at].Min.Add(taken[at].Max).Scale(0.5)
		half := vg.Point{X: style.Width(name)/2 + 2, Y: style.Height(name)/2 + 1}
		across, up := half.X+t.radius+1, half.Y+t.radius+1
		sides := []vg.Point{{X: across}, {X: -across}, {Y: up}, {Y: -up}, {X: across, Y: up}, {X: -across, Y: -up}, {X: across, Y: -up}, {X: -across, Y: up}}
		for _, side := range slices.Clone(sides) { // more places to try where the first eight are taken
			sides = append(sides, vg.Point{X: side.X / 2, Y: 2 * side.Y})
		}
		free := slices.IndexFunc(sides, func(side vg.Point) bool {
			tag := box(center.Add(side), half)
			return c.Contains(tag.Min) && c.Contains(tag.Max) &&
				!slices.ContainsFunc(taken, func(other vg.Rectangle) bool { return overlap(tag, other) })
		})
		middle := center.Add(sides[max(free, 0)])
		tag := box(middle, half)
		taken = append(taken, tag)
		c.SetColor(color.NRGBA{0xff, 0xff, 0xff, 0xc8})
		c.Fill(tag.Path())
		c.FillText(style, middle, name)
	}
}

func box(middle, half vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: middle.Sub(half), Max: middle.Add(half)}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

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
