// Package tree checks the proof file of an exact solve: a tree whose leaves cover every choice of
// centres, with levels that bound each leaf.
//
// It imports nothing of the solver, and trusts nothing in the file. All its sums are of whole
// numbers, and so exact. docs/exact.md has the format, the argument and the limits.
package tree

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"runtime/debug"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
)

const magic = "dualfit tree 1\n"

// These limits keep every sum inside an int64, and the checker's memory bounded.
const (
	mostCost      = 1 << 53
	mostLevel     = 1 << 55
	mostTotal     = 1 << 61
	mostShift     = 53
	mostExponent  = 1200
	mostHeldCosts = 1 << 27
	// A waiting node counts as one byte for each candidate, and nodeOverhead more.
	mostWaitingBytes = 1 << 30
	nodeOverhead     = 128
)

var errLevelsTooHigh = &check.ClaimError{Claim: "proof", Reason: "the levels of a node add up to more than 2^61"}

// A Summary is what a sound tree says.
type Summary struct {
	// Bound is proven: no answer costs less.
	Bound float64
	Nodes int64
	// Cost is that of the answer which the tree was grown for.
	Cost float64
}

// A status says what a node has decided about a candidate.
type status uint8

const (
	free status = iota
	in
	out
)

// A node stands for the sets of at most k centres that hold every candidate that is in, and none
// that is out. None of them costs less than bound.
type node struct {
	state []status
	bound int64
}

// A walker reads a tree. At all times, every answer with its copies replaced either costs at least
// least, or belongs to a node that is on the stack or postponed.
type walker struct {
	*reader
	costs *costs
	least int64
	// The next record is about the last node of stack.
	stack     []node
	postponed map[int64]node
	numbered  int64
	nodes     int64

	target int64
	level  []int64
	// rows are nil until the file gives each client's reach.
	reach []int64
	rows  [][]entry
	// surcharge is the most that each client pays for an original in place of its copy.
	surcharge  []int64
	isOriginal []bool

	bids, nets []int64
}

// Check reads a proof file to its end. A fault in the file is a [*check.ClaimError]. It can also
// fail as [check.Verify] can, or with the source's error.
func Check(ctx context.Context, p *check.Problem, settings check.Settings, source io.Reader) (summary Summary, err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true)) // a mapped file may shrink
	defer func() {
		if cause := recover(); cause != nil {
			err = &check.PanicError{Cause: fmt.Sprint(cause)}
		}
	}()
	r := newReader(source)
	exponent := readHeader(r, p)
	root := node{state: make([]status, p.Candidates)}
	for _, candidate := range p.Fixed {
		if candidate < 0 || candidate >= p.Candidates {
			return summary, &check.ClaimError{Claim: "centers", Reason: fmt.Sprintf("the fixed centre %d is no candidate", candidate)}
		}
		root.state[candidate] = in
	}
	if p.K > 0 && root.centers() > p.K {
		return summary, &check.ClaimError{Claim: "centers", Reason: "more are fixed than k"}
	}
	w := &walker{
		reader: r, costs: newCosts(ctx, p, settings, exponent), least: mostTotal, stack: []node{root}, postponed: map[int64]node{},
		nodes: 1, level: make([]int64, p.Clients), bids: make([]int64, p.Candidates),
		surcharge: make([]int64, p.Clients), isOriginal: make([]bool, p.Candidates),
	}
	for r.err == nil {
		kind := r.byte()
		switch {
		case ctx.Err() != nil:
			return summary, ctx.Err()
		case len(w.stack) > 0:
			err = w.step(kind)
		case kind == 'N':
			w.resume()
		case kind == 'Z':
			return w.finish()
		default:
			r.refuse(fmt.Sprintf("found the record %q after a finished subtree, expected N or Z", kind))
		}
		if err != nil {
			return summary, err
		}
	}
	return summary, r.err
}

func readHeader(r *reader, p *check.Problem) (exponent int) {
	for at := range len(magic) {
		if r.byte() != magic[at] {
			r.refuse("it is no tree of format 1")
		}
	}
	clients := r.number("the number of clients", 1, math.MaxInt32)
	candidates := r.number("the number of candidates", 1, math.MaxInt32)
	k := r.number("k", 0, math.MaxInt32)
	if clients != int64(p.Clients) || candidates != int64(p.Candidates) || k != int64(p.K) {
		r.refuse(fmt.Sprintf("it was made for another problem, with %d clients, %d candidates and k = %d", clients, candidates, k))
	}
	return int(r.number("the exponent", -mostExponent, mostExponent))
}

func (n *node) centers() (count int) {
	for _, s := range n.state {
		if s == in {
			count++
		}
	}
	return count
}

// step reads one record about the current node.
func (w *walker) step(kind byte) error {
	last := len(w.stack) - 1
	n := &w.stack[last]
	switch kind {
	case 'C':
		return w.dropCopy(n)
	case 'R':
		return w.readReach(n)
	case 'T':
		w.target = w.number("a target", -mostTotal, mostTotal)
	case 'L':
		w.readLevels()
		if w.err == nil {
			return w.useLevels(n)
		}
	case 'B':
		w.branch(n)
	case 'E':
		w.least = min(w.least, n.bound)
		w.stack = w.stack[:last]
	case 'P':
		w.postponed[w.numbered] = *n
		w.numbered++
		w.stack = w.stack[:last]
	default:
		w.refuse(fmt.Sprintf("found the record %q inside a subtree, expected one of C, R, T, L, B, E, P", kind))
	}
	return nil
}

func (w *walker) candidate() int { return int(w.number("a candidate", 0, int64(len(w.bids)-1))) }

// dropCopy puts a candidate out because another serves as well. A set that holds the copy can have
// the original in its place. If that costs a client more, as rounding may make it, the final bound pays.
func (w *walker) dropCopy(n *node) error {
	duplicate := w.candidate()
	original := w.candidate()
	w.isOriginal[original] = true
	opensForNoMore := n.state[original] == in || w.costs.opening[original] <= w.costs.opening[duplicate]
	if w.nodes > 1 || !opensForNoMore || w.isOriginal[duplicate] || n.state[duplicate] != free || n.state[original] == out {
		w.refuse(fmt.Sprintf("candidate %d cannot stand in for %d here", original, duplicate))
	}
	n.state[duplicate] = out
	for client := range w.surcharge {
		before, errBefore := w.costs.at(client, duplicate)
		after, errAfter := w.costs.at(client, original)
		if err := cmp.Or(errBefore, errAfter); err != nil {
			return err
		}
		w.surcharge[client] = max(w.surcharge[client], after-before)
	}
	return nil
}

// readReach takes the costs that later levels can bid for. It leaves out the candidates that are
// out, which is right only while there is no other node.
func (w *walker) readReach(n *node) (err error) {
	if w.nodes > 1 {
		w.refuse("found reaches after a branch")
	}
	w.reach = make([]int64, len(w.level))
	for client := range w.reach {
		w.reach[client] = w.number("a reach", 0, mostCost)
	}
	w.rows = nil
	if w.err == nil {
		w.rows, err = w.costs.rows(n.state, w.reach)
	}
	return err
}

func (w *walker) readLevels() {
	shift := w.number("a shift", 0, mostShift)
	mostSteps := int64(2*mostLevel) >> shift
	for client := 0; client < len(w.level) && w.err == nil; client++ {
		steps := w.number("a level's change", -mostSteps, mostSteps)
		w.level[client] += steps << shift
		if w.level[client] < -mostLevel || w.level[client] > mostLevel {
			w.refuse("a level is beyond 2^55")
		}
		if steps == 0 {
			client += int(w.number("a count of unchanged levels", 0, int64(len(w.level)-client-1)))
		}
	}
}

// branch splits the current node in two. The half with the candidate in comes first.
func (w *walker) branch(n *node) {
	candidate := w.candidate()
	k := w.costs.problem.K
	switch {
	case n.state[candidate] != free:
		w.refuse(fmt.Sprintf("found a branch on candidate %d, which is not free there", candidate))
	case k > 0 && n.centers() == k:
		w.refuse("found a branch at a node that has k centres")
	case int64(len(w.stack)+len(w.postponed))*int64(len(n.state)+nodeOverhead) > mostWaitingBytes:
		w.refuse("more nodes wait than a checker must hold")
	}
	with := node{state: slices.Clone(n.state), bound: n.bound}
	with.state[candidate] = in
	n.state[candidate] = out
	w.stack = append(w.stack, with)
	w.nodes += 2
}

func (w *walker) resume() {
	number := w.number("a node's number", 0, mostTotal)
	n, found := w.postponed[number]
	if !found {
		w.refuse(fmt.Sprintf("node %d is not postponed", number))
		return
	}
	delete(w.postponed, number)
	w.stack = append(w.stack, n)
	clear(w.level)
}

// finish reads the file's end. Nodes that are still postponed are leaves.
func (w *walker) finish() (Summary, error) {
	cost := math.Float64frombits(w.fixed(8))
	checksum := w.sum()
	if uint32(w.fixed(4)) != checksum {
		w.refuse("the tree was altered: its checksum is wrong")
	}
	if w.more() {
		w.refuse("found more after the tree's end")
	}
	if w.err != nil {
		return Summary{}, w.err
	}
	for _, n := range w.postponed {
		w.least = min(w.least, n.bound)
	}
	for _, surcharge := range w.surcharge {
		w.least = max(w.least-surcharge, 0)
	}
	c := w.costs
	bound, err := c.problem.Conclude(c.ctx, c.settings, c.plain(w.least))
	return Summary{Bound: bound, Nodes: w.nodes, Cost: cost}, err
}
