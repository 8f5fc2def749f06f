package limits

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/limits/knapsack"
	"github.com/dualfit/dualfit/solver/model"
)

// An Error says why there is no answer.
type Error struct {
	// Proven says that none exists. Otherwise none was found.
	Proven bool
	// Counted says that demands and limits alone show it, whatever the distances.
	Counted bool
	// Client is the first client that the reason names, or −1.
	Client int
	Reason string
}

func (e *Error) Error() string { return e.Reason }

func noneExists(format string, figures ...float64) *Error {
	for _, x := range figures {
		format = strings.Replace(format, "%v", strconv.FormatFloat(x, 'g', 12, 64), 1)
	}
	return &Error{Proven: true, Client: -1, Reason: format}
}

// Count returns an *Error if the demands and limits alone show that no answer exists.
func Count(t *model.Task, l Limits) error {
	if !l.OnLoads() {
		return nil
	}
	e := count(t, l)
	if e == nil {
		return nil
	}
	e.Counted = true
	return e
}

func count(t *model.Task, l Limits) *Error {
	a := newAmounts(t, l)
	given := func(limits []float64, i int32, otherwise float64) float64 {
		if limits == nil {
			return otherwise
		}
		return limits[i]
	}
	total := sumOfLargest(l.Demand, len(l.Demand))
	var others []int32
	for i := range int32(len(a.most)) {
		if a.canOpen(i) && !slices.Contains(t.Fixed, i) {
			others = append(others, i)
		}
	}
	unopenable := slices.IndexFunc(t.Fixed, func(i int32) bool { return !a.canOpen(i) })
	switch usable := len(others) + len(t.Fixed); {
	case unopenable >= 0:
		i := t.Fixed[unopenable]
		return noneExists("no load of the fixed centre %v can be at least %v and at most %v", float64(i), given(l.Least, i, 0), min(given(l.Most, i, total), total))
	case usable == 0:
		return noneExists("no centre can open: no load that the demands can make lies between a least load and its capacity, as between %v and %v for the first",
			given(l.Least, 0, 0), min(given(l.Most, 0, total), total))
	case usable < t.K:
		return noneExists("only %v candidates can have a load between their least load and their capacity, and k is %v", float64(usable), float64(t.K))
	}

	// These are the centres with the most room, and those with the lowest least loads.
	roomiest, lightest := slices.Clone(others), slices.Clone(others)
	slices.SortStableFunc(roomiest, func(x, y int32) int { return cmp.Compare(a.most[y], a.most[x]) })
	slices.SortStableFunc(lightest, func(x, y int32) int { return cmp.Compare(a.least[x], a.least[y]) })
	if t.K > 0 {
		roomiest = roomiest[:t.K-len(t.Fixed)]
	}
	roomiest = append(roomiest, t.Fixed...)
	lightest = append(lightest[:max(0, max(t.K, 1)-len(t.Fixed))], t.Fixed...)
	var room, givenRoom, largest, givenLargest, least, givenLeast float64
	for _, i := range roomiest {
		room += a.most[i]
		givenRoom += given(l.Most, i, total)
		largest = max(largest, a.most[i])
		givenLargest = max(givenLargest, given(l.Most, i, total))
	}
	for _, i := range lightest {
		least += a.least[i]
		givenLeast += given(l.Least, i, 0)
	}

	var tooLarge []int
	for j, demand := range a.demand {
		if demand > largest {
			tooLarge = append(tooLarge, j)
		}
	}
	demand := "the total demand, %v,"
	if l.Outliers > 0 {
		demand = "the demand without the largest outliers, %v,"
	}
	needed := total - sumOfLargest(l.Demand, l.Outliers)
	switch {
	case len(tooLarge) > l.Outliers:
		e := noneExists("its demand, %v, exceeds the largest capacity, %v", l.Demand[tooLarge[0]], givenLargest)
		e.Client = tooLarge[0]
		e.Reason = fmt.Sprintf("client %d fits nowhere: %s%s", e.Client, e.Reason, andOthers(len(tooLarge), l.Outliers))
		return e
	case a.total-sumOfLargest(a.demand, l.Outliers) > room && needed > givenRoom:
		return noneExists(demand+" exceeds what "+centerCount(len(roomiest))+" can hold, %v", needed, givenRoom)
	case a.total-sumOfLargest(a.demand, l.Outliers) > room:
		return noneExists(demand+" exceeds what "+centerCount(len(roomiest))+" can hold, since a client is never split", needed)
	case least > a.total && givenLeast > total:
		return noneExists("the least loads of "+centerCount(len(lightest))+" add up to %v, which exceeds the total demand, %v", givenLeast, total)
	case least > a.total:
		return noneExists("the total demand, %v, cannot give %v centres their least loads, since a client is never split", total, float64(len(lightest)))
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

// Unreachable returns an *Error if more clients than may be outliers reach no candidate that can
// hold them. It may read every pair, and returns nil if it is interrupted.
func Unreachable(t *model.Task, l Limits) error {
	const mostNamed = 8
	a := newAmounts(t, l)
	fits, reaches := make([]bool, len(a.demand)), make([]bool, len(a.demand))
	err := t.Machine.Team.Try(len(fits), func(_, j int) error {
		fits[j] = t.Weight(j) == 0 && a.demand[j] == 0
		for n := 0; n < len(a.most) && !fits[j]; n++ {
			i := (j + n) % len(a.most) // where clients are candidates, the first try succeeds
			if t.Reaches(j, i) {
				reaches[j] = true
				fits[j] = a.canOpen(int32(i)) && a.demand[j] <= a.most[i]
			}
		}
		return nil
	})
	var names []string
	count, reason := 0, "out of reach of every candidate"
	for j := range fits {
		if fits[j] {
			continue
		}
		count++
		if count <= mostNamed {
			names = append(names, strconv.Itoa(j))
		}
		if reaches[j] {
			reason = "out of reach of every candidate with room enough"
		}
	}
	if err != nil || count <= l.Outliers {
		return nil
	}
	who := "client " + names[0] + " is "
	if count > mostNamed {
		who = fmt.Sprintf("clients %s and %d more are ", strings.Join(names, ", "), count-mostNamed)
	} else if count > 1 {
		who = fmt.Sprintf("clients %s and %s are ", strings.Join(names[:count-1], ", "), names[count-1])
	}
	if l.Outliers > 0 {
		reason += fmt.Sprintf(", and only %d may be outliers", l.Outliers)
	}
	return &Error{Proven: true, Client: slices.Index(fits, false), Reason: who + reason}
}

// provesNone tries to show that no answer exists even if clients may be split. If every pair
// within reach costs nothing, so does every answer, and then a positive bound proves that there is none.
func (s *search) provesNone() bool {
	const mostCells, rounds, steps = 1 << 22, 12, 48
	t := *s.task
	if t.Cells() > mostCells {
		return false
	}
	t.Input = &layout.Input{Clients: t.Input.Clients, Candidates: t.Input.Candidates, Value: func(j, i int) float64 {
		if s.task.Reaches(j, i) && s.demand[j] <= s.most[i] {
			return 0
		}
		return math.Inf(1)
	}}
	t.Rule = layout.NewRule(false, layout.RoundNone, false)
	t.Opening = make([]float64, len(t.Opening))
	t.Weights = make([]float64, len(s.demand))
	for j := range t.Weights {
		if s.task.Weight(j) > 0 || s.demand[j] > 0 {
			t.Weights[j] = 1
		}
	}
	inst := model.NewInstance(&t, layout.Borrow(t.Input, t.Rule, 0).View(t.Machine), s.inst.ListBytes)
	// The limits are those that the search itself keeps, with their slack.
	loose := knapsack.Problem{Instance: inst, Demand: s.demand, Least: s.least, Most: s.most, Outliers: s.limits.Outliers, Anchors: s.anchors}
	ascent := knapsack.New(loose, t.Weights, t.Weights)
	for round := 0; round < rounds && ascent.Work < s.plan.ascentWork && ascent.Price(s.best.centers()) == nil; round++ {
		if ascent.Bound > 0 {
			s.none = noneExists("no centres can serve the clients within these limits and their reach, even if clients could be split")
			return true
		}
		ascent.Climb(s.blurAt(float64(round)/rounds), s.blurAt(float64(round+1)/rounds), steps)
	}
	return false
}

// lastResorts follows a search that broke a limit, or was interrupted before it kept them all.
// It returns an *Error unless it finds an assignment that keeps them.
func (s *search) lastResorts() error {
	if s.none == nil {
		s.offer(s.fillGreedily(s.withRoom(s.best.centers())))
	}
	switch {
	case s.best.score.Breach == 0:
		return nil
	case s.none != nil:
		return s.none
	case s.task.Machine.Team.Stopped():
		return &Error{Client: -1, Reason: "the time limit or a cancellation came before any answer kept the limits"}
	}
	reason := "the best centres found break a limit on their loads"
	if extra := len(s.best.unserved) - s.limits.Outliers; extra > 0 {
		reason = fmt.Sprintf("the best centres found leave out %d more of the clients than they may", extra)
	}
	return &Error{Client: -1, Reason: reason + ", though an answer may exist; a higher effort or another seed may find it"}
}
