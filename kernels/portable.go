package kernels

import "math"

// Every product below is converted explicitly, which forbids the compiler to
// fuse it with a sum.

// Portable returns the routines written in Go.
func Portable() Routines {
	return Routines{
		Bids: bids, BidsAcross: bidsAcross, Below: below, Nearest: nearest,
		Distances: distances, Encode: encode, ListBids: listBids, Blend: blend, Step: step,
		Bidders: bidders, Gather: gather, Reliefs: reliefs, Wide: PortableWide(),
	}
}

// Cost returns the cost that a cell stands for.
func (f Form) Cost(cell uint32) float32 {
	cost := math.Float32frombits(cell)
	if f.Int {
		cost = float32(int32(cell))
	}
	cost = float32(cost * f.Scale)
	if f.Square {
		cost = float32(cost * cost)
	}
	return cost
}

// positive is max(x, 0), without a branch to mispredict.
func positive(x float32) float32 {
	bits := math.Float32bits(x)
	return math.Float32frombits(bits &^ uint32(int32(bits)>>31))
}

// fold adds lanes by halves: lane l takes lane l+half, until one is left.
func fold[T float32 | float64](lanes []T) T {
	for half := len(lanes) / 2; half > 0; half /= 2 {
		for l := range half {
			lanes[l] += lanes[l+half]
		}
	}
	return lanes[0]
}

func bids(cells []uint32, stride int, form Form, level, weight []float32) (sums [Batch]float32, top uint32) {
	for b := range sums {
		var lanes [Lanes]float32
		for j, cell := range cells[b*stride:][:len(level)] {
			top = max(top, cell)
			lanes[j%Lanes] += float32(weight[j] * positive(level[j]-form.Cost(cell)))
		}
		sums[b] = fold(lanes[:])
	}
	return sums, top
}

func bidsAcross(cells []uint32, stride int, form Form, level, weight [Batch]float32, sums []float32) (top uint32) {
	for b := range Batch {
		for i, cell := range cells[b*stride:][:len(sums)] {
			top = max(top, cell)
			sums[i] += float32(weight[b] * positive(level[b]-form.Cost(cell)))
		}
	}
	return top
}

// What below leaves in its outputs past count is unspecified.
func below(cells []uint32, form Form, radius []float32, limit float32, first int32, index []int32, costs []float32) (count int, top uint32) {
	for j, cell := range cells {
		top = max(top, cell)
		if cost := form.Cost(cell); cost < radius[j] && cost < limit {
			index[count], costs[count] = first+int32(j), cost
			count++
		}
	}
	return count, top
}

// nearest compares bit patterns without the sign, so that a cell which has not
// been checked yet cannot put a NaN or a negative number into the outputs.
func nearest(cells []uint32, form Form, first, second, third []float32) {
	for j, cell := range cells {
		cost := math.Float32bits(form.Cost(cell)) &^ (1 << 31)
		a, b, c := math.Float32bits(first[j]), math.Float32bits(second[j]), math.Float32bits(third[j])
		first[j] = math.Float32frombits(min(a, cost))
		second[j] = math.Float32frombits(min(b, max(a, cost)))
		third[j] = math.Float32frombits(min(c, max(b, cost)))
	}
}

func distances(norm Norm, point, groups, values []float64, resume bool) {
	if !resume {
		clear(values)
	}
	for ; len(values) > 0; values = values[Group:] {
		sums := (*[Group]float64)(values)
		for _, x := range point {
			others := (*[Group]float64)(groups)
			groups = groups[Group:]
			switch norm {
			case SumOfSquares:
				for p, y := range others {
					sums[p] += float64((x - y) * (x - y))
				}
			case SumOfDifferences:
				for p, y := range others {
					sums[p] += math.Abs(x - y)
				}
			case LargestDifference:
				for p, y := range others {
					sums[p] = max(sums[p], math.Abs(x-y))
				}
			}
		}
	}
}

// Apply takes every step of an encoding, except for storing the result as int32 or float32.
func (how *Encoding) Apply(value float64) float64 {
	if how.Root {
		value = math.Sqrt(value)
	}
	if how.Ceil {
		value = math.Ceil(value)
	}
	if how.Floor {
		value = math.Floor(value + how.Bias)
	}
	value = float64(value * how.Scale)
	if how.Square {
		value = float64(value * value)
	}
	return value
}

func encode(values []float64, how Encoding, cells []uint32) {
	for j, value := range values {
		value = how.Apply(value)
		if how.Int {
			cells[j] = uint32(int32(value))
		} else {
			cells[j] = math.Float32bits(float32(value))
		}
	}
}

func listBids(lists []List, level, weight, sums []float32) {
	for i, list := range lists {
		var lanes [ListLanes]float32
		for at, j := range list.Clients {
			bid := positive(level[j] - list.Costs[at])
			if weight != nil {
				bid = float32(bid * weight[j])
			}
			lanes[at%ListLanes] += bid
		}
		sums[i] = fold(lanes[:])
	}
}

// What bidders leaves in its outputs past count is unspecified.
func bidders(lists []List, level []float32, clients []int32, costs []float32) (count int) {
	for _, list := range lists {
		for at, j := range list.Clients {
			cost := list.Costs[at]
			clients[count], costs[count] = j, cost
			if cost < level[j] {
				count++
			}
		}
	}
	return count
}

func gather(cells []uint32, places []int32, _ int, gathered []uint32) {
	for at, place := range places {
		gathered[at] = cells[place]
	}
}

func reliefs(list List, services []Service, owners []int32, amounts []float32) (gain float64, count int) {
	var lanes [4]float64
	for at, j := range list.Clients {
		c := &services[j]
		cost := list.Costs[at]
		nearest, second := math.Float32frombits(c.Nearest), math.Float32frombits(c.Second)
		lanes[at%len(lanes)] += float64(float32(positive(nearest-cost) * c.Weight))
		if relief := second - max(cost, nearest); relief > 0 {
			owners[count], amounts[count] = c.Owner, relief*c.Weight
			count++
		}
	}
	return fold(lanes[:]), count
}

func blend(direction, served, scale, weight []float32, share float32) (length, along float32) {
	var lengths, alongs [Lanes]float32
	for j, old := range direction {
		slack := 1 - served[j]
		unit := float32(weight[j] * scale[j])
		moved := old + float32(share*(slack-old))
		direction[j] = moved
		served[j] = 0
		lengths[j%Lanes] += float32(float32(unit*moved) * moved)
		alongs[j%Lanes] += float32(float32(unit*old) * slack)
	}
	return fold(lengths[:]), fold(alongs[:])
}

func step(level, best, direction, scale, low, high, weight []float32, size float32) (total float64) {
	var lanes [Lanes]float64
	for j := range level {
		level[j] = min(max(best[j]+float32(float32(size*direction[j])*scale[j]), low[j]), high[j])
		lanes[j%Lanes] += float64(float32(weight[j] * level[j]))
	}
	return fold(lanes[:])
}
