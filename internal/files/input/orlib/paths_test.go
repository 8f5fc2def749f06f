package orlib

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
)

func TestShortestPathsEqualGonumsBitForBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, length := range map[string]func() float64{
		"whole, with ties and zeros": func() float64 { return float64(random.IntN(5)) },
		"whole":                      func() float64 { return float64(random.IntN(1000)) },
		"too large to add exactly":   func() float64 { return float64(random.Int64N(1 << 53)) },
		"fractions":                  random.Float64,
	} {
		for range 30 {
			n := 1 + random.IntN(50)
			ours := make(graph, n)
			theirs := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
			for v := range n {
				theirs.AddNode(simple.Node(v))
			}
			for range random.IntN(5 * n) { // few edges leave islands, and many repeat
				if a, b, w := random.IntN(n), random.IntN(n), length(); a != b {
					ours.addEdge(a, b, w)
					theirs.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(a), T: simple.Node(b), W: w})
				}
			}
			cells := ours.shortestPaths()
			for from := range n {
				want := path.DijkstraFrom(simple.Node(from), theirs)
				for to := range n {
					if got := cells[from*n+to]; got != want.WeightTo(int64(to)) {
						t.Fatalf("%s: from %d to %d got %v, want %v", name, from, to, got, want.WeightTo(int64(to)))
					}
				}
			}
		}
	}
}

// BenchmarkShortestPaths times rings with random chords.
func BenchmarkShortestPaths(b *testing.B) {
	for _, c := range []struct {
		vertices, edges int
		unit            float64
	}{{900, 16_200, 1}, {900, 16_200, 0.1}, {5000, 7500, 1}, {5000, 25_000, 1}, {5000, 25_000, 0.1}} {
		b.Run(fmt.Sprintf("vertices=%d,edges=%d,unit=%v", c.vertices, c.edges, c.unit), func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			g := make(graph, c.vertices)
			for edge := range c.edges {
				step := 1
				if edge >= c.vertices {
					step += random.IntN(c.vertices - 1)
				}
				g.addEdge(edge%c.vertices, (edge+step)%c.vertices, c.unit*float64(1+random.IntN(100)))
			}
			for b.Loop() {
				g.shortestPaths()
			}
		})
	}
}
