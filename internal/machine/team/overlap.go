package team

// Overlap calls job and steps, in any order. The caller does the job while the helpers begin the first
// parallel step, so a job that is mostly serial leaves nobody idle. The job may take steps of its
// own, but neither function may touch what the other one changes.
func (t *Team) Overlap(job, steps func()) {
	t.job = job
	defer func() { t.job = nil }()
	steps()
	t.runJob()
}

// runJob does the job that waits, if there is one.
func (t *Team) runJob() {
	job := t.job
	if job == nil {
		return
	}
	t.job = nil
	defer t.finishStep() // so that no task outlasts a panic
	job()
}
