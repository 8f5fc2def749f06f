package input

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/dualfit/dualfit"
)

// mostVertices keeps a graph's matrix of shortest paths within 2 GiB.
const mostVertices = 16_000

// readPMedian reads vertices, edges and p, and then the edges. Of an edge given twice, the last length counts.
func (d *Dataset) readPMedian(s *source) (err error) {
	w := words{source: s}
	n := w.integer("a number of vertices", 1, mostVertices)
	edges := w.integer("a number of edges", n-1, math.MaxInt32)
	d.Options = dualfit.Options{Objective: dualfit.Median, K: w.integer("p", 1, n)}
	graph := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	for v := range n {
		graph.AddNode(simple.Node(v))
	}
	for at := 0; at < edges && w.err == nil; at++ {
		from, to := w.integer("a vertex", 1, n)-1, w.integer("a vertex", 1, n)-1
		if length := w.number("a length of 0 or more", 0); from != to {
			graph.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(from), T: simple.Node(to), W: length})
		}
	}
	if err := w.end(); err != nil {
		return err
	}
	cells := make([]float64, 0, n*n)
	for from := range n {
		paths := path.DijkstraFrom(simple.Node(from), graph)
		for to := range int64(n) {
			cells = append(cells, paths.WeightTo(to))
		}
	}
	d.Description = fmt.Sprintf("OR-Library p-median graph, %d vertices, %d edges, p = %d", n, edges, d.Options.K)
	d.Problem, err = dualfit.FromMatrix(cells, n, n, dualfit.ColumnMajor)
	return err
}

// readWarehouses ignores capacities and demands: a cost covers a customer's whole demand.
func (d *Dataset) readWarehouses(s *source) (err error) {
	w := words{source: s}
	sites, customers := w.integer("a number of sites", 1, math.MaxInt32), w.integer("a number of customers", 1, math.MaxInt32)
	d.Options.Objective = dualfit.Median
	for i := 0; i < sites && w.err == nil; i++ {
		w.next() // the capacity, or in some files that word itself
		d.Options.OpeningCosts = append(d.Options.OpeningCosts, w.number("an opening cost of 0 or more", 0))
	}
	var cells []float64
	for j := 0; j < customers && w.err == nil; j++ {
		w.number("a demand", 0)
		for i := 0; i < sites && w.err == nil; i++ {
			cells = append(cells, w.number("a cost of 0 or more", 0))
		}
	}
	if err := w.end(); err != nil {
		return err
	}
	d.Description = fmt.Sprintf("OR-Library warehouse file, %d customers, %d sites; ignored: capacities", customers, sites)
	d.Problem, err = dualfit.FromMatrix(cells, customers, sites, dualfit.RowMajor)
	return err
}
