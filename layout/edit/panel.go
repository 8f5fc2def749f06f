package edit

import (
	"slices"
	"unsafe"

	"github.com/dualfit/dualfit/kernels/myers"
	"github.com/dualfit/dualfit/layout"
)

const (
	// panelRows is how many rows a panel takes before it is full. Its strips then stay in the first cache.
	panelRows = 16 * myers.Lanes * myers.Rows
	// stretch is how many characters of a text share the matches, where those are not complete.
	stretch = 256
	// mostMatches is the most words of matches, 8 MiB, unless a single stretch needs more.
	mostMatches = 1 << 16
)

// A panel measures from some strings, packed into the kernel's lanes, to others. It is one worker's scratch space.
type panel struct {
	kernel  myers.Kernel
	sums    myers.Sums
	members []member
	pieces  []myers.Piece
	stride  int // between the members' values
	// start is the column before any text, and strips the current one.
	start, strips []myers.Strip

	// characters are those that have a place in matches. All others have place 0, where no row is marked.
	characters []uint32
	places     []uint32
	matches    []myers.Word
	// complete says that matches covers all of the members' characters. Long strings from a large
	// alphabet have too many, so matches is then made anew for each stretch of a text.
	complete bool
}

// A member is a string in a lane. Its guard is the row before its first.
type member struct {
	spelling
	lane, first int
}

// load takes as many of the chosen strings as fill the panel. Their values are to lie stride apart.
func (p *panel) load(all []spelling, chosen []int32, stride int) {
	var heights [myers.Lanes]int
	p.stride = stride
	p.members = p.members[:0]
	rows := 0
	for at, index := range chosen {
		if rows >= panelRows && at%myers.Lanes == 0 {
			break
		}
		lane := lowest(&heights)
		p.members = append(p.members, member{all[index], lane, heights[lane] + 1})
		heights[lane] += 1 + len(all[index])
		rows += 1 + len(all[index])
	}
	p.cutStrips((slices.Max(heights[:]) + myers.Rows - 1) / myers.Rows)

	p.forgetCharacters()
	for _, m := range p.members {
		p.placeCharacters(m.spelling)
	}
	p.complete = len(p.characters) <= max(stretch, mostMatches/len(p.strips))
	if p.complete {
		p.markMatches()
	}
}

// lowest returns the first lane of least height.
func lowest(heights *[myers.Lanes]int) int {
	least := heights[0] * myers.Lanes
	for lane, height := range heights {
		least = min(least, height*myers.Lanes+lane)
	}
	return least % myers.Lanes
}

// cutStrips sets the guards, and lists the members' pieces.
func (p *panel) cutStrips(count int) {
	p.start = cleared(p.start, count)
	p.strips = cleared(p.strips, count)
	p.pieces = p.pieces[:0]
	for at, m := range p.members {
		guard := m.first - 1
		p.start[guard/myers.Rows].Guards[m.lane] |= 1 << (guard % myers.Rows)
		p.pieces = myers.AppendPieces(p.pieces, m.lane, m.first, m.first+len(m.spelling), at*p.stride)
	}
	for at := range p.start {
		p.start[at] = myers.Start(p.start[at].Guards)
	}
}

// cleared returns count zeros that start on a cache line, in the same memory if they fit.
func cleared[T myers.Word | myers.Strip](all []T, count int) []T {
	if cap(all) < count {
		numbers := layout.Aligned[float64](count * int(unsafe.Sizeof(all[0])) / 8)
		return unsafe.Slice((*T)(unsafe.Pointer(&numbers[0])), count)
	}
	clear(all[:count])
	return all[:count]
}

func (p *panel) forgetCharacters() {
	for _, character := range p.characters {
		p.places[character] = 0
	}
	p.characters = p.characters[:0]
}

// placeCharacters notes the characters that are new. markMatches gives them their true places.
func (p *panel) placeCharacters(text spelling) {
	places := p.places
	for _, character := range text {
		if places[character] == 0 {
			places[character] = 1
			p.characters = append(p.characters, character)
		}
	}
}

// markMatches marks the rows at which each of the noted characters stands.
func (p *panel) markMatches() {
	places, count := p.places, len(p.strips)
	for at, character := range p.characters {
		places[character] = uint32((1 + at) * count)
	}
	p.matches = cleared(p.matches, (1+len(p.characters))*count)
	matches := p.matches
	for _, m := range p.members {
		row, lane := uint(m.first), uint(m.lane)%myers.Lanes
		for _, character := range m.spelling {
			matches[uint(places[character])+row/myers.Rows][lane] |= 1 << (row % myers.Rows)
			row++
		}
	}
	clear(matches[:count]) // the other characters have marked their rows here
}

// measure writes each member's distance to a text.
//
// A path that costs little stays near the table's diagonal (Ukkonen, 1985). So long strings get a narrow
// band first. That gives the cost of some path, and thereby the band in which the best one must lie.
func (p *panel) measure(text spelling, values []float64) {
	const leastStrips, firstStray = 12, 32
	if len(p.members) > myers.Lanes || len(p.strips) < leastStrips {
		p.cross(text, band{len(text), len(p.strips) * myers.Rows}, values)
		return
	}
	first := p.bandFor(len(text), func(int) int { return 0 })
	first = band{first.above + firstStray, first.below + firstStray}
	p.cross(text, first, values)
	needed := p.bandFor(len(text), func(member int) int { return int(values[member*p.stride]) })
	if needed.above > first.above || needed.below > first.below {
		p.cross(text, needed, values)
	}
}

// A band holds the cells of a table from some rows above its main diagonal to some below.
type band struct{ above, below int }

// bandFor returns a band that holds each member's paths up to a cost, and at least its straightest.
// A path pays 1 for each row by which it strays, and again on its way back.
func (p *panel) bandFor(columns int, costOf func(member int) int) (b band) {
	for at, m := range p.members {
		end := len(m.spelling) - columns
		cost := max(costOf(at), end, -end)
		b = band{max(b.above, (cost-end)/2), max(b.below, (cost+end)/2)}
	}
	return b
}

// cross writes the cost of each member's best path within a band, or of a better one. Strips above the
// band stop, and those below it wait. Their cells then count as 1 more than a neighbour, which is never too low.
func (p *panel) cross(text spelling, b band, values []float64) {
	copy(p.strips, p.start)
	for from := 0; from < len(text); from += myers.Rows {
		if !p.complete && from%stretch == 0 {
			p.forgetCharacters()
			p.placeCharacters(text[from:min(from+stretch, len(text))])
			p.markMatches()
		}
		to := min(from+myers.Rows, len(text))
		last := min((to+b.below)/myers.Rows, len(p.strips)-1)
		first := min(max(0, from+1-b.above)/myers.Rows, last)
		p.kernel(text[from:to], p.places, p.matches[first:], p.strips[first:last+1])
	}
	p.sums(p.strips, p.pieces, len(text), values[:(len(p.members)-1)*p.stride+1])
}
