package calls

import (
	"encoding/json"
	"math"
	"sync"
	"time"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/jsonform"
)

// progress holds the latest news of a call, for the host to read when it likes.
type progress struct {
	began time.Time

	lock     sync.Mutex
	latest   dualfit.Progress
	passDone float64
}

func (p *progress) listenTo(options *dualfit.Options) {
	options.Progress = func(state dualfit.Progress) {
		p.lock.Lock()
		defer p.lock.Unlock()
		p.latest = state
	}
	options.PassProgress = func(done float64) {
		p.lock.Lock()
		defer p.lock.Unlock()
		p.passDone = done
	}
}

// json has an empty stage, and null for the cost and the gap, until there is an answer.
func (p *progress) json() []byte {
	p.lock.Lock()
	defer p.lock.Unlock()
	state := p.latest
	if state.Stage == "" {
		state.Cost = math.Inf(1)
		state.Gap = math.Inf(1)
	}
	text, _ := json.Marshal(struct { // a failure leaves no text, which is no news
		Stage      string             `json:"stage"`
		Cost       jsonform.Unbounded `json:"cost"`
		LowerBound jsonform.Unbounded `json:"lower_bound"`
		Gap        jsonform.Unbounded `json:"gap"`
		Elapsed    float64            `json:"elapsed"`
		Nodes      int64              `json:"nodes"`
		PassDone   float64            `json:"pass_done"`
	}{
		state.Stage, jsonform.Unbounded(state.Cost), jsonform.Unbounded(state.LowerBound), jsonform.Unbounded(state.Gap),
		time.Since(p.began).Seconds(), state.Nodes, p.passDone,
	})
	return text
}
