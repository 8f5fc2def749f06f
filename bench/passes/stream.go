package passes

import (
	"context"

	"github.com/dualfit/dualfit/bench/harness"
	"github.com/dualfit/dualfit/internal/machine/team"
)

// streamBlock is the number of cells that one call of stream reads.
const streamBlock = 1 << 17

// ReadTime returns the seconds that it takes just to read the matrix: the physical limit.
func ReadTime(m harness.Matrix, threads int) float64 {
	workers := team.New(context.Background(), threads)
	defer workers.Close()
	blocks := len(m.Cells) / streamBlock
	seconds := harness.Fastest(func() {
		workers.Run(blocks, func(_, block int) { stream((*[streamBlock]float32)(m.Cells[block*streamBlock:])) })
	})
	return seconds * float64(len(m.Cells)) / float64(max(1, blocks)*streamBlock)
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
