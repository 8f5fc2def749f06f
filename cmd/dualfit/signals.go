package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"sync"
	"syscall"
)

var errInterrupted = errors.New("interrupted before there was an answer; nothing was written")

// saving is held while an output file is being replaced, so that no draft is left behind.
var saving sync.Mutex

// watchSignals returns a context that the first Ctrl-C cancels. The second ends the program.
func watchSignals() context.Context {
	// A closed pipe must come back as an error: there may be files still to save.
	signal.Ignore(syscall.SIGPIPE)
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		cancel()
		<-signals
		signal.Stop(signals)
		saving.Lock()
		discardGrowingProof()
		os.Stderr.WriteString("\ndualfit: interrupted twice\n")
		os.Exit(1)
	}()
	return ctx
}

// untilInterrupted runs work that cannot be cancelled, such as a read from a
// terminal, and abandons it at Ctrl-C. The program must then exit.
func untilInterrupted[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, errInterrupted
	}
}
