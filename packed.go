package dualfit

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/measure"
	"github.com/dualfit/dualfit/internal/machine/budget"
	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/inverted"
	"github.com/dualfit/dualfit/layout/sets"
)

// This file holds the points that come without their zeros: bits, and sparse points.

// setDistances are the metrics that take a point for a set.
var setDistances = map[Metric]sets.Distance{Jaccard: sets.Jaccard, Hamming: sets.Hamming}

// FromBits measures points whose coordinates are bits, such as chemical fingerprints, by [Jaccard]
// or [Hamming]. They lie one after another, in rowBytes bytes each. The bits may be in any order that
// all points share, and unused ones must be 0. Nil candidates are the clients. The bytes are copied.
func FromBits(clients, candidates []byte, rowBytes int, m Metric) (*Problem, error) {
	distance, ok := setDistances[m]
	if !ok {
		return nil, badField("metric", fmt.Sprintf("found %v, expected jaccard or hamming for bits", m))
	}
	clientBits, candidateBits, err := clientsAndCandidates(clients, candidates, candidates != nil, func(field string, bytes []byte) (*metric.Bits, error) {
		return copyBits(field, bytes, rowBytes)
	})
	if err == nil {
		err = checkDims(clientBits.Len(), candidateBits.Len())
	}
	if err != nil {
		return nil, err
	}
	return &Problem{input: *sets.OfBits(clientBits, candidateBits, distance), measure: func(forRounding bool) check.Distances {
		space := measure.BitSpace{Clients: (*measure.Bits)(clientBits), Candidates: (*measure.Bits)(candidateBits), ForRounding: forRounding}
		if m == Jaccard {
			return measure.JaccardOfBits(space)
		}
		return measure.HammingOfBits(space)
	}}, nil
}

// clientsAndCandidates derives something from the clients, and from the candidates if those are separate.
func clientsAndCandidates[From, To any](clients, candidates From, separate bool, derive func(field string, given From) (To, error)) (ofClients, ofCandidates To, err error) {
	ofClients, err = derive("points", clients)
	if err != nil || !separate {
		return ofClients, ofClients, err
	}
	ofCandidates, err = derive("candidates", candidates)
	return ofClients, ofCandidates, err
}

func copyBits(field string, bytes []byte, rowBytes int) (*metric.Bits, error) {
	const mostBytes = sets.MostItems / 8
	if rowBytes < 1 || rowBytes > mostBytes || len(bytes) == 0 || len(bytes)%rowBytes != 0 {
		return nil, badField(field, fmt.Sprintf("found %d bytes and rows of %d, expected one or more whole rows of 1 to %d", len(bytes), rowBytes, mostBytes))
	}
	bits := metric.NewBits(len(bytes)/rowBytes, 8*rowBytes)
	padded := make([]byte, 8*bits.Width)
	for point := range bits.Len() {
		copy(padded, bytes[point*rowBytes:][:rowBytes])
		row := bits.Row(point)
		for at := range row {
			row[at] = binary.LittleEndian.Uint64(padded[8*at:])
		}
	}
	return bits, nil
}

// mostCells holds for the sparse clients and candidates together. Hamming's distance makes two items of each.
const mostCells = sets.MostItems / 2

// SparsePoints list only the coordinates that are not 0, as a matrix in compressed sparse rows does.
// There may be up to 2²⁹ − 1 cells.
type SparsePoints struct {
	// Dims is the number of columns, below 2³¹.
	Dims int `json:"dims"`
	// Point p has the cells from Starts[p] up to Starts[p+1]. So Starts rises from 0 to the number of cells.
	Starts []int `json:"starts"`
	// Columns and Values have one number for each cell. A point's cells may be in any order, and those of one column add up.
	Columns []int32   `json:"columns"`
	Values  []float64 `json:"values"`
}

// FromSparse measures sparse points. Nil candidates are the clients. The cells are copied.
//
// For [Euclidean], [Cosine], [Jaccard] and [Hamming], time and memory grow with the cells and not with
// the columns. Other metrics fill in the zeros, and so do free centres and rounded Euclidean or
// cosine distances. Where memory is too short for that, they are refused.
func FromSparse(clients, candidates *SparsePoints, m Metric) (*Problem, error) {
	if err := metricWords.check(m); err != nil {
		return nil, err
	}
	var s sparseSpace
	var err error
	s.clients, s.candidates, err = clientsAndCandidates(clients, candidates, candidates != nil, copySparse)
	if err == nil {
		err = s.check()
	}
	if err != nil {
		return nil, err
	}
	_, ofSets := setDistances[m]
	switch {
	case ofSets:
		return s.problem(m, sets.OfSparse(s.clients, s.candidates, setDistances[m])), nil
	case m == Euclidean && !(metric.SquaresFit(s.clients.Values) && metric.SquaresFit(s.candidates.Values)):
		return s.filledIn(m, "a number beyond 1e±135")
	case m != Euclidean && m != Cosine:
		return s.filledIn(m, "the metric "+m.String())
	}
	in, err := s.byProducts(m)
	if err != nil {
		return nil, err
	}
	p := s.problem(m, in)
	p.filledIn = sync.OnceValues(func() (*Problem, error) { return s.filledIn(m, "free centres or rounding") })
	return p, nil
}

// A sparseSpace holds checked points. Its fields are one and the same where the clients are the candidates.
type sparseSpace struct{ clients, candidates *metric.Sparse }

func (s sparseSpace) check() error {
	switch cells := len(s.clients.Columns) + len(s.candidates.Columns); {
	case s.candidates.Dims != s.clients.Dims:
		return badField("candidates", fmt.Sprintf("found %d coordinates each, expected %d as the clients have", s.candidates.Dims, s.clients.Dims))
	case s.candidates != s.clients && cells > mostCells:
		return badField("candidates", fmt.Sprintf("found %d cells with those of the clients, expected at most %d", cells, mostCells))
	}
	return checkDims(s.clients.Len(), s.candidates.Len())
}

// byProducts returns the input for Euclidean or Cosine.
func (s sparseSpace) byProducts(m Metric) (*layout.Input, error) {
	if m == Euclidean {
		return inverted.Euclidean(s.clients, s.candidates), nil
	}
	clients, candidates, err := clientsAndCandidates(s.clients, s.candidates, s.candidates != s.clients, func(field string, given *metric.Sparse) (*metric.Sparse, error) {
		unit, bad := given.Normalized()
		return unit, badPoint(field, bad)
	})
	if err != nil {
		return nil, err
	}
	return inverted.Cosine(clients, candidates), nil
}

// sparseCheckers holds the checker's code for each metric that keeps points sparse.
var sparseCheckers = map[Metric]func(measure.SparseSpace) check.Distances{
	Euclidean: measure.EuclideanOfSparse,
	Cosine:    measure.CosineOfSparse,
	Hamming:   measure.HammingOfSparse,
	Jaccard:   measure.JaccardOfSparse,
}

func (s sparseSpace) problem(m Metric, in *layout.Input) *Problem {
	return &Problem{input: *in, measure: func(forRounding bool) check.Distances {
		return sparseCheckers[m](measure.SparseSpace{Clients: (*measure.Sparse)(s.clients), Candidates: (*measure.Sparse)(s.candidates), ForRounding: forRounding})
	}}
}

// filledIn returns the problem of the points with their zeros, for some purpose that needs them.
func (s sparseSpace) filledIn(m Metric, purpose string) (*Problem, error) {
	const copies, small = 3, 32 << 20 // the solver copies points, and asking the system for its memory takes longer than a small copy
	rows, separate := s.clients.Len(), s.candidates != s.clients
	if separate {
		rows += s.candidates.Len()
	}
	if bytes := 8 * float64(rows) * float64(s.clients.Dims); bytes > small && copies*bytes > float64(budget.Default()) {
		return nil, badField("points", fmt.Sprintf("found sparse points with %s, for which their zeros must be filled in, and there is no room for "+
			"%.1f GiB; plain euclidean, cosine, jaccard and hamming distances keep them sparse", purpose, bytes/(1<<30)))
	}
	if separate {
		return FromPointsAndCandidates(s.clients.Dense(), s.candidates.Dense(), m)
	}
	return FromPoints(s.clients.Dense(), m)
}

// serving returns the problem that answers to the options: p itself, unless they need the zeros of sparse points.
func (p *Problem) serving(o Options) (*Problem, error) {
	if p == nil || p.filledIn == nil || !o.FreeCenters && o.Round == RoundNone {
		return p, nil
	}
	return p.filledIn()
}

// copySparse checks points, and leaves each with ascending columns and no zeros.
func copySparse(field string, given *SparsePoints) (*metric.Sparse, error) {
	if err := given.checkShape(field); err != nil {
		return nil, err
	}
	cells := len(given.Values)
	points := &metric.Sparse{Dims: given.Dims, Starts: make([]int, 1, len(given.Starts)), Columns: make([]int32, 0, cells), Values: make([]float64, 0, cells)}
	for point := range len(given.Starts) - 1 {
		from, to := given.Starts[point], given.Starts[point+1]
		if at := slices.IndexFunc(given.Columns[from:to], func(column int32) bool { return column < 0 || int(column) >= given.Dims }); at >= 0 {
			return nil, badRow(field, point, fmt.Sprintf("found the column %d, expected 0 to %d", given.Columns[from+at], given.Dims-1))
		}
		if bad := points.Add(given.Columns[from:to], given.Values[from:to]); bad != nil {
			return nil, badPoint(field, bad)
		}
	}
	return points, nil
}

func (s *SparsePoints) checkShape(field string) error {
	reason := ""
	switch {
	case s == nil || len(s.Starts) < 2:
		reason = "found no points, expected one or more"
	case s.Dims < 1 || s.Dims > math.MaxInt32:
		reason = fmt.Sprintf("found %d columns, expected 1 to %d", s.Dims, math.MaxInt32)
	case len(s.Columns) != len(s.Values) || len(s.Values) > mostCells:
		reason = fmt.Sprintf("found %d cells' columns and %d values, expected as many of each, and at most %d", len(s.Columns), len(s.Values), mostCells)
	case s.Starts[0] != 0 || s.Starts[len(s.Starts)-1] != len(s.Values) || !slices.IsSorted(s.Starts):
		reason = fmt.Sprintf("found starts of rows that do not rise from 0 to the number of cells, %d", len(s.Values))
	default:
		return nil
	}
	return badField(field, reason)
}

// fromSets returns the input for a metric of setDistances, between points with all of their coordinates.
func fromSets(clients, candidates *metric.Vectors, m Metric) (*layout.Input, error) {
	in, fits := sets.OfPoints(clients, candidates, setDistances[m])
	if !fits {
		return nil, badField("points", fmt.Sprintf("found more than %d coordinates in all, the limit for %v unless all are 0 or 1", sets.MostItems, m))
	}
	return in, nil
}
