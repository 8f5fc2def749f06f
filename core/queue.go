package core

import "math"

// An event is a candidate's key, as it stood at some stamp of a lazy algorithm.
type event struct {
	key       float64
	candidate int32
	stamp     int
}

// A queue is a heap of events: the lowest key first, and of those the lowest candidate.
// Package container/heap would box each event.
type queue []event

func (q queue) before(a, b int) bool {
	return q[a].key < q[b].key || q[a].key == q[b].key && q[a].candidate < q[b].candidate
}

// arrange makes a heap of events in any order.
func (q queue) arrange() {
	for at := len(q)/2 - 1; at >= 0; at-- {
		q.sink(at)
	}
}

// sink restores the heap after a key has risen.
func (q queue) sink(at int) {
	for child := 2*at + 1; child < len(q); at, child = child, 2*child+1 {
		if child+1 < len(q) && q.before(child+1, child) {
			child++
		}
		if !q.before(child, at) {
			return
		}
		q[at], q[child] = q[child], q[at]
	}
}

// postpone gives the first event a later key, and drops it if that is +Inf.
func (q *queue) postpone(key float64, stamp int) {
	if (*q)[0].key, (*q)[0].stamp = key, stamp; math.IsInf(key, 1) {
		q.drop()
	} else {
		q.sink(0)
	}
}

// drop removes the first event.
func (q *queue) drop() {
	last := len(*q) - 1
	(*q)[0] = (*q)[last]
	*q = (*q)[:last]
	q.sink(0)
}
