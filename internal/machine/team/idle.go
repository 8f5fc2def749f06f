package team

// WhenIdle gives the helpers something to do between steps, in place of spinning. They call
// chore, perhaps several at once, until it returns false or panics. A call should take some
// microseconds, and nothing may depend on whether it is made.
func (t *Team) WhenIdle(chore func() bool) {
	t.chore.Store(&chore)
	signal(t.wake) // unlike wakeHelpers, this also reaches a helper that is about to sleep
}

// runChore makes one call of the chore, and reports whether there is more to do.
func (t *Team) runChore() (more bool) {
	chore := t.chore.Load()
	if chore == nil || int(startedWorkers.Load()) > t.cores { // other teams need the cores
		return false
	}
	defer func() {
		_ = recover() // a step that reads the same memory will meet the fault, and report it
		if !more {
			t.chore.CompareAndSwap(chore, nil)
		}
	}()
	return (*chore)()
}
