package measure

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/dualfit/dualfit/internal/check"
)

// Edit gives Levenshtein's distance between strings of code points. Nil candidates are the clients.
func Edit(clients, candidates []string) check.Distances {
	var letters alphabet
	rows := letters.spell(clients)
	columns := rows
	if candidates != nil {
		columns = letters.spell(candidates)
	}
	spare := sync.Pool{New: func() any { return &editTables{places: make([]uint64, letters.size)} }}
	d := check.Distances{Clients: len(rows), Candidates: len(columns), Symmetric: candidates == nil}
	d.Whole = func() bool { return true }
	d.Capped = func(client int, candidates []int, caps []float64) {
		tables := spare.Get().(*editTables)
		defer spare.Put(tables)
		tables.lowerCaps(rows[client], columns, candidates, caps)
	}
	d.Value = func(client, candidate int) float64 {
		caps := []float64{math.Inf(1)}
		d.Capped(client, []int{candidate}, caps)
		return caps[0]
	}
	return d
}

// An alphabet numbers characters from 0, in the order in which they turn up.
type alphabet struct {
	// after holds, for each code point, its number plus 1, or 0 if it has none.
	after []uint32
	size  uint32
}

// spell replaces each character with its number.
func (a *alphabet) spell(texts []string) [][]uint32 {
	spelled := make([][]uint32, len(texts))
	for at, text := range texts {
		numbers := make([]uint32, 0, len(text))
		for _, character := range text {
			if int(character) >= len(a.after) {
				a.after = append(a.after, make([]uint32, 1+int(character)-len(a.after))...)
			}
			if a.after[character] == 0 {
				a.size++
				a.after[character] = a.size
			}
			numbers = append(numbers, a.after[character]-1)
		}
		spelled[at] = numbers
	}
	return spelled
}

// editTables is the scratch space for the tables of distances between the prefixes of one string,
// which gives the rows, and those of several others. Neighbouring cells differ by −1, 0 or 1, so
// bits hold a band of 64 rows at once, as in Myers (1999).
type editTables struct {
	// places has, for each character, a bit for each row of the current band at which it stands.
	places []uint64
	open   []editTable
	steps  []uint8
}

// An editTable holds the last row so far of one table, but only the columns from first to last.
// No path that costs less than limit crosses that row elsewhere (Ukkonen, 1985). Cells outside
// count as 1 more than their neighbour, which is never too low. So every cell is at least its true
// distance, and the cells on such a path are exact.
type editTable struct {
	text []uint32
	// The step from column j to column j + 1 is 1 − shorts[j] − falls[j].
	shorts, falls   []uint8
	first, last     int
	atFirst, atLast int // the cells in those columns
	limit           int
	position        int // among the caps
}

// lowerCaps replaces each cap with the distance from a to that one of the texts, if it is lower.
func (t *editTables) lowerCaps(a []uint32, texts [][]uint32, chosen []int, caps []float64) {
	if len(a) <= 64 {
		t.mark(a)
		for at, index := range chosen {
			if text := texts[index]; float64(abs(len(a)-len(text))) < caps[at] {
				caps[at] = min(caps[at], float64(len(text)+crossOnlyBand(t.places, text, len(a))))
			}
		}
		t.unmark(a)
		return
	}
	t.start(len(a), texts, chosen, caps)
	for row := 0; row < len(a) && len(t.open) > 0; row += 64 {
		band := a[row:min(row+64, len(a))]
		t.mark(band)
		open := t.open[:0]
		for at := range t.open {
			if table := &t.open[at]; table.narrow(len(a) - row) {
				table.addBand(t.places, len(band), len(a)-row)
				open = append(open, *table)
			}
		}
		t.open = open
		t.unmark(band)
	}
	for _, table := range t.open {
		caps[table.position] = min(caps[table.position], float64(table.atLast+len(table.text)-table.last))
	}
}

// start opens a table for each of the chosen texts, at its first row.
func (t *editTables) start(rows int, texts [][]uint32, chosen []int, caps []float64) {
	total := 0
	for _, index := range chosen {
		total += len(texts[index])
	}
	steps := slices.Grow(t.steps[:0], 2*total)[:2*total]
	t.steps = steps
	t.open = t.open[:0]
	for at, index := range chosen {
		text := texts[index]
		limit := math.Ceil(min(caps[at], float64(1+max(rows, len(text)))))
		shorts, falls := steps[:len(text)], steps[len(text):][:len(text)]
		t.open = append(t.open, editTable{text: text, shorts: shorts, falls: falls, limit: int(limit), position: at})
		steps = steps[2*len(text):]
	}
}

func (t *editTables) mark(band []uint32) {
	for row, character := range band {
		t.places[character] |= 1 << row
	}
}

func (t *editTables) unmark(band []uint32) {
	for _, character := range band {
		t.places[character] = 0
	}
}

func abs(x int) int { return max(x, -x) }

// hopeless reports whether every path through a cell costs limit or more. What is left of the two
// strings costs at least the difference of their lengths.
func (t *editTable) hopeless(cell, column, rowsLeft int) bool {
	return cell+abs(len(t.text)-column-rowsLeft) >= t.limit
}

// narrow drops hopeless cells at both ends of the row, and reports whether any other is left. The
// least cost through a cell falls toward the last cell's diagonal, so it can skip several at a time.
func (t *editTable) narrow(rowsLeft int) bool {
	best := min(max(len(t.text)-rowsLeft, t.first), t.last)
	for t.first+8 <= best {
		cell := t.atFirst + t.eightSteps(t.first)
		if !t.hopeless(cell, t.first+8, rowsLeft) {
			break
		}
		t.first += 8
		t.atFirst = cell
	}
	for t.last-8 >= best {
		cell := t.atLast - t.eightSteps(t.last-8)
		if !t.hopeless(cell, t.last-8, rowsLeft) {
			break
		}
		t.last -= 8
		t.atLast = cell
	}
	if t.last-best >= 8 {
		return true
	}
	cell := t.atLast
	for column := best; column < t.last; column++ {
		cell -= 1 - int(t.shorts[column]+t.falls[column])
	}
	return !t.hopeless(cell, best, rowsLeft)
}

// eightSteps adds up the steps from a column on.
func (t *editTable) eightSteps(column int) int {
	const eachByte = 0x0101010101010101 // the top byte of a product with this is the sum of all bytes
	return 8 - int((binary.LittleEndian.Uint64(t.shorts[column:])+binary.LittleEndian.Uint64(t.falls[column:]))*eachByte>>56)
}

// addBand extends the table by up to 64 rows. Unless it is the last, a band is full.
func (t *editTable) addBand(places []uint64, rows, rowsLeft int) {
	// A path that moves some way to the right of its diagonal pays 1 for each column, and pays again
	// for each by which it is then to the right of the last cell's diagonal.
	stray := (t.limit - 1 - t.atLast + len(t.text) - t.last - rowsLeft) >> 1
	end := min(len(t.text), t.last+max(0, rows+stray))
	clear(t.shorts[t.last:end])
	clear(t.falls[t.last:end])
	gains, losses := crossBand(places, t.text[t.first:end], t.shorts[t.first:end], t.falls[t.first:end])
	t.atFirst += rows
	t.atLast += end - t.last + changeDown(gains, losses, rows)
	t.last = end
}

// changeDown adds up the first rows of a column.
func changeDown(gains, losses uint64, rows int) int {
	return bits.OnesCount64(gains<<(64-rows)) - bits.OnesCount64(losses<<(64-rows))
}

// crossBand turns the steps along the row above a band into those along its 64th row. It returns
// the cells of the last column that are 1 above, and those that are 1 below, the cell over them.
func crossBand(places []uint64, text []uint32, shorts, falls []uint8) (gains, losses uint64) {
	gains = ^uint64(0)
	shorts = shorts[:len(text)]
	falls = falls[:len(text)]
	for column, character := range text {
		fallAbove := uint64(falls[column])
		free := places[character] | fallAbove
		short, fall := stepsAcross(free, gains, losses)
		gains, losses = stepsDown(free|losses, 2*short+uint64(shorts[column]), 2*fall+fallAbove)
		shorts[column] = uint8(short >> 63)
		falls[column] = uint8(fall >> 63)
	}
	return gains, losses
}

// crossOnlyBand is crossBand for a table of one band. It returns the change down the last column.
func crossOnlyBand(places []uint64, text []uint32, rows int) int {
	gains, losses := ^uint64(0), uint64(0)
	for _, character := range text {
		equal := places[character]
		short, falls := stepsAcross(equal, gains, losses)
		gains, losses = stepsDown(equal|losses, 2*short, 2*falls)
	}
	return changeDown(gains, losses, rows)
}

// stepsAcross returns the rows whose step into a column is short of +1, and those where it is −1.
func stepsAcross(equal, gains, losses uint64) (short, falls uint64) {
	starts := equal & gains
	carried := starts + gains
	return (carried | (equal | gains)) &^ losses, gains&^carried | starts
}

// stepsDown returns a column's gains and losses, from the steps across in the row above each cell.
func stepsDown(free, short, falls uint64) (gains, losses uint64) {
	return short&^free | falls, free &^ short
}
