package dualfit

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/dualfit/dualfit/internal/check"
	"github.com/dualfit/dualfit/internal/check/measure"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/aligned"
	"github.com/dualfit/dualfit/layout/edit"
)

// This file holds strings, and what series and mixed rows share. Unlike points, none of them allows pruning.

// hasOwnRows reports whether a metric measures rows that are no plain points.
func (m Metric) hasOwnRows() bool { return m == DTW || m == Gower }

// fromRowsBy is [FromSeries] or [FromMixed], with no window or with numbers alone.
func fromRowsBy[T Number](m Metric, clients, candidates [][]T) (*Problem, error) {
	if m == DTW {
		return FromSeries(clients, candidates, NoWindow)
	}
	return FromMixed(clients, candidates, nil)
}

// copyBoth copies and checks clients and candidates. Nil candidates stay nil.
func copyBoth[T Number](clients, candidates [][]T, checkRows func(field string, rows [][]float64) error) (measure.Rows, error) {
	rows := measure.Rows{Clients: widenRows(clients), Candidates: widenRows(candidates)}
	if err := checkRows("points", rows.Clients); err != nil {
		return rows, err
	}
	return rows, checkRows("candidates", rows.Candidates)
}

// widenRows copies rows of any lengths into one block of memory.
func widenRows[T Number](rows [][]T) [][]float64 {
	if rows == nil {
		return nil
	}
	count := 0
	for _, row := range rows {
		count += len(row)
	}
	flat, wide := make([]float64, count), make([][]float64, len(rows))
	for at, row := range rows {
		wide[at] = flat[:len(row)]
		flat = flat[len(row):]
		for d, x := range row {
			wide[at][d] = float64(x)
		}
	}
	return wide
}

func candidatesOf(rows measure.Rows) [][]float64 {
	if rows.Candidates == nil {
		return rows.Clients
	}
	return rows.Candidates
}

// fromOwnRows makes a problem of the solver's input and the checker's code for the same rows.
func fromOwnRows(input *layout.Input, rows measure.Rows, distances func(measure.Rows) check.Distances) (*Problem, error) {
	if err := checkDims(input.Clients, input.Candidates); err != nil {
		return nil, err
	}
	return &Problem{input: *input, measure: func(forRounding bool) check.Distances {
		return distances(measure.Rows{Clients: rows.Clients, Candidates: rows.Candidates, ForRounding: forRounding})
	}}, nil
}

// FromStrings measures strings by [EditDistance]. Nil candidates are the clients.
// It is many times faster than [FromFunc], and [Verify] then measures them with code of its own.
func FromStrings(clients, candidates []string) (*Problem, error) {
	clients = slices.Clone(clients)
	candidates = slices.Clone(candidates)
	input := edit.Input(clients, candidates)
	if err := checkDims(input.Clients, input.Candidates); err != nil {
		return nil, err
	}
	return &Problem{input: *input, measure: func(bool) check.Distances { return measure.Edit(clients, candidates) }}, nil
}

// FromAlignedStrings measures strings of one length by the number of places at which their code
// points differ. Nil candidates are the clients.
func FromAlignedStrings(clients, candidates []string) (*Problem, error) {
	clients = slices.Clone(clients)
	candidates = slices.Clone(candidates)
	length := 0
	for at, text := range slices.Concat(clients, candidates) {
		found := utf8.RuneCountInString(text)
		if at == 0 {
			length = found
		}
		if found == length {
			continue
		}
		reason := fmt.Sprintf("found %d characters, expected %d as in the first string", found, length)
		if at < len(clients) {
			return nil, badRow("points", at, reason)
		}
		return nil, badRow("candidates", at-len(clients), reason)
	}
	input := aligned.Input(clients, candidates, length)
	if err := checkDims(input.Clients, input.Candidates); err != nil {
		return nil, err
	}
	return &Problem{input: *input, measure: func(bool) check.Distances { return measure.Aligned(clients, candidates) }}, nil
}
