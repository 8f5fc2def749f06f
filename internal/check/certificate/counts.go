package certificate

import (
	"slices"

	"github.com/dualfit/dualfit/internal/check"
)

// checkCounts compares the demands with the limits of the centres that suit them best.
func checkCounts(p *check.Problem, a amounts) error {
	total, fixed := sum(a.demand), p.DistinctFixed()
	var fixedLeast, fixedMost, otherLeast, otherMost []float64
	for candidate, least := range a.least {
		_, isFixed := slices.BinarySearch(fixed, candidate)
		canOpen := least <= a.most[candidate] && !a.exceeds(least, total)
		switch {
		case isFixed && !canOpen:
			return nil
		case isFixed:
			fixedLeast, fixedMost = append(fixedLeast, least), append(fixedMost, a.most[candidate])
		case canOpen:
			otherLeast, otherMost = append(otherLeast, least), append(otherMost, a.most[candidate])
		}
	}
	fewestOthers, mostOthers := max(0, max(p.K, 1)-len(fixed)), len(otherMost)
	if len(otherMost) < fewestOthers {
		return nil
	}
	if p.K > 0 {
		mostOthers = fewestOthers
	}
	slices.Sort(otherLeast)
	slices.Sort(otherMost)
	lightest := slices.Concat(fixedLeast, otherLeast[:fewestOthers])
	roomiest := slices.Concat(fixedMost, otherMost[len(otherMost)-mostOthers:])
	served := slices.Sorted(slices.Values(a.demand))[:p.Clients-p.Outliers] // the largest may be outliers
	if a.exceeds(sum(lightest), total) || a.exceeds(sum(served), sum(roomiest)) || slices.Max(served) > slices.Max(roomiest) {
		return nil
	}
	return refuse("the demands and the limits alone leave room for an answer")
}
