package resultfile

import (
	"fmt"
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
)

// A file counts every row of the input, but a problem only those that --missing drop has kept.

func (r *Result) perClient() []*[]float64 {
	lists := append(r.PerClient(), &r.Dual)
	if r.Certificate != nil {
		lists = append(lists, &r.Certificate.Levels)
	}
	return lists
}

func (r *Result) candidateLists() []*[]int { return []*[]int{&r.Centers, &r.Fixed, &r.Opened} }

// AddDropped gives the dropped rows their places, with the label −1 and with 0 for any amount.
func (r *Result) AddDropped(clients, candidates input.Dropped) {
	r.Input.Dropped = clients.Rows
	r.Clients += len(clients.Rows)
	r.Candidates += len(candidates.Rows)
	r.Labels = dataset.With(clients, r.Labels, -1)
	r.Alpha = dataset.With(clients, r.Alpha, 0)
	for _, amounts := range r.perClient() {
		if len(*amounts) > 0 {
			*amounts = dataset.With(clients, *amounts, 0)
		}
	}
	for _, amounts := range r.PerCandidate() {
		if len(*amounts) > 1 {
			*amounts = dataset.With(candidates, *amounts, 0)
		}
	}
	for _, list := range r.candidateLists() {
		*list = candidates.Places(*list)
	}
}

// RemoveDropped undoes AddDropped. It refuses a result that gives a dropped row any part.
func (r *Result) RemoveDropped(clients, candidates input.Dropped) error {
	if !slices.Equal(r.Input.Dropped, clients.Rows) {
		return &dualfit.ClaimError{Claim: "input", Reason: "the rows that it drops are not those of this input that have a missing cell"}
	}
	for _, row := range clients.Rows {
		if !r.HasNoAnswer() && (row >= len(r.Labels) || r.Labels[row] != -1) {
			return &dualfit.ClaimError{Claim: "labels", Reason: fmt.Sprintf("row %d was dropped, so its label must be -1", row)}
		}
		for _, amounts := range r.perClient() {
			if len(*amounts) > 0 && (row >= len(*amounts) || (*amounts)[row] != 0) {
				return &dualfit.ClaimError{Claim: "result", Reason: fmt.Sprintf("row %d was dropped, so its dual and its amounts must be 0", row)}
			}
		}
	}
	for _, list := range r.candidateLists() {
		for at, place := range *list {
			(*list)[at] = candidates.Index(place)
			if place >= 0 && (*list)[at] < 0 {
				return &dualfit.ClaimError{Claim: "centers", Reason: fmt.Sprintf("row %d was dropped, so it can be no centre", place)}
			}
		}
	}
	r.Clients -= len(clients.Rows)
	r.Candidates -= len(candidates.Rows)
	r.Labels = dataset.Without(clients, r.Labels)
	r.Alpha = dataset.Without(clients, r.Alpha)
	for _, amounts := range r.perClient() {
		*amounts = dataset.Without(clients, *amounts)
	}
	for _, amounts := range r.PerCandidate() {
		if len(*amounts) > 1 {
			*amounts = dataset.Without(candidates, *amounts)
		}
	}
	return nil
}
