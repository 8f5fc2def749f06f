package limits

import "github.com/dualfit/dualfit/solver/model"

// A plan is what an effort allows. Work is counted in costs read, so that results repeat.
type plan struct {
	// searches is false where the answer of package outliers is as good as the effort asks.
	searches bool
	// gap is the proven gap at which to stop.
	gap float64
	// settleRounds of flow and moving the centres follow each choice of centres, unless one gains less than settleGain.
	settleRounds int
	settleGain   float64
	// shakeRounds more turns, with noise, are for free centres.
	shakeRounds int
	// The ascent has up to ascentRounds of pricing and ascentSteps, and rounds to centres up to roundings times.
	ascentRounds, ascentSteps, roundings int
	// ascentWork, jumpWork and regionWork limit the stages. visitWork is that for each client of one region.
	ascentWork, jumpWork, regionWork, visitWork int
}

func newPlan(t *model.Task) (p plan) {
	const million, smallCells = 1_000_000, 500 * 500
	clients := t.Input.Clients
	// Regions get work in proportion to the clients, within these numbers of them.
	counted := min(max(clients, 300), 4000)
	switch t.Effort {
	case model.Fast:
		p = plan{
			gap: 0.01, settleRounds: 8, shakeRounds: 8, settleGain: 1e-3, ascentRounds: 6, ascentSteps: 30, roundings: 1,
			ascentWork: 20*million + 2000*clients, jumpWork: 3000 * counted, regionWork: 10_000 * counted, visitWork: 3000,
		}
	case model.Thorough:
		p = plan{
			gap: model.ClosedGap, settleRounds: 100, shakeRounds: 400, settleGain: 1e-6, ascentRounds: 60, ascentSteps: 60, roundings: 8,
			ascentWork: 200*million + 40_000*clients, jumpWork: 20_000*counted + 2000*clients, regionWork: million * (600 + counted), visitWork: 40_000,
		}
	default:
		p = plan{
			gap: 0.002, settleRounds: 40, shakeRounds: 64, settleGain: 5e-5, ascentRounds: 20, ascentSteps: 40, roundings: 3,
			ascentWork: 40*million + 16_000*clients, jumpWork: 5000 * counted, regionWork: 250_000 * counted, visitWork: 15_000,
		}
		if clients > 20_000 { // each rounding is followed by many flows
			p.roundings = 2
		}
		if t.Cells() <= smallCells {
			p.gap = model.ClosedGap
		}
	}
	if t.Gap > 0 {
		p.gap = max(t.Gap, model.ClosedGap)
	}
	p.searches = t.Limits.OnLoads() || t.Effort == model.Thorough || t.Effort != model.Fast && t.Cells() <= smallCells
	// Few clients have few answers, and the search meets them all soon.
	p.regionWork = int(min(float64(p.regionWork), float64(p.visitWork)*t.Cells()*float64(clients)/100))
	if !t.Limits.OnLoads() {
		p.regionWork /= 8
	} else if t.K > 0 && clients > 60*t.K { // flows do nearly all that can be done for large clusters
		p.regionWork /= 4
	}
	if t.FreeCenters && t.Effort != model.Thorough && t.Cells() > smallCells {
		// A bound that will be halved is not worth an ascent, and jumps add little after shaking.
		p.ascentRounds, p.jumpWork = 0, 0
	}
	return p
}
