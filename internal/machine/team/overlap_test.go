package team_test

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/dualfit/dualfit/internal/machine/team"
)

func TestOverlapDoesEveryTaskOfTheJobAndOfTheSteps(t *testing.T) {
	for _, size := range []int{1, 2, 5} {
		workers := team.New(context.Background(), size)
		for _, tasks := range []int{0, 1, 2, 300} {
			outer, inner, jobs := make([]int, tasks), make([]int, 40), 0
			workers.Overlap(func() {
				jobs++
				for range 20 {
					workers.Run(len(inner), func(_, task int) { inner[task]++ })
				}
			}, func() {
				for range 2 {
					workers.Run(tasks, func(_, task int) { outer[task]++ })
				}
			})
			if jobs != 1 || !slices.Equal(outer, slices.Repeat([]int{2}, tasks)) || !slices.Equal(inner, slices.Repeat([]int{20}, 40)) {
				t.Errorf("%d workers: %d jobs, whose tasks ran %v times, and the steps' %v times", size, jobs, inner, outer)
			}
		}
		workers.Close()
	}
}

func TestHelpersWorkDuringTheJob(t *testing.T) {
	workers := team.New(context.Background(), 2)
	defer workers.Close()
	begun := make(chan int, 2)
	workers.Overlap(func() {
		if worker := <-begun; worker == 0 {
			t.Error("the caller took a task before its job")
		}
	}, func() { workers.Run(2, func(worker, _ int) { begun <- worker }) })
}

func TestNoTaskOutlastsAJobThatPanics(t *testing.T) {
	workers := team.New(context.Background(), 3)
	defer workers.Close()
	var done atomic.Int32
	defer func() {
		if cause := recover(); cause != "job" || done.Load() != 500 {
			t.Errorf("recovered %v after %d tasks", cause, done.Load())
		}
	}()
	workers.Overlap(func() { panic("job") }, func() { workers.Run(500, func(_, _ int) { done.Add(1) }) })
}
