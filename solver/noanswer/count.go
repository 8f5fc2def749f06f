package noanswer

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit/solver/limits/loads"
	"github.com/dualfit/dualfit/solver/model"
)

// Count returns an *Error if the demands and limits alone show that no answer exists.
func Count(t *model.Task) error {
	l := &t.Limits
	if !l.OnLoads() {
		return nil
	}
	a := loads.InUnits(t, loads.ProofSlack)
	given := func(limits []float64, i int32, otherwise float64) float64 {
		if limits == nil {
			return otherwise
		}
		return limits[i]
	}
	total := loads.SumOfLargest(l.Demand, len(l.Demand))
	var others []int32
	for i := range int32(len(a.Most)) {
		if a.CanOpen(i) && !slices.Contains(t.Fixed, i) {
			others = append(others, i)
		}
	}
	unopenable := slices.IndexFunc(t.Fixed, func(i int32) bool { return !a.CanOpen(i) })
	switch usable := len(others) + len(t.Fixed); {
	case unopenable >= 0:
		i := t.Fixed[unopenable]
		return counted("no load of the fixed centre %v can be at least %v and at most %v", float64(i), given(l.Least, i, 0), min(given(l.Most, i, total), total))
	case usable == 0:
		return counted("no centre can open: no load that the demands can make lies between a least load and its capacity, as between %v and %v for the first",
			given(l.Least, 0, 0), min(given(l.Most, 0, total), total))
	case usable < t.K:
		return counted("only %v candidates can have a load between their least load and their capacity, and k is %v", float64(usable), float64(t.K))
	}

	// These are the centres with the most room, and those with the lowest least loads.
	roomiest, lightest := slices.Clone(others), slices.Clone(others)
	slices.SortStableFunc(roomiest, func(x, y int32) int { return cmp.Compare(a.Most[y], a.Most[x]) })
	slices.SortStableFunc(lightest, func(x, y int32) int { return cmp.Compare(a.Least[x], a.Least[y]) })
	if t.K > 0 {
		roomiest = roomiest[:t.K-len(t.Fixed)]
	}
	roomiest = append(roomiest, t.Fixed...)
	lightest = append(lightest[:max(0, max(t.K, 1)-len(t.Fixed))], t.Fixed...)
	var room, givenRoom, largest, givenLargest, least, givenLeast float64
	for _, i := range roomiest {
		room += a.Most[i]
		givenRoom += given(l.Most, i, total)
		largest = max(largest, a.Most[i])
		givenLargest = max(givenLargest, given(l.Most, i, total))
	}
	for _, i := range lightest {
		least += a.Least[i]
		givenLeast += given(l.Least, i, 0)
	}

	var tooLarge []int
	for j, demand := range a.Demand {
		if demand > largest {
			tooLarge = append(tooLarge, j)
		}
	}
	demand := "the total demand, %v,"
	if l.Outliers > 0 {
		demand = "the demand without the largest outliers, %v,"
	}
	needed := total - loads.SumOfLargest(l.Demand, l.Outliers)
	switch {
	case len(tooLarge) > l.Outliers:
		e := counted("its demand, %v, exceeds the largest capacity, %v", l.Demand[tooLarge[0]], givenLargest)
		e.Client = tooLarge[0]
		e.Reason = fmt.Sprintf("client %d fits nowhere: %s%s", e.Client, e.Reason, andOthers(len(tooLarge), l.Outliers))
		return e
	case a.Total-loads.SumOfLargest(a.Demand, l.Outliers) > room && needed > givenRoom:
		return counted(demand+" exceeds what "+centerCount(len(roomiest))+" can hold, %v", needed, givenRoom)
	case a.Total-loads.SumOfLargest(a.Demand, l.Outliers) > room:
		return counted(demand+" exceeds what "+centerCount(len(roomiest))+" can hold, since a client is never split", needed)
	case least > a.Total && givenLeast > total:
		return counted("the least loads of "+centerCount(len(lightest))+" add up to %v, which exceeds the total demand, %v", givenLeast, total)
	case least > a.Total:
		return counted("the total demand, %v, cannot give %v centres their least loads, since a client is never split", total, float64(len(lightest)))
	}
	return nil
}

func centerCount(count int) string {
	if count == 1 {
		return "one centre"
	}
	return strconv.Itoa(count) + " centres"
}

func andOthers(count, outliers int) string {
	switch {
	case outliers > 0:
		return fmt.Sprintf("; this is so for %d clients, and only %d may be outliers", count, outliers)
	case count > 1:
		return fmt.Sprintf("; this is so for %d clients", count)
	}
	return ""
}

// counted returns the error for a reason, with its figures in place of each %v.
func counted(reason string, figures ...float64) *Error {
	for _, x := range figures {
		reason = strings.Replace(reason, "%v", strconv.FormatFloat(x, 'g', 12, 64), 1)
	}
	return &Error{-1, reason, &Certificate{Kind: Counts}}
}
