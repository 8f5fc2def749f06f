// Package kernels defines the vector routines that dualfit runs on. The portable
// routines are the specification: every other set adds in the same order and
// rounds at the same points, and so gives the same bits.
//
// It is an implementation detail of package dualfit and may change.
package kernels

// These constants fix the order of every sum. Changing one changes results.
const (
	// Lanes is the number of partial sums along a line, whatever the width of a register.
	Lanes = 16
	// Batch is the number of lines that a bid routine reads at once.
	Batch = 4
	// Run is the most cells of a line that are summed in float32.
	Run = 1024
	// ListLanes is the number of partial sums along a list.
	ListLanes = 8
	// Group is the number of points whose coordinates are interleaved for Distances.
	Group = 32
)

// A Form says how a cell's bits become a cost: read as int32 or float32,
// multiplied by Scale, and then perhaps squared.
type Form struct {
	Scale       float32
	Int, Square bool
}

// Sound reports whether cells whose largest bit pattern is top hold no NaN and nothing
// negative. A float32 −0 makes it report false, though −0 is a distance.
func (f Form) Sound(top uint32) bool {
	const infinity, sign = 0x7f800000, 1 << 31
	return top <= infinity || f.Int && top < sign
}

// An Encoding says how a float64 becomes a cell. The steps are in field order.
type Encoding struct {
	Root   bool    // take the square root
	Ceil   bool    // round up
	Floor  bool    // add Bias and round down
	Bias   float64 // see Floor
	Scale  float64 // multiply
	Square bool    // square
	Int    bool    // store as int32, which the value must fit exactly, and not as float32
}

// A Norm combines the differences of two points' coordinates.
type Norm int

// The norms.
const (
	SumOfSquares Norm = iota
	SumOfDifferences
	LargestDifference
)

// A List is one candidate's costs to some of the clients. Past their length, both
// slices are padded to a multiple of ListLanes with client 0 at cost +Inf.
type List struct {
	Clients []int32
	Costs   []float32
}

// A Service says how a client is served: its two lowest costs, the centre that gives the
// lowest, and its weight. The costs are float32 bits, which compare as integers do.
type Service struct {
	Nearest, Second uint32
	Owner           int32
	Weight          float32
}

// Routines are what an instruction set supplies. Each does what the portable
// routine of its name does, but only for lengths that are a positive multiple
// of Lanes; the methods of Set finish the tails.
type Routines struct {
	Bids       func(cells []uint32, stride int, form Form, level, weight []float32) (sums [Batch]float32, top uint32)
	BidsAcross func(cells []uint32, stride int, form Form, level, weight [Batch]float32, sums []float32) (top uint32)
	Below      func(cells []uint32, form Form, radius []float32, limit float32, first int32, index []int32, costs []float32) (count int, top uint32)
	Nearest    func(cells []uint32, form Form, first, second, third []float32)
	Distances  func(norm Norm, point, groups, values []float64, resume bool)
	Encode     func(values []float64, how Encoding, cells []uint32)
	ListBids   func(lists []List, level, weight, sums []float32)
	Bidders    func(lists []List, level []float32, clients []int32, costs []float32) (count int)
	Gather     func(cells []uint32, places []int32, ahead int, gathered []uint32)
	Reliefs    func(list List, services []Service, owners []int32, amounts []float32) (gain float64, count int)
	Blend      func(direction, served, scale, weight []float32, share float32) (length, along float32)
	Step       func(level, best, direction, scale, low, high, weight []float32, size float32) (total float64)
	Wide       WideRoutines
}

// A Set is the routines of one instruction set, and the cache that they work in.
type Set struct {
	Name     string
	Routines Routines
	// CacheBytes is the size of a core's own largest cache. It decides the order
	// of visits and never a result.
	CacheBytes int
}

// wholeLanes rounds a length down to what Routines take.
func wholeLanes(length int) int { return length &^ (Lanes - 1) }

// paddedLength rounds a list's length up to where its padding ends.
func paddedLength(length int) int { return (length + ListLanes - 1) &^ (ListLanes - 1) }

// Bids adds to sums[b] the bid sum of line b, which starts at cells[b*stride] and
// is as long as level. There are up to Batch lines. Levels must be finite. It
// returns the largest bit pattern among the cells, for Form.Sound.
func (s *Set) Bids(cells []uint32, stride int, form Form, level, weight []float32, sums []float64) (top uint32) {
	if len(sums) != Batch && len(sums) != 1 {
		for b := range sums {
			top = max(top, s.Bids(cells[b*stride:], 0, form, level, weight, sums[b:b+1]))
		}
		return top
	}
	if len(sums) == 1 {
		stride = 0
	}
	for from := 0; from < len(level); {
		routine := s.Routines.Bids
		to := min(from+Run, wholeLanes(len(level)))
		if to == from {
			routine = bids
			to = len(level)
		}
		part, partTop := routine(cells[from:(Batch-1)*stride+to], stride, form, level[from:to], weight[from:to])
		for b := range sums {
			sums[b] += float64(part[b])
		}
		top = max(top, partTop)
		from = to
	}
	return top
}

// BidsAcross is Bids for lines that are clients: it adds the bids of up to Batch
// of them, one per level, to each candidate's sum.
func (s *Set) BidsAcross(cells []uint32, stride int, form Form, level, weight, sums []float32) (top uint32) {
	if len(level) != Batch && len(level) != 1 {
		for b := range level {
			top = max(top, s.BidsAcross(cells[b*stride:], 0, form, level[b:b+1], weight[b:b+1], sums))
		}
		return top
	}
	if len(level) == 1 {
		stride = 0
	}
	var levels, weights [Batch]float32
	copy(levels[:], level)
	copy(weights[:], weight)
	body := wholeLanes(len(sums))
	if body > 0 {
		top = s.Routines.BidsAcross(cells[:(Batch-1)*stride+body], stride, form, levels, weights, sums[:body])
	}
	return max(top, bidsAcross(cells[body:], stride, form, levels, weights, sums[body:]))
}

// Below writes the position, counted from first, and the cost of each cell that
// costs less than both its radius and limit. The outputs must be as long as cells.
func (s *Set) Below(cells []uint32, form Form, radius []float32, limit float32, first int32, index []int32, costs []float32) (count int, top uint32) {
	body := wholeLanes(len(cells))
	if body > 0 {
		count, top = s.Routines.Below(cells[:body], form, radius[:body], limit, first, index[:body], costs[:body])
	}
	more, tailTop := below(cells[body:], form, radius[body:], limit, first+int32(body), index[count:], costs[count:])
	return count + more, max(top, tailTop)
}

// Nearest opens one centre: it merges its costs into each client's three lowest.
func (s *Set) Nearest(cells []uint32, form Form, first, second, third []float32) {
	body := wholeLanes(len(cells))
	if body > 0 {
		s.Routines.Nearest(cells[:body], form, first[:body], second[:body], third[:body])
	}
	nearest(cells[body:], form, first[body:], second[body:], third[body:])
}

// Distances measures from one point to whole groups of others. Coordinate d of
// point p lies at groups[(p/Group*len(point)+d)*Group+p%Group].
func (s *Set) Distances(norm Norm, point, groups, values []float64) {
	if len(values)%Group != 0 {
		panic("kernels: Distances needs whole groups")
	}
	if len(values) > 0 && len(point) > 0 {
		s.Routines.Distances(norm, point, groups[:len(values)*len(point)], values, false)
	}
}

// MoreDistances goes on with one group's Distances, over further coordinates.
func (s *Set) MoreDistances(norm Norm, point, group, values []float64) {
	if len(point) > 0 {
		s.Routines.Distances(norm, point, group[:Group*len(point)], values[:Group], true)
	}
}

// Encode turns values into cells.
func (s *Set) Encode(values []float64, how Encoding, cells []uint32) {
	body := wholeLanes(len(values))
	if body > 0 {
		s.Routines.Encode(values[:body], how, cells[:body])
	}
	encode(values[body:], how, cells[body:])
}

// ListBids writes each list's bid sum. Nil weights are all 1. Levels must be finite.
func (s *Set) ListBids(lists []List, level, weight, sums []float32) {
	if len(lists) > 0 {
		s.Routines.ListBids(lists, level, weight, sums[:len(lists)])
	}
}

// Bidders writes the entries of the lists that cost less than their client's level, in order, and
// returns how many there are. The outputs must be as long as all the lists with their padding.
func (s *Set) Bidders(lists []List, level []float32, clients []int32, costs []float32) (count int) {
	if entries := PaddedEntries(lists); entries > 0 {
		return s.Routines.Bidders(lists, level, clients[:entries], costs[:entries])
	}
	return 0
}

// PaddedEntries returns the length of all the lists with their padding.
func PaddedEntries(lists []List) (entries int) {
	for i := range lists {
		entries += paddedLength(len(lists[i].Clients))
	}
	return entries
}

// Gather copies the cells at some places. It also prefetches those that lie ahead cells further
// on, which need not exist: scattered reads are twice as fast when they were asked for early.
func (s *Set) Gather(cells []uint32, places []int32, ahead int, gathered []uint32) {
	if len(places) > 0 {
		s.Routines.Gather(cells, places, ahead, gathered[:len(places)])
	}
}

// Reliefs works out what opening a list's candidate is worth. It returns what the clients
// gain if no centre closes. The candidate also makes it cheaper to close a centre, for each
// client that prefers it to its second nearest. For those it writes the centre and the
// amount saved. The outputs must be as long as the list with its padding.
func (s *Set) Reliefs(list List, services []Service, owners []int32, amounts []float32) (gain float64, count int) {
	if padded := paddedLength(len(list.Clients)); padded > 0 {
		return s.Routines.Reliefs(list, services, owners[:padded], amounts[:padded])
	}
	return 0, 0
}

// Blend moves direction by share toward 1 − served, and clears served. It returns
// Σ weight·scale·direction² after the move, and Σ weight·scale·direction·(1 − served)
// before it.
func (s *Set) Blend(direction, served, scale, weight []float32, share float32) (length, along float64) {
	for from := 0; from < len(direction); {
		routine := s.Routines.Blend
		to := min(from+Run, wholeLanes(len(direction)))
		if to == from {
			routine = blend
			to = len(direction)
		}
		partLength, partAlong := routine(direction[from:to], served[from:to], scale[from:to], weight[from:to], share)
		length += float64(partLength)
		along += float64(partAlong)
		from = to
	}
	return length, along
}

// Step sets level to best + size·scale·direction, held between low and high, and
// returns Σ weight·level.
func (s *Set) Step(level, best, direction, scale, low, high, weight []float32, size float32) (total float64) {
	body := wholeLanes(len(level))
	if body > 0 {
		total = s.Routines.Step(level[:body], best[:body], direction[:body], scale[:body], low[:body], high[:body], weight[:body], size)
	}
	return total + step(level[body:], best[body:], direction[body:], scale[body:], low[body:], high[body:], weight[body:], size)
}
