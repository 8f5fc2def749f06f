package main

import (
	"context"
	"time"

	"github.com/dualfit/dualfit/internal/machine/team"
)

// streamBlock is the number of cells that one call of stream reads.
const streamBlock = 1 << 17

// readTime returns the seconds that it takes just to read the matrix: the physical limit.
func (m matrix) readTime(threads int) float64 {
	workers := team.New(context.Background(), threads)
	defer workers.Close()
	blocks := len(m.cells) / streamBlock
	seconds := fastest(func() {
		workers.Run(blocks, func(_, block int) { stream((*[streamBlock]float32)(m.cells[block*streamBlock:])) })
	})
	return seconds * float64(len(m.cells)) / float64(max(1, blocks)*streamBlock)
}

// fastest returns the seconds of the best of three runs.
func fastest(work func()) float64 {
	best := time.Hour
	for range 3 {
		began := time.Now()
		work()
		best = min(best, time.Since(began))
	}
	return best.Seconds()
}

// streamPlain touches every cache line.
//
//go:noinline
func streamPlain(block *[streamBlock]float32) (sum float32) {
	for at := 0; at < len(block); at += 16 {
		sum += block[at]
	}
	return sum
}
