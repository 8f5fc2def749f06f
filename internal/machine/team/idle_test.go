package team

import "testing"

func TestIdleHelpersDoAChoreAndSurviveItsPanic(t *testing.T) {
	team := New(t.Context(), 2)
	team.cores = 1 << 20
	team.Start()
	defer team.Close()
	calls, ended := 0, make(chan struct{})
	team.WhenIdle(func() bool {
		calls++
		if calls == 100 {
			close(ended)
			panic("a mapped file shrank")
		}
		return true
	})
	<-ended
	var done [8]bool
	team.Run(len(done), func(_, task int) { done[task] = true })
	if done != [8]bool{true, true, true, true, true, true, true, true} || calls != 100 {
		t.Errorf("after %d calls of the chore, the tasks done are %v", calls, done)
	}
}
