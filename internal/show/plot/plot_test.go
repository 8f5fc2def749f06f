package plot

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/resultfile"
)

// svgText parses a picture as XML and returns its text.
func svgText(t *testing.T, paint func(io.Writer, Format) error) string {
	t.Helper()
	var picture bytes.Buffer
	if err := paint(&picture, SVG); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(picture.String(), "NaN") || strings.Contains(picture.String(), "Inf") {
		t.Error("a coordinate is not finite")
	}
	var text strings.Builder
	for decoder := xml.NewDecoder(&picture); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return text.String()
		} else if err != nil {
			t.Fatal(err)
		}
		if characters, ok := token.(xml.CharData); ok {
			text.Write(characters)
		}
	}
}

func answerFor(t *testing.T, rows [][]float64, names ...string) *Answer {
	t.Helper()
	problem, err := dualfit.FromRows(rows)
	if err != nil {
		t.Fatal(err)
	}
	result, err := dualfit.Solve(t.Context(), problem, dualfit.Options{K: len(names)})
	if err != nil {
		t.Fatal(err)
	}
	return &Answer{Title: "title", Problem: problem, Result: result, Names: names, History: []dualfit.Progress{{Cost: math.Inf(1)}}}
}

func TestNamesAreEscaped(t *testing.T) {
	const name = `</text><b x="1">&$\x$`
	if text := svgText(t, answerFor(t, [][]float64{{0, 1}, {1, 0}}, name).Draw); !strings.Contains(text, name) {
		t.Errorf("the picture's text lacks the name: %q", text)
	}
}

func TestDegenerateAnswersAreDrawn(t *testing.T) {
	inf := math.Inf(1)
	for _, rows := range [][][]float64{
		{{0}}, {{0, 0}, {0, 0}}, {{3}, {4}, {5}}, {{3, 4, 5}}, {{0, 1e150}, {1e150, 0}}, {{0, 1e-150}, {1e-150, 0}}, {{0, inf}, {1, 0}},
	} {
		answer := answerFor(t, rows, "centre")
		onLine := func(j int) (x, y float64) { return rows[j%len(rows)][0], 0 }
		for _, answer.Plane = range []*Plane{nil, {Client: onLine, Candidate: onLine}} {
			if text := svgText(t, answer.Draw); !strings.Contains(text, "lower bound") {
				t.Errorf("%v: no legend in %q", rows, text)
			}
		}
	}
}

func TestPNG(t *testing.T) {
	var picture bytes.Buffer
	if err := answerFor(t, [][]float64{{0, 1}, {1, 0}}, "東京").Draw(&picture, PNG); err != nil {
		t.Fatal(err)
	}
	if size, err := png.DecodeConfig(&picture); err != nil || size.Width < 1000 {
		t.Errorf("got %v, %v", size, err)
	}
}

func TestProjectionRecoversAPlane(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	points := make([][]float64, 80)
	for j := range points {
		u, v := 3*random.Float64(), random.Float64()
		points[j] = []float64{u + v, u - v, 7, 2 * u}
	}
	problem, _ := dualfit.FromPoints(points, dualfit.Euclidean)
	places := project(problem, false, sample(len(points), len(points)))
	scale := func(j int) float64 {
		return math.Hypot(places[j].X-places[0].X, places[j].Y-places[0].Y) / problem.Distance(0, j)
	}
	for j := 2; j < len(points); j++ {
		if !(math.Abs(scale(j)/scale(1)-1) < 1e-6) {
			t.Fatalf("point %d is at scale %v, point 1 at %v", j, scale(j), scale(1))
		}
	}
}

func TestSweepMarksItsSuggestion(t *testing.T) {
	width := 0.5
	rows := []resultfile.SweepRow{{K: 1, Cost: 9, LowerBound: 8}, {K: 2, Cost: 0, Silhouette: &width}}
	for want, sweep := range map[string]*resultfile.Sweep{"highest at k = 2": {Rows: rows, SuggestedK: 2}, "lower bound": {Rows: rows[:1]}} {
		if text := svgText(t, func(w io.Writer, format Format) error { return Sweep(w, format, sweep) }); !strings.Contains(text, want) {
			t.Errorf("the picture's text lacks %q: %q", want, text)
		}
	}
}
