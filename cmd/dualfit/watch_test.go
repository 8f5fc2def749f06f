package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
)

// A stagedWatch is a watch on a clock that the test moves.
type stagedWatch struct {
	*watch
	options dualfit.Options
	notes   []string
}

func newStagedWatch(options dualfit.Options) *stagedWatch {
	s := &stagedWatch{options: options}
	s.watch = newWatch(&s.options, func(text string) { s.notes = append(s.notes, text) })
	s.at(0)
	return s
}

func (s *stagedWatch) at(seconds time.Duration) *dualfit.Options {
	s.now = func() time.Time { return s.began.Add(seconds * time.Second) }
	return &s.options
}

func (s *stagedWatch) want(t *testing.T, want string) {
	t.Helper()
	if share, text := s.describe(); text != want || !(share >= 0 && share <= 1) {
		t.Errorf("got %q at the share %v, want %q", text, share, want)
	}
}

func TestCostAndGapStayInViewDuringAPass(t *testing.T) {
	s := newStagedWatch(dualfit.Options{K: 5})
	s.at(0).Forecast(30 * time.Second)
	s.want(t, "measuring distances, about 30 s left")
	s.at(2).Progress(dualfit.Progress{Stage: "draft", Cost: 1200, Gap: math.Inf(1)})
	s.at(3).PassProgress(0)
	s.at(8).PassProgress(0.25)
	s.want(t, "cost 1,200, gap unknown; pass 25%, 15 s left")
	s.at(40).PassProgress(1)
	s.at(40).Progress(dualfit.Progress{Stage: "price", Cost: 1100, Gap: 0.1})
	s.want(t, "cost 1,100, gap 10%, about 40 s left")
	if s.notes != nil {
		t.Errorf("got the notes %q", s.notes)
	}
}

func TestATimeLimitCapsTheTimeLeft(t *testing.T) {
	s := newStagedWatch(dualfit.Options{K: 5, TimeLimit: 10 * time.Second})
	s.at(4).Forecast(50 * time.Second)
	s.want(t, "measuring distances, 6 s left")
}

func TestALongProofIsAnnouncedOnce(t *testing.T) {
	slowPass := func(s *stagedWatch) {
		s.at(1).PassProgress(0)
		s.at(4).PassProgress(0.01)
		s.at(7).PassProgress(0.02)
	}
	longForecast := func(s *stagedWatch) { s.at(0).Forecast(5 * time.Minute) }
	for want, c := range map[string]struct {
		options dualfit.Options
		happen  func(*stagedWatch)
	}{
		"about 5 min or more. --effort draft skips it": {dualfit.Options{K: 5}, longForecast},
		"about 6 min or more. --effort draft skips it": {dualfit.Options{K: 5}, slowPass},
		"about 5 min or more. Ctrl-C":                  {dualfit.Options{K: 5, Outliers: 1}, longForecast},
	} {
		s := newStagedWatch(c.options)
		if c.happen(s); len(s.notes) != 1 || !strings.Contains(s.notes[0], want) {
			t.Errorf("got %q, want %q", s.notes, want)
		}
	}
	draft := newStagedWatch(dualfit.Options{K: 5, Effort: dualfit.Draft})
	if longForecast(draft); draft.notes != nil {
		t.Errorf("a draft got the notes %q", draft.notes)
	}
}

func TestReadingIsMetered(t *testing.T) {
	const rows = 40_000
	path, meter := filepath.Join(t.TempDir(), "points.csv"), new(input.Meter)
	must(t, os.WriteFile(path, []byte(strings.Repeat("1.25,2.50\n", rows)), 0o600))
	_, err := input.Read(path, nil, input.Spec{Meter: meter})
	must(t, err)
	read, size := meter.Bytes()
	if read != 10*rows || size != read {
		t.Errorf("read %d of %d bytes", read, size)
	}
	if share, text := describeReading(read, 4*size, time.Second); share != 0.25 || text != "reading 1.6 MB, 3 s left" {
		t.Errorf("got %q at the share %v", text, share)
	}
}
