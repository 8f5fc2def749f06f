package core

import "math"

// An Event is a candidate's key, as it stood when a lazy algorithm last computed it.
type Event struct {
	Key       float64
	Candidate int32
	Stamp     int // the number of centres then; the key is up to date while that holds
}

// A Queue is a heap of events: the lowest key first, and of those the lowest candidate.
// Package container/heap would box each event.
type Queue []Event

func (q Queue) before(a, b int) bool {
	return q[a].Key < q[b].Key || q[a].Key == q[b].Key && q[a].Candidate < q[b].Candidate
}

// arrange makes a heap of events in any order.
func (q Queue) arrange() {
	for at := len(q)/2 - 1; at >= 0; at-- {
		q.sink(at)
	}
}

// sink restores the heap after a key has risen.
func (q Queue) sink(at int) {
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

// Postpone gives the first event a later key, and drops it if that is +Inf.
func (q *Queue) Postpone(key float64, stamp int) {
	(*q)[0].Key, (*q)[0].Stamp = key, stamp
	if math.IsInf(key, 1) {
		q.Drop()
	} else {
		q.sink(0)
	}
}

// Drop removes the first event.
func (q *Queue) Drop() {
	last := len(*q) - 1
	(*q)[0] = (*q)[last]
	*q = (*q)[:last]
	q.sink(0)
}
