// Package calls is the C library without its C: it runs the operations that dualfit.h describes.
//
// Options and results cross as the JSON of package dualfit's own types, with their lists of numbers
// as arrays. So a new option or field needs no change here.
package calls

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"sync"
	"time"
)

// An ID names a call.
type ID uint64

// A State says how far a call has come. The values are those of dualfit.h.
type State int

// The states.
const (
	Unknown State = iota - 1
	Running
	Done
	Failed
)

// A call is one operation. Only its own goroutine touches state, reply and data until ended is closed.
type call struct {
	cancel   context.CancelFunc
	ended    chan struct{}
	progress progress

	state State
	reply reply
	// data is what the operation "problem" keeps for other calls.
	data *data
}

// registry holds the calls that have not been freed.
var registry = struct {
	sync.Mutex
	last  ID
	calls map[ID]*call
}{calls: map[ID]*call{}}

// find returns nil if there is no such call.
func find(id ID) *call {
	registry.Lock()
	defer registry.Unlock()
	return registry.calls[id]
}

// Start begins an operation. The arrays are in use until [Free] returns.
func Start(operation, requestJSON string, arrays Arrays) ID {
	ctx, cancel := context.WithCancel(context.Background())
	c := &call{cancel: cancel, ended: make(chan struct{}), state: Done}
	c.progress.began = time.Now()
	go func() {
		defer collectIfMuchSince(allocatedBytes())
		defer close(c.ended)
		defer tidyWhenIdle()()
		err := c.run(ctx, operation, requestJSON, arrays)
		if err == nil {
			err = c.reply.finish()
		}
		if err != nil {
			c.state = Failed
			c.reply.fail(err)
		}
	}()
	registry.Lock()
	defer registry.Unlock()
	registry.last++
	registry.calls[registry.last] = c
	return registry.last
}

// run turns a panic into an error, since it would end the host's process.
func (c *call) run(ctx context.Context, name, requestJSON string, arrays Arrays) (err error) {
	debug.SetPanicOnFault(true) // a mapped file may shrink
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic in %s: %v", name, cause)
		}
	}()
	if losesSubnormals(math.SmallestNonzeroFloat64) {
		return errors.New("the library's threads flush small numbers to zero, so no bound could be trusted; load it before what sets that mode")
	}
	operation, ok := operations[name]
	if !ok {
		return badInput("operation", fmt.Sprintf("found %.40q, expected one that dualfit.h names", name))
	}
	r, err := parseRequest(requestJSON, arrays)
	if err != nil {
		return err
	}
	c.progress.listenTo(&r.Options)
	return operation(ctx, r, c)
}

// losesSubnormals detects flush-to-zero on a system where entries.c could not keep it from Go's threads.
//
//go:noinline
func losesSubnormals(subnormal float64) bool { return math.Float64bits(subnormal+subnormal) == 0 }

func (c *call) hasEnded() bool {
	select {
	case <-c.ended:
		return true
	default:
		return false
	}
}

// Wait returns a call's state once it has ended or the seconds have passed. Negative seconds set no limit.
func Wait(id ID, seconds float64) State {
	c := find(id)
	if c == nil {
		return Unknown
	}
	const forEver = 1e9
	if !(seconds >= 0 && seconds < forEver) {
		seconds = forEver
	}
	select {
	case <-c.ended:
	case <-time.After(time.Duration(seconds * float64(time.Second))):
	}
	if !c.hasEnded() {
		return Running
	}
	return c.state
}

// Cancel asks a call to stop.
func Cancel(id ID) {
	if c := find(id); c != nil {
		c.cancel()
	}
}

// Read returns an output, which the caller must not change. Only "progress" exists before the call has ended.
func Read(id ID, output string) (content []byte, ok bool) {
	c := find(id)
	switch {
	case c == nil:
		return nil, false
	case output == "progress":
		return c.progress.json(), true
	case !c.hasEnded():
		return nil, false
	}
	content, ok = c.reply.outputs[output]
	return content, ok
}

// Free stops a call, waits for it and forgets it.
func Free(id ID) {
	c := find(id)
	if c == nil {
		return
	}
	defer tidyWhenIdle()()
	c.cancel()
	<-c.ended
	registry.Lock()
	defer registry.Unlock()
	delete(registry.calls, id)
}
