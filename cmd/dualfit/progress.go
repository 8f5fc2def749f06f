package main

import (
	"fmt"
	"math"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/show/report"
)

const barSteps = 100

// A bar shows progress on a terminal. In a pipe it is nil, and does nothing.
type bar struct {
	line  *progressbar.ProgressBar
	share float64
	drawn time.Time
}

func newBar() *bar {
	if !term.IsTerminal(int(os.Stderr.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &bar{line: progressbar.NewOptions(barSteps,
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(16), progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(true), progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionClearOnFinish(),
		progressbar.OptionSetDescription("measuring distances"), progressbar.OptionSetRenderBlankState(true))}
}

// show moves the bar to a share from 0 to 1, and never back.
func (b *bar) show(share float64, text string) {
	if b == nil {
		return
	}
	b.share = max(b.share, share)
	b.drawn = time.Now()
	b.line.Describe(text)
	_ = b.line.Set(min(barSteps-1, int(b.share*barSteps))) // a full bar would clear itself
}

// showSolve is show for a running solve, a few times a second.
func (b *bar) showSolve(share float64, prefix string, state dualfit.Progress) {
	if b != nil && time.Since(b.drawn) > 80*time.Millisecond {
		b.show(share, fmt.Sprintf("%scost %s, gap %s%s", prefix, report.Number(state.Cost), report.Percent(state.Gap), nodesSoFar(state)))
	}
}

// showPass is show for a long pass over the distances. The first pass fills half of the bar,
// since it is most of the work for wide points.
func (b *bar) showPass(done float64) {
	if b != nil && time.Since(b.drawn) > 80*time.Millisecond {
		b.show(done/2, fmt.Sprintf("measuring distances: %.0f%% of this pass", 100*done))
	}
}

func (b *bar) clear() {
	if b != nil {
		_ = b.line.Finish()
	}
}

// shareDone guesses how far a solve has come: it assumes that the gap shrinks by the same factor in each second.
func shareDone(options dualfit.Options, state dualfit.Progress) float64 {
	goal := 0.01
	if options.Effort == dualfit.Thorough || options.Effort == dualfit.Exact {
		goal = 0
	}
	if options.Gap > 0 {
		goal = options.Gap
	}
	share := math.Log(min(state.Gap, 1)) / math.Log(min(max(goal, 1e-6), 0.5))
	if options.TimeLimit > 0 {
		share = max(share, float64(state.Elapsed)/float64(options.TimeLimit))
	}
	return min(share, 1)
}
