package input

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/dualfit/dualfit"
)

// recogniseBenchmark returns the kind of a benchmark file from its start, or "auto" for the others.
func recogniseBenchmark(l *lines) string {
	if first, _ := l.start(12); isTSPLIB(first) {
		return "tsplib"
	}
	first, _ := l.peek(0)
	head := wholeNumbers(first.text)
	switch {
	case len(head) == 3 && isPMedian(l, head[0], head[1], head[2]):
		return "orlib-pmed"
	case len(head) == 2 && isWarehouses(l, head[0]):
		return "orlib-cap"
	}
	return "auto"
}

// wholeNumbers returns nil unless a line has nothing else, and at most three.
func wholeNumbers(text []byte) (all []int) {
	for word := range bytes.FieldsSeq(text) {
		n, ok := wholeNumber(word)
		if !ok || len(all) == 3 {
			return nil
		}
		all = append(all, n)
	}
	return all
}

func isPMedian(l *lines, vertices, edges, p int) bool {
	if p < 1 || p > vertices || edges < max(1, vertices-1) {
		return false
	}
	first, all := l.start(2000)
	return (len(first)-1 == edges || !all && len(first) <= edges) && !slices.ContainsFunc(first[1:], func(line line) bool {
		edge := wholeNumbers(line.text)
		return len(edge) != 3 || min(edge[0], edge[1]) < 1 || max(edge[0], edge[1]) > vertices
	})
}

// isWarehouses looks for the first customer's demand, alone on its line after the sites.
func isWarehouses(l *lines, sites int) bool {
	if sites < 1 || sites > 10_000 {
		return false
	}
	first, _ := l.start(sites + 3)
	return len(first) == sites+3 && len(fields(first[sites+1].text)) == 1 &&
		!slices.ContainsFunc(first[1:sites+1], func(line line) bool { return len(fields(line.text)) != 2 })
}

// readPMedian reads vertices, edges and p, and then the edges. Of an edge given twice, the last length counts.
func (d *Dataset) readPMedian(l *lines) (err error) {
	w := words{lines: l}
	n := w.integer("a number of vertices", 1, mostVertices)
	edges := w.integer("a number of edges", n-1, mostEdges)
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
	d.Description = fmt.Sprintf("OR-Library p-median graph, %s vertices, %s, p = %d", humanize.Comma(int64(n)), count(edges, "edge"), d.Options.K)
	d.Problem, err = dualfit.FromMatrix(cells, n, n, dualfit.ColumnMajor)
	return err
}

// readWarehouses ignores capacities and demands: a cost covers a customer's whole demand.
func (d *Dataset) readWarehouses(l *lines) (err error) {
	w := words{lines: l}
	sites, customers := w.integer("a number of sites", 1, mostColumns), w.integer("a number of customers", 1, math.MaxInt32)
	d.Options.Objective = dualfit.Median
	for i := 0; i < sites && w.err == nil; i++ {
		w.word() // the capacity, or in some files that word itself
		d.Options.OpeningCosts = append(d.Options.OpeningCosts, w.number("an opening cost of 0 or more", 0))
	}
	var cells pile[float64]
	for j := 0; j < customers && w.err == nil; j++ {
		w.number("a demand", 0)
		for i := 0; i < sites && w.err == nil; i++ {
			cells.add(w.number("a cost of 0 or more", 0))
		}
	}
	if err := w.end(); err != nil {
		return err
	}
	d.Description = fmt.Sprintf("OR-Library warehouse file, %s, %s; ignored: capacities", count(customers, "customer"), count(sites, "site"))
	d.Problem, err = dualfit.FromMatrix(cells.join(), customers, sites, dualfit.RowMajor)
	return err
}
