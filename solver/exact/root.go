package exact

// solveRoot takes the root as far as it goes without branching. It leaves the rows that the rest
// of the tree needs. The grower holds its records, even after an error.
func (s *search) solveRoot(g *grower, root *node, dual []float64) error {
	if err := s.startFromDual(g, root, dual); err != nil || root.bound >= g.goal {
		return err
	}
	// While the gap is wide, rows that lose nothing would be long, and levels stay near where they are.
	short := func(bids int) int { return min(2*bids+32, s.memory.rowEntries) }
	if err := s.renewRows(g, root, short); err != nil {
		return err
	}
	s.climbRoot(g, root)
	if root.bound >= g.goal {
		return nil
	}
	return s.renewRows(g, root, func(int) int { return s.memory.rowEntries })
}

// startFromDual drops the copies, and the candidates that the default solve's dual rules out.
func (s *search) startFromDual(g *grower, root *node, dual []float64) error {
	level, total := firstLevels(s.units, dual)
	pass, err := readAllCosts(s.units, level)
	if err != nil {
		return err
	}
	s.whole = pass.whole
	g.goal = s.target(g.best.cost)
	if err := dropCopies(s.units, pass.hashes, root.state, &g.recorder); err != nil {
		return err
	}
	root.level = level
	g.sub.read(s.units, root.state)
	for _, i := range g.sub.free {
		g.verdict.net = append(g.verdict.net, pass.bids[i]-s.opening[i])
	}
	g.verdict.judge(&g.sub.choice, total)
	g.accept(root, level, 0)
	return nil
}

// renewRows reads the rows for the levels that were recorded last, and records their reach.
func (s *search) renewRows(g *grower, root *node, limit rowLimit) (err error) {
	s.rows = nil
	gap := min(g.goal-g.verdict.bound, mostCost)
	s.rows, s.rowsAreCut, err = readRows(s.units, root.state, g.recorder.level, gap, limit)
	if err != nil {
		return err
	}
	reach := make([]int64, len(s.rows))
	for j, row := range s.rows {
		reach[j] = row.reach()
	}
	g.recorder.add(recordReach, reach...)
	s.setScales(root.level)
	return nil
}

// setScales gives each client steps in proportion to its bids, so that those of dense and of
// sparse parts, or of high and low weight, settle together.
func (p *problem) setScales(level []int64) {
	p.span = resized(p.span, len(level))
	p.scale = resized(p.scale, len(level))
	sum := 0.0
	for j, row := range p.rows {
		second := row[min(1, len(row)-1)].cost
		p.span[j] = max(min(level[j], row.reach()), second) - row[0].cost
		sum += float64(p.span[j])
	}
	mean := max(sum/float64(len(level)), 1)
	for j, span := range p.span {
		p.span[j] = int64(float64(tSpan*float64(span)) + float64((1-tSpan)*mean))
		p.scale[j] = float32(float64(p.span[j]) / mean)
	}
}

// climbRoot alternates long ascents with fixing and with the search for answers, until the gap stops closing.
func (s *search) climbRoot(g *grower, root *node) {
	a := &g.ascent
	root.factor = 0.1
	for round, idle := 0, 0; root.bound < g.goal && idle < int(tIdle) && !g.stopped(); round++ {
		gap := g.goal - root.bound
		g.sub.build(s.problem, root, tRoom, gap)
		root.factor = max(root.factor, tRootFactor)
		a.start(s.problem, &g.sub, root)
		pace := pace{float32(tRootShare), int(tRootMiss)}
		for block := 0; block < int(tRootSteps)/10 && !g.stopped(); block++ {
			goal := float64(g.goal-g.sub.base) * coarse
			margin := max(float64(gap)*coarse, goal*1e-6)
			a.climb(goal+float64(tAim*margin), goal+float64(0.01*margin), 10, pace)
		}
		a.save(root)
		g.offer(g.roundUsage())
		g.certify(root, 8)
		if root.bound < g.goal {
			g.branchCandidate(root)
			g.searchNear(root)
		}
		idle++
		if g.goal-root.bound < gap-gap/20 {
			idle = 0
		}
		s.report(g.best, min(root.bound, g.dropped))
	}
}
