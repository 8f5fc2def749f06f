package products

import (
	"iter"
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
	places [len(kernels.Block{}) + 4]uint16 // holds marked
	sifted [mostSifted]float32              // the products of the pairs that a sieve let through
	_      [64]byte                         // keeps workers off each other's cache lines
}

func newBlock(set *kernels.Set) block {
	return block{set: set, costs: newCosts()}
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
	b.measureUncertain(g, rows, rowPanel, columns, columnPanel)
	if g.reach <= math.MaxFloat32 {
		b.cut(g, rows, rowPanel, columns, columnPanel)
	}
}

// measureUncertain gives the marked pairs of cost 0 their costs from differences.
func (b *block) measureUncertain(g *gauge, rows operand, rowPanel int, columns operand, columnPanel int) {
	for _, place := range b.marked {
		if b.costs[place] == 0 {
			row, column := rowAndColumn(place)
			b.costs[place] = float32(g.exactCost(b.set, rows.panels, rows.pointsOf(rowPanel)[row], columns.panels, columns.pointsOf(columnPanel)[column]))
		}
	}
}

// listMarks takes two rows at a time. Those seldom have over four marks, so it writes four
// places without asking, which spares a mispredicted branch.
func (b *block) listMarks(rows, columns int) {
	clear(b.marks[rows:])
	if b.marked = b.places[:0]; b.marks == (kernels.Marks{}) {
		return
	}
	inUse := uint64(1)<<columns - 1
	inUse |= inUse << kernels.Group
	count := 0
	for row := 0; row < kernels.Group; row += 2 {
		marks := (uint64(b.marks[row]) | uint64(b.marks[row+1])<<kernels.Group) & inUse
		end := count + bits.OnesCount64(marks)
		for at := count; ; at += 4 {
			four := b.places[at:][:4]
			four[0], marks = lowestMark(row, marks)
			four[1], marks = lowestMark(row, marks)
			four[2], marks = lowestMark(row, marks)
			four[3], marks = lowestMark(row, marks)
			if marks == 0 {
				break
			}
		}
		count = end
	}
	b.marked = b.places[:count]
}

// lowestMark returns the place of the first mark in two rows, and the other marks.
func lowestMark(row int, marks uint64) (place uint16, others uint64) {
	return uint16(row*kernels.Group + bits.TrailingZeros64(marks)), marks & (marks - 1)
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
	sieve         *sieve // or nil; with one, a block has only the costs of its marked pairs
}

// A batch is about a square of patches, whose bands stay in the shared cache. Progress is reported after each.
const (
	bandsPerBatch   = 16
	patchesPerBatch = bandsPerBatch * bandsPerBatch
)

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
	for next := range p.patches(rowBands, columnBands) {
		if batch = append(batch, next); len(batch) < cap(batch) && done+float64(len(batch)) < total {
			continue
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
		batch = batch[:0]
	}
	return nil
}

// patches goes through a strip of bandsPerBatch rows column by column, and then through the next.
func (p *pass) patches(rowBands, columnBands int) iter.Seq[patch] {
	return func(yield func(patch) bool) {
		for top := 0; top < rowBands; top += bandsPerBatch {
			for column := range columnBands {
				for row := top; row < min(top+bandsPerBatch, rowBands) && (!p.mirrored || row <= column); row++ {
					if !yield(patch{row, column}) {
						return
					}
				}
			}
		}
	}
}

// eachBlock measures a patch, and calls use after each block. In a mirrored pass, a block
// stands for its mirror image too unless its two panels are the same.
func (p *pass) eachBlock(b *block, at patch, use func(rowPanel, columnPanel int)) {
	const cachedWords = 1 << 17 // of the columns, which are read again for each panel of rows
	firstRow, lastRow := team.Part(p.rows.count(), panelsPerBand, at.rowBand)
	firstColumn, lastColumn := team.Part(p.columns.count(), panelsPerBand, at.columnBand)
	width := max(2, cachedWords/wordsPerPanel(len(p.origin)))
	for from := firstColumn; from < lastColumn; from += width {
		for row := firstRow; row < lastRow; row++ {
			for column := from; column < min(from+width, lastColumn); column++ {
				if p.sieve != nil {
					p.sieve.rows.prefetch(b.set, row+1, column-from, min(width, lastColumn-from))
				}
				if !p.mirrored || column >= row {
					b.measureMarked(p, row, column)
					use(row, column)
				}
			}
		}
	}
}
