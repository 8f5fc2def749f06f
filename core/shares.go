package core

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
)

// The bound opens the best candidates fully, and the others not at all. Among near copies that opens
// k neighbours, and steps along its slope swing for ever. The ascent by shares keeps a share of a
// centre on each candidate, so that neighbours just split one. A share is its prior times e to the
// power of the net bid's distance above a threshold, in widths. That smooths the bound, and
// Nesterov's momentum climbs it. Priors follow the shares, which takes the smoothing's error away.

// A Market prices some candidates, which it numbers from 0. Its levels include the clients' weights.
type Market interface {
	// Price sets the bid sums of the candidates, each at its own number.
	Price(level []float64, candidates []int32, sums []float64)
	// Serve sets how often each client is served, if the candidates are open by their shares and take
	// whom they took in the last Price.
	Serve(candidates []int32, shares, served []float64)
}

// Shares is an ascent by shares. The caller sets its fields, and may change all but Span between climbs.
type Shares struct {
	Team   *team.Team
	Market Market
	// Goal says how many of the market's candidates open, or at what cost. Outliers clients need not be served.
	Goal     Goal
	Outliers int
	// Level includes each client's weight, and stays at most High. A climb leaves it at the best point that it met.
	Level, High []float64
	// Span is about how far each level may have to move. It is 0 for a client who does not count.
	Span []float64
	// Share is how far each candidate is open, from 0 to 1. Slack is each client's average of 1 less its service.
	Share, Slack []float64
	// Value is the bound at Level, as far as the market tells.
	Value float64

	steps int
	// caution scales every step. It falls whenever the levels run away.
	caution float64
	// Per client: the length of a step, its factor for a level that keeps its direction, its last
	// move in steps, and its drift in this stretch and in the last.
	step, stretch, velocity, drift, lastDrift []float64
	point, average, served                    []float64
	// Per candidate.
	sums, sharpness, prior []float64
	all, hot, open         []int32
	threshold              float64
	collector              Collector
}

const (
	// A stretch of steps has one set of step lengths and widths.
	stepsPerStretch = 2 * hotSteps
	momentum        = 0.85
	// leastPrior lets a candidate that has had no share get one soon.
	leastPrior = 0.0025
)

// Climb takes some steps toward target, which is the cost of an answer.
func (s *Shares) Climb(target float64, steps int) {
	s.begin()
	s.Value = s.valueAt(s.Level)
	for taken := 0; taken < steps && s.Value < target && !s.Team.Stopped(); taken += stepsPerStretch {
		s.setSteps(target)
		for at := range stepsPerStretch {
			if at%hotSteps == 0 {
				s.survey(target)
			} else {
				s.Market.Price(s.point, s.hot, s.sums)
			}
			s.setShares(at%hotSteps == 0)
			s.move()
		}
	}
	s.offer(s.average)
}

// begin fits the ascent's own state to the fields that the caller may have changed.
func (s *Shares) begin() {
	clients, candidates := len(s.Level), len(s.Share)
	if s.point == nil {
		for _, vector := range []*[]float64{&s.step, &s.stretch, &s.velocity, &s.drift, &s.lastDrift, &s.served, &s.Slack} {
			*vector = make([]float64, clients)
		}
		s.point, s.average, s.caution = slices.Clone(s.Level), slices.Clone(s.Level), 1
		s.collector.Team = s.Team
	}
	for j, high := range s.High {
		s.Level[j] = min(s.Level[j], high)
		s.point[j] = min(s.point[j], high)
		s.average[j] = min(s.average[j], high)
	}
	s.sums, s.sharpness = make([]float64, candidates), make([]float64, candidates)
	s.prior, s.all = s.prior[:0], s.all[:0]
	for i, share := range s.Share {
		s.prior = append(s.prior, max(share, leastPrior))
		s.all = append(s.all, int32(i))
	}
}

// valueAt prices all candidates, and returns the bound.
func (s *Shares) valueAt(level []float64) float64 {
	s.Market.Price(level, s.all, s.sums)
	value, ceiling := -Collect(&s.collector, &s.Goal, s.sums), s.OutlierLevel(level)
	for _, l := range level {
		value += min(l, ceiling)
	}
	if s.Outliers > 0 {
		value -= float64(float64(s.Outliers) * ceiling)
	}
	return value
}

// OutlierLevel returns the level above which the bound leaves a client out.
func (s *Shares) OutlierLevel(level []float64) float64 {
	lowest := math.Inf(1)
	if s.Outliers > 0 {
		for _, j := range s.collector.Highest(level, s.Outliers) {
			lowest = min(lowest, level[j])
		}
	}
	return max(lowest, 0)
}

// offer prices all candidates at some levels, and keeps those if they are the best. It returns their value.
func (s *Shares) offer(level []float64) float64 {
	value := s.valueAt(level)
	if value > s.Value {
		s.Value = value
		copy(s.Level, level)
	}
	return value
}

// survey prices all candidates where the ascent stands. If it has run far below its best point,
// it goes back there with shorter steps.
func (s *Shares) survey(target float64) {
	const mostGapsBelow, leastGap = 4, 0.02
	value := s.offer(s.point)
	if !(value > s.Value-float64(mostGapsBelow*max(target-s.Value, leastGap*target))) {
		copy(s.point, s.Level)
		copy(s.average, s.Level)
		clear(s.velocity)
		clear(s.stretch)
		s.caution *= 0.7
		s.setSteps(target)
		s.valueAt(s.point)
	}
	s.hot = append(s.hot[:0], s.all...)
}

// setSteps sets the clients' steps for the next stretch, and each candidate's width: about how far
// its bid sum moves if all its bidders take a step. Wider widths are what makes longer steps safe.
func (s *Shares) setSteps(target float64) {
	const firstBlur, stepsToHalve, shareOfGap, leastWidth, probeSteps = 0.05, 50, 0.5, 0.3, 4
	blur := s.caution * firstBlur / (1 + float64(s.steps)/stepsToHalve)
	total := 0.0
	for j, span := range s.Span {
		s.stretch[j] = restretched(s.stretch[j], s.drift[j]/stepsPerStretch, s.lastDrift[j])
		s.lastDrift[j], s.drift[j] = s.drift[j], 0
		s.step[j] = float64(blur * span * s.stretch[j])
		total += s.step[j]
	}
	// Steps that add up to much of the gap would only jump across the top.
	shrink := min(1, shareOfGap*max(target-s.Value, 1e-7*target)/(total+0x1p-1000))
	raised := s.served
	for j := range s.step {
		s.step[j] = float64(s.step[j] * shrink)
		s.stretch[j] *= shrink
		raised[j] = s.point[j] + float64(probeSteps*s.step[j])
	}
	s.Market.Price(raised, s.all, s.sharpness)
	s.Market.Price(s.point, s.all, s.sums)
	centers := 0.0
	for _, share := range s.Share {
		centers += share
	}
	least := float64(leastWidth*total*shrink/max(centers, 1)) + 0x1p-500 // a candidate may gain bidders at any step
	for i, sum := range s.sums {
		s.sharpness[i] = 1 / (max(s.sharpness[i]-sum, 0)/probeSteps + least)
	}
}

// restretched returns the next factor on a client's steps, from its mean slack in the last stretch and its
// drift before that. A level may have to grow until it pays for a whole centre, which can be millions of spans.
func restretched(stretch, slack, before float64) float64 {
	const littleSlack = 0.03
	switch {
	case slack*before <= 0:
		stretch *= 0.5
	case math.Abs(slack) < littleSlack:
		stretch *= 0.9
	default:
		stretch *= 1 + min(float64(4*math.Abs(slack)), 2)
	}
	return min(max(stretch, 1), 0x1p60)
}

// excess is how far a candidate's net bid lies above the threshold, in widths.
func (s *Shares) excess(i int32) float64 {
	return float64((s.sums[i] - s.Goal.OpeningCost(i) - s.threshold) * s.sharpness[i])
}

// exponential is about e to the power of x. It is a polynomial, since math.Exp differs in its last bit between processors.
func exponential(x float64) float64 {
	x = 1 + x/16
	if x <= 0 {
		return 0
	}
	for range 4 {
		x = float64(x * x)
	}
	return x
}

// setShares opens the hot candidates, and lets their priors follow. If narrow is set, only those
// that are near opening stay hot.
func (s *Shares) setShares(narrow bool) {
	const leastShare, priorRate, cold = 0.002, 0.05, -5
	s.findThreshold()
	s.open = s.open[:0]
	hot := s.hot[:0]
	for _, i := range s.hot {
		excess := min(max(s.excess(i), -16), 16)
		s.prior[i] = min(max(s.prior[i]*(1+float64(priorRate*excess)), leastPrior), 1)
		if s.Share[i] > leastShare {
			s.open = append(s.open, i)
		}
		if !narrow || excess > cold || s.Share[i] > leastShare {
			hot = append(hot, i)
		}
	}
	s.hot = hot
}

// findThreshold makes the hot candidates' shares add up to k. With opening costs the threshold stays at 0.
func (s *Shares) findThreshold() {
	const mostTries, precision = 100, 0.002
	k := float64(s.Goal.K)
	low, high, stride := math.Inf(-1), math.Inf(1), 4/s.sharpness[0]
	for range mostTries {
		open, slope := s.share()
		if k == 0 || math.Abs(open-k) < precision*k {
			return
		}
		if open > k {
			low = s.threshold
		} else {
			high = s.threshold
		}
		// Newton's step, unless it leaves the bracket or outruns a stride that keeps growing.
		s.threshold += min(max((open-k)/slope, -stride), stride)
		stride *= 4
		if !(s.threshold > low && s.threshold < high) {
			if math.IsInf(high-low, 1) {
				s.threshold = min(max(low, -math.MaxFloat32), high)
				return
			}
			s.threshold = low/2 + high/2
		}
	}
}

// share sets the hot candidates' shares. It returns their sum, and how fast that falls as the threshold rises.
func (s *Shares) share() (open, slope float64) {
	for _, i := range s.Goal.Fixed {
		s.sums[i] = math.Inf(1)
	}
	for _, i := range s.hot {
		share := float64(s.prior[i] * exponential(s.excess(i)))
		if share < 1 {
			slope += float64(share * s.sharpness[i])
		} else {
			share = 1
		}
		s.Share[i] = share
		open += share
	}
	return open, slope
}

// move raises the levels of clients that the shares serve less than once, and lowers the others.
func (s *Shares) move() {
	const mostExcess, length, averagedParts, leastNewShare = 2, 0.7, 20, 0.02
	s.Market.Serve(s.open, s.Share, s.served)
	if s.Outliers > 0 {
		for _, j := range s.collector.Highest(s.point, s.Outliers) {
			s.served[j] += float64(oneIf(s.point[j] > 0))
		}
	}
	s.steps++
	newShare := min(max(averagedParts/float64(s.steps), leastNewShare), 1) // the average is of the last twentieth of the steps
	for j, served := range s.served {
		slack := 1 - served
		if slack < -mostExcess {
			slack = -mostExcess
		}
		velocity := float64(momentum*s.velocity[j]) + slack
		level := s.point[j] + float64(length*s.step[j]*(float64(momentum*velocity)+slack))
		if level > s.High[j] {
			level, velocity = s.High[j], 0
		} else {
			s.drift[j] += slack
		}
		s.point[j], s.velocity[j] = level, velocity
		s.average[j] += float64(newShare * (level - s.average[j]))
		s.Slack[j] += float64(0.1 * (slack - s.Slack[j]))
	}
}
