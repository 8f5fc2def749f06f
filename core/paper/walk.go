package paper

import (
	"cmp"
	"math"
	"slices"

	"github.com/dualfit/dualfit/layout"
)

// A Walk finds a schedule with exactly Paid paid centres, for Theorem 2. It bisects the
// opening cost. Where the count jumps over Paid, it walks from the schedule on one side to
// that on the other, one phase at a time, at the expense of at most three free copies a phase.
type Walk struct {
	Paid int
	// Complete is Phases.Complete on the instance.
	Complete func(s Schedule, from, through int64) (Schedule, error)
}

// A pair is two complete schedules with counts on opposite sides of Paid, or else one
// that has Paid itself twice. Up to the first phase in which they open different
// candidates, they differ in one number by the least step: the opening cost or an offset.
type pair [2]Schedule

// Run starts from a guess at the opening cost. It returns fewer paid centres if no
// opening cost gives enough, and more if none gives so few.
func (w Walk) Run(guess float64) (Schedule, error) {
	p, err := w.bisectOpeningCost(float32(min(max(guess, 0x1p-100), 0x1p100)))
	for err == nil && w.side(p[0]) != w.side(p[1]) {
		p, err = w.agree(p)
	}
	return p[0], err
}

func (w Walk) side(s Schedule) int { return cmp.Compare(s.Paid(), w.Paid) }

// narrow bisects the whole numbers between two, whose schedules are the pair. It returns
// a pair of neighbours and the lower one's number, unless it meets Paid on its way.
func (w Walk) narrow(p pair, low, high uint32, schedule func(at uint32) (Schedule, error)) (pair, uint32, error) {
	for high-low > 1 && w.side(p[0]) != 0 && w.side(p[1]) != 0 {
		middle := low + (high-low)/2
		s, err := schedule(middle)
		if err != nil {
			return p, low, err
		}
		if w.side(s) == w.side(p[0]) {
			p[0], low = s, middle
		} else {
			p[1], high = s, middle
		}
	}
	return w.settled(p), low, nil
}

// settled returns the pair, or twice its member that has Paid.
func (w Walk) settled(p pair) pair {
	if at := slices.IndexFunc(p[:], func(s Schedule) bool { return w.side(s) == 0 }); at >= 0 {
		return pair{p[at], p[at]}
	}
	return p
}

// bisectOpeningCost works on the bits of float32 opening costs, which order as the opening costs do.
func (w Walk) bisectOpeningCost(guess float32) (pair, error) {
	at := func(bits uint32) (Schedule, error) {
		return w.Complete(Schedule{OpeningCost: float64(math.Float32frombits(bits))}, FirstPhase, LastPhase)
	}
	const doubling = 1 << 23
	bits, least, most := int64(math.Float32bits(guess)), int64(doubling), int64(math.Float32bits(0x1p127))
	s, err := at(uint32(bits))
	for stride := int64(doubling / 2); err == nil; stride *= 2 {
		nextBits := min(max(bits+int64(w.side(s))*stride, least), most)
		if nextBits == bits {
			break
		}
		var next Schedule
		next, err = at(uint32(nextBits))
		if err == nil && w.side(next) != w.side(s) {
			if nextBits < bits {
				s, next, bits, nextBits = next, s, nextBits, bits
			}
			p, _, err := w.narrow(pair{s, next}, uint32(bits), uint32(nextBits), at)
			return p, err
		}
		s, bits = next, nextBits
	}
	return pair{s, s}, err
}

// agree returns a pair that agrees through the first phase in which this one does not.
func (w Walk) agree(p pair) (pair, error) {
	a, b := p[0].Openings, p[1].Openings
	same := 0
	for same < min(len(a), len(b)) && a[same].Phase == b[same].Phase && a[same].Candidate == b[same].Candidate {
		same++
	}
	// Let the second be one that opens something then. Its sequence may be taken over,
	// and an empty one would only put the difference off by a phase.
	if same == len(b) || same < len(a) && a[same].Phase < b[same].Phase {
		p[0], p[1], a, b = p[1], p[0], b, a
	}
	st := stage{Walk: w, openingCost: p[0].OpeningCost, phase: b[same].Phase}
	before, wanted := split(a, st.phase)
	_, other := split(b, st.phase)
	st.before = before

	// Give the second schedule's sequence the first one's opening cost and offsets.
	moved, err := st.finish(other)
	if err != nil || w.side(moved) != w.side(p[1]) {
		return w.settled(pair{moved, p[1]}), err
	}
	return st.walk(moved, other, wanted)
}

// split returns the openings before a phase, and those in it.
func split(openings []Opening, phase int64) (before, within []Opening) {
	byPhase := func(o Opening, phase int64) int { return cmp.Compare(o.Phase, phase) }
	from, _ := slices.BinarySearchFunc(openings, phase, byPhase)
	to, _ := slices.BinarySearchFunc(openings, phase+1, byPhase)
	return openings[:from], openings[from:to]
}

// A stage is one phase of the walk, after openings that are settled.
type stage struct {
	Walk
	openingCost float64
	before      []Opening
	phase       int64
}

// finish completes the schedule that has this sequence in the phase.
func (st stage) finish(sequence []Opening) (Schedule, error) {
	return st.Complete(Schedule{st.openingCost, slices.Concat(st.before, sequence)}, st.phase+1, LastPhase)
}

// walk turns one sequence, whose schedule is given, into the wanted one, a round at a time.
// The wanted one lies on the other side, so some edit crosses.
func (st stage) walk(start Schedule, sequence, wanted []Opening) (pair, error) {
	for !slices.Equal(sequence, wanted) {
		edits, err := st.round(sequence, wanted)
		if err != nil {
			return pair{}, err
		}
		sequence = edits[len(edits)-1]
		end, err := st.finish(sequence)
		if err != nil {
			return pair{}, err
		}
		if st.side(end) == st.side(start) {
			start = end
			continue
		}
		p, at, err := st.narrow(pair{start, end}, 0, uint32(len(edits)-1), func(at uint32) (Schedule, error) { return st.finish(edits[at]) })
		if err != nil || st.side(p[0]) == 0 {
			return p, err
		}
		return st.bisectOffset(p, edits[at], edits[at+1])
	}
	return pair{start, start}, nil // rounding made a replay differ from its run
}

// round returns the sequences on the way to one more wanted centre in its place, the
// given one first. Each differs from the last by a free copy at offset 0, or by whether one
// centre is paid. The second kind moves the count by 1, and so cannot jump over Paid.
func (st stage) round(sequence, wanted []Opening) ([][]Opening, error) {
	place := 0
	for place < min(len(sequence), len(wanted)) && sequence[place] == wanted[place] {
		place++
	}
	edits, inTheWay := [][]Opening{sequence}, len(sequence)-place
	edit := func(parts ...[]Opening) { edits = append(edits, slices.Concat(parts...)) }
	free := func(o Opening) []Opening { return []Opening{{Phase: o.Phase, Candidate: o.Candidate, Free: true}} }
	if place < len(wanted) {
		edit(sequence, free(wanted[place]))
	}
	for range inTheWay {
		sequence = edits[len(edits)-1]
		rest, leaving := slices.Delete(slices.Clone(sequence), place, place+1), free(sequence[place])
		// Without it, others may be paid for in this phase. Its free copy stays until they are in.
		var added []Opening
		if place < len(wanted) {
			filled, err := st.Complete(Schedule{st.openingCost, slices.Concat(st.before, rest)}, st.phase, st.phase)
			if err != nil {
				return nil, err
			}
			added = filled.Openings[len(st.before)+len(rest):]
		}
		edit(rest, leaving)
		for count, o := range added {
			edit(rest, added[:count], leaving, free(o))
			edit(rest, added[:count+1], leaving)
		}
		edit(rest, added)
	}
	sequence = edits[len(edits)-1]
	if place < len(wanted) {
		edit(wanted[:place+1], sequence[place+1:])
	}
	return edits, nil
}

// bisectOffset takes a pair whose sequences differ in a last free copy, which acts as a
// centre at offset 0 and is invisible at +Inf.
func (st stage) bisectOffset(p pair, with, without []Opening) (pair, error) {
	if len(with) < len(without) {
		p[0], p[1], with = p[1], p[0], without
	}
	at := func(bits uint32) (Schedule, error) {
		sequence := slices.Clone(with)
		sequence[len(with)-1].Offset = math.Float32frombits(bits)
		return st.finish(sequence)
	}
	invisible := math.Float32bits(layout.Infinity)
	var err error
	p[1], err = at(invisible)
	if err != nil {
		return p, err
	}
	p, _, err = st.narrow(p, 0, invisible, at)
	return p, err
}
