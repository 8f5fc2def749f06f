package main

import (
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/show/report"
)

// longProof is how long a proof may take before the command says how to skip it.
const longProof = time.Minute

// patience is how long an exact solve runs before the command says how to end it. A test shortens it.
var patience = 3 * time.Second

// A watch hears all news of a running solve. It describes it for the bar, and says when the solve will be long.
type watch struct {
	options dualfit.Options
	note    func(string)
	now     func() time.Time
	began   time.Time

	lock     sync.Mutex
	state    dualfit.Progress // its Stage is empty until there is an answer
	forecast time.Duration
	pass     pass
	// saidLongProof and saidLongSearch keep each note from being said twice.
	saidLongProof, saidLongSearch bool
}

// A pass is the latest one over the distances. Its pace counts from its first report.
type pass struct {
	began       time.Time
	first, done float64
	isRunning   bool
}

// newWatch makes the options report to a watch, as well as to their own Progress.
func newWatch(options *dualfit.Options, note func(string)) *watch {
	w := &watch{options: *options, note: note, now: time.Now, began: time.Now()}
	options.Progress, options.PassProgress, options.Forecast = w.hearState, w.hearPass, w.hearForecast
	return w
}

func (w *watch) elapsed() time.Duration { return w.now().Sub(w.began) }

func (w *watch) hearState(state dualfit.Progress) {
	w.lock.Lock()
	w.state = state
	w.lock.Unlock()
	w.sayLongSearch()
	if w.options.Progress != nil {
		w.options.Progress(state)
	}
}

func (w *watch) hearForecast(forecast time.Duration) {
	w.lock.Lock()
	defer w.lock.Unlock()
	w.forecast = w.elapsed() + forecast
	w.sayLongProof(forecast)
}

func (w *watch) hearPass(done float64) {
	const steady = 2 * time.Second // a pass often starts slowly
	w.lock.Lock()
	defer w.lock.Unlock()
	if !w.pass.isRunning || done < w.pass.done {
		w.pass = pass{began: w.now(), first: done}
	}
	w.pass.done, w.pass.isRunning = done, done < 1
	if w.pass.isRunning && w.now().Sub(w.pass.began) >= steady {
		w.sayLongProof(w.leftOfPass())
	}
}

func (w *watch) leftOfPass() time.Duration {
	p := w.pass
	return remaining(w.now().Sub(p.began), (p.done-p.first)/(1-p.first))
}

// sayLongProof says, once, that the proof will be long if so much of it is left, and how to skip it.
func (w *watch) sayLongProof(left time.Duration) {
	if w.saidLongProof || w.options.Effort == dualfit.Draft || w.elapsed()+left <= longProof {
		return
	}
	w.saidLongProof = true
	text := "The proof reads all pairs, and will take about " + roughly(w.elapsed()+left) + " or more. "
	if q := w.options.Question(); q.K > 0 && !q.HasLimits() && w.options.Algorithm == dualfit.Auto {
		w.note(text + "--effort draft skips it. Ctrl-C or --time-limit ends it with the best answer so far.")
	} else {
		w.note(text + "Ctrl-C or --time-limit ends it with the best answer so far.")
	}
}

// sayLongSearch makes an exact solve that has run for a while say, once, what gap it has and how to end it.
func (w *watch) sayLongSearch() {
	w.lock.Lock()
	defer w.lock.Unlock()
	if w.saidLongSearch || w.options.Effort != dualfit.Exact || w.state.Stage == "" || w.elapsed() < patience {
		return
	}
	w.saidLongSearch = true
	w.note(fmt.Sprintf("The gap is %s so far, and closing it may take very long. --gap or --time-limit ends the search sooner, "+
		"and so does Ctrl-C, each with the best answer and a true bound.", report.Percent(w.state.Gap)))
}

// describe returns the share of the solve that seems done, and its cost, its gap and the time left.
func (w *watch) describe() (share float64, text string) {
	w.lock.Lock()
	defer w.lock.Unlock()
	text = "measuring distances"
	if w.state.Stage != "" {
		text = "cost " + report.Number(w.state.Cost) + ", gap " + report.Percent(w.state.Gap)
	}
	if w.state.Nodes > 0 {
		text += ", " + report.Count(int(w.state.Nodes), "node")
	}
	elapsed, limit := w.elapsed(), w.options.TimeLimit
	left, qualifier := w.forecast-elapsed, "about "
	switch share = w.shareOfGap(); {
	case w.pass.isRunning:
		text += fmt.Sprintf("; pass %d%%", int(100*w.pass.done))
		left, qualifier = w.leftOfPass(), ""
		share = max(share, 0.8*w.pass.done) // the first pass is most of the work
	case left > 0 && w.options.Effort == dualfit.Draft:
		share = float64(elapsed) / float64(w.forecast)
	case left <= 0 && share >= 0.25:
		left = remaining(elapsed, share)
	}
	if limit > 0 {
		share = max(share, float64(elapsed)/float64(limit))
		if left <= 0 || left > limit-elapsed {
			left, qualifier = limit-elapsed, ""
		}
	}
	return min(share, 1), text + timeLeft(qualifier, left)
}

// shareOfGap guesses how far a search has come: it assumes that the gap shrinks by the same factor in each second.
func (w *watch) shareOfGap() float64 {
	if w.state.Stage == "" {
		return 0
	}
	goal := 0.01
	if w.options.Effort == dualfit.Thorough || w.options.Effort == dualfit.Exact {
		goal = 0
	}
	if w.options.Gap > 0 {
		goal = w.options.Gap
	}
	return min(math.Log(min(w.state.Gap, 1))/math.Log(min(max(goal, 1e-6), 0.5)), 1)
}
