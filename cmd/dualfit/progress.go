package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/dualfit/dualfit/internal/files/input"
)

const barSteps = 100

// A bar shows progress on a terminal. In a pipe it is nil, and does nothing.
type bar struct {
	lock  sync.Mutex
	line  *progressbar.ProgressBar // nil until something is shown
	share float64
}

func newBar() *bar {
	if !term.IsTerminal(int(os.Stderr.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &bar{}
}

// show moves the bar to a share from 0 to 1, and never back.
func (b *bar) show(share float64, text string) {
	if b == nil {
		return
	}
	b.lock.Lock()
	defer b.lock.Unlock()
	if b.line == nil {
		b.line = progressbar.NewOptions(barSteps,
			progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(10), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(true), progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionClearOnFinish())
	}
	b.share = max(b.share, share)
	b.line.Describe(fitted(text))
	_ = b.line.Set(min(barSteps-1, int(b.share*barSteps))) // a full bar would clear itself
}

// fitted cuts a text to the room beside the bar. A line that wraps could not be drawn over.
func fitted(text string) string {
	const barWidth = len(" 99% |##########| [10m10s] ") + 1
	width, _, err := term.GetSize(int(os.Stderr.Fd()))
	if letters := []rune(text); err == nil && width > 0 && len(letters) > width-barWidth {
		return string(letters[:max(0, width-barWidth)])
	}
	return text
}

// follow shows what describe gives, several times a second, until stop is called. So the bar moves
// even while the work says nothing, and work that ends at once shows no bar.
func (b *bar) follow(describe func() (share float64, text string)) (stop func()) {
	if b == nil {
		return func() {}
	}
	ticker, stopped := time.NewTicker(100*time.Millisecond), make(chan struct{})
	go func() {
		for {
			select {
			case <-ticker.C:
				b.show(describe())
			case <-stopped:
				return
			}
		}
	}()
	return func() {
		ticker.Stop()
		stopped <- struct{}{}
	}
}

// note is the package's note, on a line of its own above the bar.
func (b *bar) note(text string) {
	if b != nil {
		b.lock.Lock()
		defer b.lock.Unlock()
		os.Stderr.WriteString("\r\x1b[K")
	}
	note(text)
}

// clear ends the bar.
func (b *bar) clear() {
	if b != nil && b.line != nil {
		_ = b.line.Finish()
	}
}

// showReading makes a bar follow the reading of a file, until stop is called.
func showReading(path string, spec *input.Spec) (stop func()) {
	bar := newBar()
	if bar == nil || path == "-" && term.IsTerminal(int(os.Stdin.Fd())) { // it would draw over what the user types
		return func() {}
	}
	meter, began := new(input.Meter), time.Now()
	spec.Meter = meter
	stopFollowing := bar.follow(func() (float64, string) {
		read, size := meter.Bytes()
		return describeReading(read, size, time.Since(began))
	})
	return func() {
		stopFollowing()
		bar.clear()
	}
}

func describeReading(read, size int64, elapsed time.Duration) (share float64, text string) {
	const peeked = 1 << 18 // no more than this is read of a file that is mapped
	switch {
	case read <= peeked:
		return 0, "reading"
	case size == 0:
		return 0, "reading: " + humanize.Bytes(uint64(read))
	}
	share = min(1, float64(read)/float64(size))
	return share, fmt.Sprintf("reading %s%s", humanize.Bytes(uint64(size)), timeLeft("", remaining(elapsed, share)))
}

// remaining returns how long the rest of some work takes at the pace so far, or 0 if it is too early to tell.
func remaining(elapsed time.Duration, done float64) time.Duration {
	const soon, longest = 500 * time.Millisecond, float64(1000 * time.Hour)
	if elapsed < soon || done <= 0 {
		return 0
	}
	return time.Duration(min(float64(elapsed)*(1-done)/done, longest))
}

// timeLeft returns a clause for the bar, or nothing for a time that is unknown or past.
func timeLeft(qualifier string, left time.Duration) string {
	if left <= 0 {
		return ""
	}
	return ", " + qualifier + roughly(left) + " left"
}

// roughly rounds a time up, in the unit that suits it.
func roughly(d time.Duration) string {
	switch {
	case d < 100*time.Second:
		return fmt.Sprintf("%d s", (d-1)/time.Second+1)
	case d < 100*time.Minute:
		return fmt.Sprintf("%d min", (d-1)/time.Minute+1)
	}
	return fmt.Sprintf("%d h", (d-1)/time.Hour+1)
}
