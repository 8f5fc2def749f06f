// Package orlib reads OR-Library's p-median graphs and warehouse files.
package orlib

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/pile"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// firstNumbers returns the whole numbers of the first line, by which both kinds of file give their sizes.
func firstNumbers(l *lines.Reader) []int {
	first, _ := l.PeekLine(0)
	return wholeNumbers(first.Text)
}

// wholeNumbers returns nil unless a line has nothing else, and at most three.
func wholeNumbers(text []byte) (all []int) {
	for word := range bytes.FieldsSeq(text) {
		n, ok := parse.Whole(word)
		if !ok || len(all) == 3 {
			return nil
		}
		all = append(all, n)
	}
	return all
}

// ReadPMedian reads vertices, edges and p, and then the edges. Of an edge given twice, the last length counts.
func ReadPMedian(d *dataset.Dataset, l *lines.Reader) (err error) {
	w := lines.Words{Reader: l}
	n := w.Integer("a number of vertices", 1, source.MostVertices)
	edges := w.Integer("a number of edges", n-1, source.MostEdges)
	d.Options = dualfit.Options{Objective: dualfit.Median, K: w.Integer("p", 1, n)}
	roads := make(graph, n)
	for at := 0; at < edges && w.Err == nil; at++ {
		from := w.Integer("a vertex", 1, n) - 1
		to := w.Integer("a vertex", 1, n) - 1
		if length := w.Float("a length of 0 or more", 0); from != to {
			roads.addEdge(from, to, length)
		}
	}
	if err := w.End(); err != nil {
		return err
	}
	d.Description = fmt.Sprintf("OR-Library p-median graph, %s vertices, %s, p = %d", humanize.Comma(int64(n)), message.Count(edges, "edge"), d.Options.K)
	d.Problem, err = dualfit.FromMatrix(roads.shortestPaths(), n, n, dualfit.ColumnMajor)
	return err
}

// ReadWarehouses ignores capacities and demands unless they are asked for. A cost covers a customer's whole demand.
func ReadWarehouses(d *dataset.Dataset, l *lines.Reader) (err error) {
	w := lines.Words{Reader: l}
	sites := w.Integer("a number of sites", 1, source.MostColumns)
	customers := w.Integer("a number of customers", 1, math.MaxInt32)
	d.Options.Objective = dualfit.Median
	var own loads
	for i := 0; i < sites && w.Err == nil; i++ {
		own.addCapacity(w.Word())
		d.Options.OpeningCosts = append(d.Options.OpeningCosts, w.Float("an opening cost of 0 or more", 0))
	}
	var cells pile.Pile[float64]
	for j := 0; j < customers && w.Err == nil; j++ {
		own.demands = append(own.demands, w.Float("a demand", 0))
		for i := 0; i < sites && w.Err == nil; i++ {
			cells.Add(w.Float("a cost of 0 or more", 0))
		}
	}
	if err := w.End(); err != nil {
		return err
	}
	d.Description = fmt.Sprintf("OR-Library warehouse file, %s, %s", message.Count(customers, "customer"), message.Count(sites, "site"))
	if err := own.offerTo(d); err != nil {
		return err
	}
	d.Problem, err = dualfit.FromMatrix(cells.Join(), customers, sites, dualfit.RowMajor)
	return err
}

// RecognizePMedian reports whether three sizes are followed by as many edges as they promise.
func RecognizePMedian(l *lines.Reader) bool {
	sizes := firstNumbers(l)
	if len(sizes) != 3 {
		return false
	}
	vertices, edges, p := sizes[0], sizes[1], sizes[2]
	if p < 1 || p > vertices || edges < max(1, vertices-1) {
		return false
	}
	first, all := l.FirstLines(2000)
	return (len(first)-1 == edges || !all && len(first) <= edges) && !slices.ContainsFunc(first[1:], func(line lines.Line) bool {
		edge := wholeNumbers(line.Text)
		return len(edge) != 3 || min(edge[0], edge[1]) < 1 || max(edge[0], edge[1]) > vertices
	})
}

// RecognizeWarehouses looks for the first customer's demand, alone on its line after the sites.
func RecognizeWarehouses(l *lines.Reader) bool {
	sizes := firstNumbers(l)
	if len(sizes) != 2 {
		return false
	}
	sites := sizes[0]
	if sites < 1 || sites > 10_000 {
		return false
	}
	first, _ := l.FirstLines(sites + 3)
	return len(first) == sites+3 && len(parse.Fields(first[sites+1].Text)) == 1 &&
		!slices.ContainsFunc(first[1:sites+1], func(line lines.Line) bool { return len(parse.Fields(line.Text)) != 2 })
}

// loads are a warehouse file's capacities and demands. They count only if the flags ask for them,
// as if they were columns named capacity and demand.
type loads struct{ capacities, demands []float64 }

// addCapacity takes NaN for a word that is no number. Some files have the word "capacity" there.
func (l *loads) addCapacity(word []byte) {
	capacity, ok := parse.Plain(word, '.')
	if !ok {
		capacity = math.NaN()
	}
	l.capacities = append(l.capacities, capacity)
}

// offerTo gives a dataset what its flags ask for, and says so in its description.
func (l *loads) offerTo(d *dataset.Dataset) error {
	if d.Spec.WantsDemands || strings.EqualFold(d.Spec.Demand, "demand") {
		d.Spec.Demand = "demand"
		d.Options.Demands = l.demands
		d.Description += "; demands from the file"
	}
	switch {
	case !strings.EqualFold(d.Spec.Capacity, "capacity"):
		d.Description += "; ignored: capacities"
	case slices.ContainsFunc(l.capacities, math.IsNaN):
		return message.BadFlag("capacity", "this file leaves its capacities open; give a number")
	default:
		d.Options.Capacities = l.capacities
		d.Description += "; capacities from the file"
	}
	return nil
}
