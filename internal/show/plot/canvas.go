// Package plot draws answers and sweeps as SVG or PNG pictures.
package plot

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Format is a picture's file extension.
type Format string

// The formats.
const (
	SVG Format = ".svg"
	PNG Format = ".png"
)

var (
	costColor  = color.RGBA{0xd5, 0x5e, 0x00, 0xff}
	boundColor = color.RGBA{0x00, 0x72, 0xb2, 0xff}
	gridColor  = color.Gray{0xe8}
)

// render lets paint fill a white page, and writes the page.
func render(w io.Writer, format Format, width, height vg.Length, paint func(page draw.Canvas)) error {
	var canvas vg.CanvasWriterTo
	switch format {
	case SVG:
		canvas = vgsvg.New(width, height)
	case PNG:
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(120))}
	default:
		return fmt.Errorf("found the format %q, expected %s or %s", format, SVG, PNG)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Rectangle.Path())
	const margin = 14
	paint(draw.Crop(page, margin, -margin, margin, -margin))
	_, err := canvas.WriteTo(w)
	return err
}

// split cuts a page into a left part of the given share and the rest.
func split(page draw.Canvas, share float64) (left, right draw.Canvas) {
	const gutter = 14
	width := page.Size().X
	cut := width * vg.Length(share)
	return draw.Crop(page, 0, cut-width-gutter, 0, 0), draw.Crop(page, cut+gutter, 0, 0, 0)
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newPanel(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text = title
	p.Title.TextStyle.Font = sans(13)
	p.Title.Padding = 8
	p.X.Label.Text = x
	p.Y.Label.Text = y
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font = sans(11)
		axis.Tick.Label.Font = sans(9)
		axis.Label.Padding = 4
		axis.Tick.Marker = roundTicks{}
	}
	p.Legend.TextStyle.Font = sans(11)
	p.Legend.Top = true
	return p
}

func addGrid(p *plot.Plot) {
	grid := plotter.NewGrid()
	grid.Vertical.Color = gridColor
	grid.Horizontal.Color = gridColor
	p.Add(grid)
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten. The library's
// own ticks fail on very large, very small and very narrow ranges.
type roundTicks struct {
	leastStep float64
}

func (r roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	const most = 8
	least := max((high-low)/most, r.leastStep)
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, times := range []float64{1, 2, 5, 10} {
		if step*times >= least {
			step *= times
			break
		}
	}
	for n := range most + 1 {
		if value := (math.Ceil(low/step) + float64(n)) * step; value <= high {
			label := strconv.FormatFloat(value, 'g', 12, 64)
			if math.Abs(value) >= 1e6 && step >= 1e4 {
				mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', 11, 64), "e+")
				label = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".") + "e" + strings.TrimPrefix(exponent, "0")
			}
			ticks = append(ticks, plot.Tick{Value: value, Label: label})
		}
	}
	return ticks
}

// pad widens an axis a little, and gives some room to one that holds a single value.
func pad(axis *plot.Axis) {
	margin := max((axis.Max-axis.Min)/25, math.Abs(axis.Max)*1e-9)
	if axis.Min == axis.Max {
		margin = math.Abs(axis.Max) / 10
	}
	if margin == 0 {
		margin = 1
	}
	axis.Min -= margin
	axis.Max += margin
}

// A curve is a named line with a dot at each value.
type curve struct {
	name   string
	color  color.Color
	dashed bool
	steps  bool
	points plotter.XYs
}

// add skips values that are not finite, such as the cost before the first answer.
func (c *curve) add(x, y float64) {
	if plotter.CheckFloats(x, y) == nil {
		c.points = append(c.points, plotter.XY{X: x, Y: y})
	}
}

func (c *curve) drawOn(p *plot.Plot) {
	line := &plotter.Line{XYs: c.points, LineStyle: draw.LineStyle{Color: c.color, Width: 1.5}}
	if c.steps {
		line.StepStyle = plotter.PostStep
	}
	dots := &plotter.Scatter{XYs: c.points, GlyphStyle: draw.GlyphStyle{Color: c.color, Radius: 2.5, Shape: draw.CircleGlyph{}}}
	if c.dashed {
		line.Dashes = []vg.Length{4, 3}
		dots.Radius = 1.5
	}
	p.Add(line, dots)
	if c.name != "" {
		p.Legend.Add(c.name, line)
	}
}
