package main

import (
	"fmt"
	"sync/atomic"
	"time"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/show/report"
)

// patience is how long an exact solve runs before the command says how to end it. A test shortens it.
var patience = 3 * time.Second

// warnOfLongSearch makes an exact solve say, once, what gap it has and how to end it. It uses a
// timer, because one step of a large solve can take long. The caller must call the returned function.
func warnOfLongSearch(options *dualfit.Options, bar *bar) (stop func()) {
	if options.Effort != dualfit.Exact {
		return func() {}
	}
	var latest atomic.Pointer[dualfit.Progress]
	var due atomic.Bool
	warn := func() {
		if state := latest.Load(); state != nil && due.CompareAndSwap(true, false) {
			note(bar.lineStart() + longSearchNote(*state))
		}
	}
	show := options.Progress
	options.Progress = func(state dualfit.Progress) {
		latest.Store(&state)
		warn()
		if show != nil {
			show(state)
		}
	}
	timer := time.AfterFunc(patience, func() {
		due.Store(true)
		warn()
	})
	return func() { timer.Stop() }
}

func longSearchNote(state dualfit.Progress) string {
	return fmt.Sprintf("The gap is %s so far, and closing it may take very long. --gap or --time-limit ends the search sooner, "+
		"and so does Ctrl-C, each with the best answer and a true bound.", report.Percent(state.Gap))
}

// lineStart returns what wipes the bar off the terminal's line, if there is a bar.
func (b *bar) lineStart() string {
	if b == nil {
		return ""
	}
	return "\r\x1b[K"
}

// nodesSoFar returns what the bar adds for an exact solve.
func nodesSoFar(state dualfit.Progress) string {
	if state.Nodes == 0 {
		return ""
	}
	return ", " + report.Count(int(state.Nodes), "node")
}
