package once

import (
	"context"
	"runtime"
	"testing"
	"testing/synctest"

	"github.com/dualfit/dualfit/internal/machine/team"
)

type tiles [100]int

// A solve asks a cache for the key 1 on a goroutine of its own. If it builds, it waits for its outcome.
type solve struct {
	cancel  context.CancelFunc
	outcome chan error
	built   bool
	value   *tiles
	err     error
}

func start(t *testing.T, c *Cache[int, tiles]) *solve {
	ctx, cancel := context.WithCancel(t.Context())
	s := &solve{cancel: cancel, outcome: make(chan error)}
	go func() {
		defer func() { _ = recover() }()
		s.value, s.err = c.Get(team.New(ctx, 1), 1, func() (*tiles, error) {
			s.built = true
			err, open := <-s.outcome
			if !open {
				panic("in the distance function")
			}
			return new(tiles), err
		})
	}()
	synctest.Wait()
	return s
}

func (s *solve) finish(err error) {
	s.outcome <- err
	synctest.Wait()
}

func TestOneBuildsWhileOthersWaitOrLeave(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var c Cache[int, tiles]
		builder, waiter, leaver := start(t, &c), start(t, &c), start(t, &c)
		leaver.cancel()
		synctest.Wait()
		if leaver.err != team.ErrStopped {
			t.Errorf("a cancelled waiter got %v", leaver.err)
		}
		builder.finish(nil)
		if waiter.built || waiter.value == nil || waiter.value != builder.value || c.Peek() != builder.value {
			t.Error("the waiter did not get the builder's value")
		}
	})
}

func TestAFailedBuildDoesNotFailTheOthers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var c Cache[int, tiles]
		cancelled, panicking := start(t, &c), start(t, &c)
		cancelled.finish(team.ErrStopped)
		last := start(t, &c)
		close(panicking.outcome)
		synctest.Wait()
		last.finish(nil)
		if cancelled.err != team.ErrStopped || !panicking.built || last.err != nil || c.Peek() != last.value {
			t.Errorf("got the errors %v and %v", cancelled.err, last.err)
		}
	})
}

func TestDropDuringABuildKeepsNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var c Cache[int, tiles]
		builder := start(t, &c)
		c.Drop()
		builder.finish(nil)
		if builder.value == nil || c.Peek() != nil {
			t.Error("want the value for the builder alone")
		}
	})
}

func TestOtherKeysLastWhileTheyAreHeld(t *testing.T) {
	var c Cache[int, tiles]
	builds := 0
	get := func(key int) *tiles {
		runtime.GC()
		value, _ := c.Get(team.New(t.Context(), 1), key, func() (*tiles, error) {
			builds++
			return new(tiles), nil
		})
		return value
	}
	held := get(1)
	get(2)
	get(2)
	if get(1) != held || builds != 2 {
		t.Errorf("%d builds for two keys", builds)
	}
	if get(2); builds != 3 {
		t.Error("a value that nobody held was kept")
	}
}
