package layout

// PriceBeside is costs.Price, and also does a job, before the pass ends or after it. Of the costs'
// methods, the job may call Open and Serve alone. It must leave the levels and sums alone.
//
// A pass over a stored matrix waits for memory, so the helpers make it while the caller does the job.
// Costs that are computed keep state during a pass, and so take turns with it.
func PriceBeside(costs Costs, level, weight []float32, sums []float64, job func()) (err error) {
	pass := func() { err = costs.Price(level, weight, sums) }
	if v, ok := costs.(interface{ overlap(job, pass func()) }); ok {
		v.overlap(job, pass)
	} else {
		job()
		pass()
	}
	return err
}

func (v *view) overlap(job, pass func()) {
	if v.cells == nil { // a pass may be slow, and if it is stopped, the job would be too
		job()
		pass()
		return
	}
	v.Team.Overlap(job, pass)
}
