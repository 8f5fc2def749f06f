package products

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/layout"
)

// A block is one worker's costs between two panels.
type block struct {
	set   *kernels.Set
	costs *kernels.Block
	marks kernels.Marks
	// marked holds the places in costs of the pairs within a radius, and of the uncertain ones, ascending.
	marked []uint16
	_      [64]byte // keeps workers off each other's cache lines
}

func newBlock(set *kernels.Set) block {
	return block{set: set, costs: newCosts(), marked: make([]uint16, len(kernels.Block{}))}
}

func newCosts() *kernels.Block {
	return (*kernels.Block)(layout.Aligned[float32](len(kernels.Block{})))
}

func newBlocks(machine layout.Machine) []block {
	blocks := make([]block, machine.Team.Size())
	for worker := range blocks {
		blocks[worker] = newBlock(machine.Kernels)
	}
	return blocks
}

// measure computes the costs from one panel of rows to one of columns.
func (b *block) measure(g *gauge, rows operand, rowPanel int, columns operand, columnPanel int) {
	rowPoints, columnPoints := rows.pointsOf(rowPanel), columns.pointsOf(columnPanel)
	b.set.Products(rows.panel(rowPanel), columns.panel(columnPanel), len(rowPoints), b.costs)
	b.set.Bounds(b.costs, len(rowPoints), &rows.terms[rowPanel], &columns.terms[columnPanel], g.power, &b.marks)
	b.listMarks(len(rowPoints), len(columnPoints))
	for _, place := range b.marked {
		if b.costs[place] == 0 {
			row, column := rowAndColumn(place)
			b.costs[place] = float32(g.exactCost(b.set, rows.panels, rowPoints[row], columns.panels, columnPoints[column]))
		}
	}
	if g.reach <= math.MaxFloat32 {
		b.cut(g, rows, rowPanel, columns, columnPanel)
	}
}

// listMarks takes two rows at a time, since most rows have no mark and each test may be mispredicted.
func (b *block) listMarks(rows, columns int) {
	clear(b.marks[rows:])
	inUse := uint64(1)<<columns - 1
	inUse |= inUse << kernels.Group
	marked := b.marked[:0]
	for row := 0; row < rows; row += 2 {
		marks := (uint64(b.marks[row]) | uint64(b.marks[row+1])<<kernels.Group) & inUse
		for ; marks != 0; marks &= marks - 1 {
			marked = append(marked, uint16(row*kernels.Group+bits.TrailingZeros64(marks)))
		}
	}
	b.marked = marked
}

func rowAndColumn(place uint16) (row, column int) {
	return int(place / kernels.Group), int(place % kernels.Group)
}

// cellsOf returns a row of costs as the cells that other kernels read.
func cellsOf(costs *kernels.Block, row int) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(&costs[row*kernels.Group])), kernels.Group)
}

// A band is panelsPerBand panels. A pass is made of patches, each the pairs of two bands.
const (
	panelsPerBand = 16
	bandSize      = panelsPerBand * kernels.Group
)

// A patch names a band of rows and a band of columns.
type patch struct{ rowBand, columnBand int }

// A pass goes over all pairs of rows and columns. If it is mirrored, they are the same
// points, and it computes each pair in one direction only.
type pass struct {
	*gauge
	rows, columns operand
	mirrored      bool
}

// patchesPerBatch is the most patches between two reports of progress.
const patchesPerBatch = 256

// run shares the patches among the workers, a batch at a time. A patch's slot is its place
// in its batch. After each batch it calls gather, on the caller's goroutine.
func (p *pass) run(machine layout.Machine, work func(worker, slot int, at patch), gather func(batch []patch)) error {
	rowBands := team.Parts(p.rows.count(), panelsPerBand)
	columnBands := team.Parts(p.columns.count(), panelsPerBand)
	total := float64(rowBands) * float64(columnBands)
	if p.mirrored {
		total = (total + float64(rowBands)) / 2
	}
	batch := make([]patch, 0, patchesPerBatch)
	done := 0.0
	for next := (patch{}); next.rowBand < rowBands; batch = batch[:0] {
		for next.rowBand < rowBands && len(batch) < cap(batch) {
			batch = append(batch, next)
			next = p.after(next, columnBands)
		}
		err := machine.Team.Try(len(batch), func(worker, slot int) error {
			work(worker, slot, batch[slot])
			return nil
		})
		if err != nil {
			return err
		}
		gather(batch)
		done += float64(len(batch))
		machine.ReportPass(done / total)
	}
	return nil
}

func (p *pass) after(at patch, columnBands int) patch {
	switch {
	case at.columnBand+1 < columnBands:
		return patch{at.rowBand, at.columnBand + 1}
	case p.mirrored:
		return patch{at.rowBand + 1, at.rowBand + 1}
	}
	return patch{at.rowBand + 1, 0}
}

// eachBlock measures a patch, and calls use after each block. In a mirrored pass, a block
// stands for its mirror image too unless its two panels are the same.
func (p *pass) eachBlock(b *block, at patch, use func(rowPanel, columnPanel int)) {
	const cachedWords = 1 << 16 // of the columns, which are read again for each panel of rows
	firstRow, lastRow := team.Part(p.rows.count(), panelsPerBand, at.rowBand)
	firstColumn, lastColumn := team.Part(p.columns.count(), panelsPerBand, at.columnBand)
	width := max(2, cachedWords/wordsPerPanel(len(p.origin)))
	for from := firstColumn; from < lastColumn; from += width {
		for row := firstRow; row < lastRow; row++ {
			for column := from; column < min(from+width, lastColumn); column++ {
				if !p.mirrored || column >= row {
					b.measure(p.gauge, p.rows, row, p.columns, column)
					use(row, column)
				}
			}
		}
	}
}
