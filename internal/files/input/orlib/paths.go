package orlib

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/dualfit/dualfit/internal/heap"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/layout"
)

// A graph holds the arcs that leave each vertex. General graph libraries keep these in
// maps, and then finding the paths takes many times as long as the solve.
type graph [][]arc

// An arc leads to a vertex.
type arc struct {
	to     int
	length float64
}

func (g graph) addEdge(a, b int, length float64) {
	g[a] = append(g[a], arc{b, length})
	g[b] = append(g[b], arc{a, length})
}

// dropRepeats keeps the last of the arcs between any two vertices.
func (g graph) dropRepeats() {
	last := make([]int, len(g))
	for from, arcs := range g {
		for at, a := range arcs {
			last[a.to] = at
		}
		g[from] = arcs[:0]
		for at, a := range arcs {
			if last[a.to] == at {
				g[from] = append(g[from], a)
			}
		}
	}
}

// sumsAreExact reports whether the length of two paths is the same in any order of adding.
func (g graph) sumsAreExact() bool {
	longest := (1 << 52) / float64(len(g))
	inexact := func(a arc) bool { return a.length > longest || a.length != math.Floor(a.length) }
	return !slices.ContainsFunc(g, func(arcs []arc) bool { return slices.ContainsFunc(arcs, inexact) })
}

// shortestPaths returns the distances from each vertex in turn, with +Inf where there is no path.
func (g graph) shortestPaths() []float64 {
	g.dropRepeats()
	n := len(g)
	p := paths{graph: g, cells: layout.Aligned[float64](n * n), reusable: make([]atomic.Bool, n)}
	exact := g.sumsAreExact()

	// Finished vertices cut most searches short if they are well connected, and spread over the graph.
	sources := rand.New(rand.NewPCG(1, 1)).Perm(n)
	slices.SortStableFunc(sources, func(a, b int) int { return len(g[b]) - len(g[a]) })

	workers := team.New(context.Background(), 0)
	defer workers.Close()
	var taken atomic.Int64
	workers.Run(workers.Size(), func(_, _ int) {
		var open heap.Heap[int]
		for at := taken.Add(1) - 1; at < int64(n); at = taken.Add(1) - 1 {
			p.search(sources[at], &open)
			p.reusable[sources[at]].Store(exact)
		}
	})
	return p.cells
}

// paths are the rows of distances, while they are being found.
type paths struct {
	graph graph
	cells []float64
	// reusable marks the finished rows, where adding to them gives the same bits as adding arc by arc.
	reusable []atomic.Bool
}

func (p paths) row(source int) []float64 { return p.cells[source*len(p.graph):][:len(p.graph)] }

// search is Dijkstra's algorithm. It goes no further at a vertex whose own row is
// reusable, since that row gives every path through the vertex at once.
func (p paths) search(source int, open *heap.Heap[int]) {
	distances := p.row(source)
	for to := range distances {
		distances[to] = math.Inf(1)
	}
	distances[source] = 0
	open.Push(heap.Entry[int]{Value: source})
	for len(*open) > 0 {
		path := open.Pop() // its length, and its last vertex
		switch {
		case path.Key > distances[path.Value]: // a shorter one was found meanwhile
		case p.reusable[path.Value].Load():
			shortenThrough(distances, path.Key, p.row(path.Value))
		default:
			for _, a := range p.graph[path.Value] {
				if length := path.Key + a.length; length < distances[a.to] {
					distances[a.to] = length
					open.Push(heap.Entry[int]{Key: length, Value: a.to})
				}
			}
		}
	}
}

// shortenThrough lowers distances to those by way of a vertex, which lies at toVertex.
func shortenThrough(distances []float64, toVertex float64, fromVertex []float64) {
	for to, rest := range fromVertex[:len(distances)] {
		// Numbers of 0 or more are in the order of their bits, and the least of two integers takes no branch.
		distances[to] = math.Float64frombits(min(math.Float64bits(distances[to]), math.Float64bits(toVertex+rest)))
	}
}
