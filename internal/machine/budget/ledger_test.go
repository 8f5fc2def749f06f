package budget

import (
	"runtime"
	"runtime/debug"
	"testing"
	"testing/synctest"
)

func ledgerWith(free *int64) *Ledger[string] {
	return &Ledger[string]{measure: func() reading { return reading{*free, *free} }}
}

func TestSolvesAtOnceShareWhatIsFree(t *testing.T) {
	free := int64(6400)
	l := ledgerWith(&free)
	greedy := Need{Enough: 10, Most: 1 << 40}
	var releases []func()
	for _, want := range []int64{4800, 1200, 300} {
		got, release := l.Claim(nil, "", greedy)
		if got != want {
			t.Errorf("got a budget of %d, want %d", got, want)
		}
		free -= got / 2 // what a solve has allocated must not count twice
		releases = append(releases, release)
	}
	for _, release := range releases {
		release()
	}
	free = 400
	if got, _ := l.Claim(nil, "", greedy); got != 300 {
		t.Errorf("alone again, got a budget of %d, want 300", got)
	}
}

func TestSharedTilesAreClaimedOnce(t *testing.T) {
	free := int64(6400)
	l := ledgerWith(&free)
	need := Need{Enough: 10, Most: 20, Tiles: 4000}
	for range 30 {
		if got, _ := l.Claim(nil, "one problem", need); got < 4020 {
			t.Fatalf("a budget of %d does not hold the tiles", got)
		}
	}
	if got, _ := l.Claim(nil, "another", need); got != (6400-4000-30*20)/4*3 {
		t.Errorf("another problem got a budget of %d", got)
	}
}

func TestASolveWaitsForMemoryUntilItIsStopped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		free := int64(6400)
		l := ledgerWith(&free)
		release := l.Record(6000, "", Need{Most: 1 << 40})
		stop := make(chan struct{})
		budgets := make(chan int64, 2)
		for _, stop := range []chan struct{}{stop, nil} {
			go func() {
				budget, release := l.Claim(stop, "", Need{Enough: 1000, Most: 1000})
				release()
				budgets <- budget
			}()
		}
		synctest.Wait()
		if len(budgets) > 0 {
			t.Fatal("a solve began with too little memory")
		}
		close(stop)
		if got := <-budgets; got != 1000 {
			t.Errorf("the stopped solve got %d", got)
		}
		release()
		if got := <-budgets; got != 4800 {
			t.Errorf("the patient solve got %d", got)
		}
	})
}

func TestGoMemoryLimitLowersTheBudgetAndRefusesNothing(t *testing.T) {
	var l Ledger[string]
	budgetUnder := func(limit int64) int64 {
		defer debug.SetMemoryLimit(debug.SetMemoryLimit(limit))
		runtime.GC()
		budget, release := l.Claim(nil, "", Need{Enough: 8 << 20, Most: 1 << 40})
		release()
		return budget
	}
	held := make([]byte, 40<<20)
	if got := budgetUnder(120 << 20); got > 60<<20 || got < 40<<20 {
		t.Errorf("with 80 MiB left, got a budget of %d", got)
	}
	if got := budgetUnder(30 << 20); got != 8<<20 {
		t.Errorf("past the limit, got a budget of %d", got)
	}
	runtime.KeepAlive(held)
}
