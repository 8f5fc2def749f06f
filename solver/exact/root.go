package exact

// solveRoot takes the root as far as it goes without branching. It leaves the rows that the rest
// of the tree needs. The grower holds its records, even after an error.
func (s *search) solveRoot(g *grower, root *node) error {
	defer func() { s.kept = nil }()
	if err := s.startFromDual(g, root); err != nil || root.bound >= g.goal {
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
func (s *search) startFromDual(g *grower, root *node) error {
	s.whole = s.task.Whole()
	g.goal = s.target(g.best.cost)
	level, total := firstLevels(s.units, s.start.Dual)
	pass, err := s.readContenders(root.state, level, total, g.goal)
	if err != nil {
		return err
	}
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
	p.meanSpan = int64(mean)
	for j, span := range p.span {
		p.span[j] = span - span/4 + p.meanSpan/4 // a client with no bids must be able to move too
		p.scale[j] = float32(float64(p.span[j]) / mean)
	}
}

// climbRoot alternates long ascents with fixing and with the search for answers, until the gap stops
// closing. The volume algorithm is the faster from afar, and sweeps finish its work.
func (s *search) climbRoot(g *grower, root *node) {
	const leastClimbGain, leastSweepGain = 0.2, 0.05 // as shares of the gap
	for gain := 1.0; gain > leastClimbGain; {
		gain = s.rootRound(g, root, g.climbLong)
	}
	if s.task.K > 0 {
		root.price = float64(g.verdict.firstUnchosen) * coarse
	}
	for gain := 1.0; gain > leastSweepGain; {
		gain = s.rootRound(g, root, g.sweepLong)
	}
	s.careful = s.needsCare(root, g.goal-root.bound)
}

// needsCare reports whether a careful search suits the root. It does where the gap is tiny beside
// the clients' bids, or small while the linear program has decided most centres.
func (p *problem) needsCare(root *node, gap int64) bool {
	const tinyGap, smallGap, fractionalPerCenter = 0.003, 0.03, 2.5
	var fractional, centers float64
	for i, usage := range root.usage {
		switch root.state[i] {
		case in:
			centers++
		case free:
			centers += float64(usage)
			fractional += float64(oneIf(min(usage, 1-usage) > 0.02))
		}
	}
	share := float64(gap) / float64(p.meanSpan) / float64(len(p.rows))
	return share < tinyGap || share < smallGap && fractional < fractionalPerCenter*centers
}

// rootRound raises the root's bound by one ascent, fixes candidates and looks for an answer. It
// returns the share of the gap that this closed, or 0 if the root is done.
func (s *search) rootRound(g *grower, root *node, ascend func(*node) int64) float64 {
	gap := g.goal - root.bound
	if gap <= 0 || g.stopped() {
		return 0
	}
	g.sub.build(s.problem, root, headroom, gap)
	estimate := ascend(root)
	g.offer(g.roundUsage(root))
	g.certify(root, estimate, rootFineness)
	if root.bound < g.goal {
		g.searchNear(root)
	}
	root.expected = root.bound
	s.report(g.best, min(root.bound, g.dropped))
	return 1 - float64(g.goal-root.bound)/float64(gap)
}

// climbLong is climbNode with more steps and longer averages.
func (g *grower) climbLong(n *node) int64 {
	const blocks, stepsPerBlock, firstFactor = 15, 10, 0.05
	a := &g.ascent
	g.sub.buildLists(g.units)
	a.start(g.problem, &g.sub, n, firstFactor)
	aim, enough := g.aims(n)
	for block := 0; block < blocks && !g.stopped(); block++ {
		a.climb(aim, enough, stepsPerBlock, pace{newShare: 0.02, missesToSlow: 10})
	}
	a.save(n)
	return g.sub.bound(a.value)
}

// sweepLong is sweepNode with more sweeps.
func (g *grower) sweepLong(n *node) int64 {
	const blocks, sweepsPerBlock = 30, 5
	w := &g.sweeper
	w.start(g.problem, &g.sub, n)
	_, enough := g.aims(n)
	for block := 0; block < blocks && !g.stopped(); block++ {
		w.climb(enough, sweepsPerBlock)
	}
	w.save(n, w.bestLevel)
	return g.sub.bound(w.value)
}
