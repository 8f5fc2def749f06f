package scale

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
	"github.com/dualfit/dualfit/bench/passes"
	"github.com/dualfit/dualfit/internal/files/input"
)

// A largeCase is a problem whose matrix is far beyond its budget, in MiB.
type largeCase struct {
	set       string
	k, budget int
}

var largeCases = []largeCase{
	{"birch1", 100, 1024}, {"skin", 50, 1024}, {"uniform-10000x3", 1000, 4096}, {"uniform-100000x3", 1000, 4096}, {"uniform-1000000x3", 1000, 4096},
}

func largeCommand() *cobra.Command {
	var only string
	var gap float64
	command := harness.Command("large", "Solve points whose matrix does not fit in memory", func() error {
		harness.Header("set", "k", "cost", "gap", "seconds", "unpruned passes", "MiB")
		for _, c := range largeCases {
			if !strings.Contains(c.set, only) {
				continue
			}
			if err := c.run(gap); err != nil {
				return err
			}
		}
		return nil
	})
	command.Flags().StringVar(&only, "only", "", "a part of the names of the sets to run")
	command.Flags().Float64Var(&gap, "gap", 0, "the gap to stop at (default: standard effort's own rule)")
	return command
}

func (c largeCase) run(gap float64) error {
	points, err := harness.LoadPoints(c.set)
	if err != nil {
		return err
	}
	rate, err := passes.UnprunedRate(points)
	if err != nil {
		return err
	}
	peak := harness.WatchMemory()
	result, seconds, err := harness.Solve(harness.Euclidean(points), dualfit.Options{K: c.k, Gap: gap, Memory: int64(c.budget) << 20})
	mebibytes := peak()
	if err != nil {
		return err
	}
	n := float64(len(points))
	fmt.Printf("| %s | %d | %.6g | %.2f%% | %.1f | %.2f | %.0f |\n", c.set, c.k, result.Cost, 100*result.Gap, seconds, seconds*rate/n/n, mebibytes)
	return nil
}

func mapped() error {
	m, err := harness.LoadMatrix("letter")
	if err != nil {
		return err
	}
	options := dualfit.Options{K: 100, Squared: true}
	budget := int64(len(m.Cells))
	want, inMemory, err := m.Solve(dualfit.RowMajor, options)
	if err != nil {
		return err
	}
	file, err := harness.Save("", harness.NpyHeader(m.N, m.N, false), m.Cells)
	if err != nil {
		return err
	}
	defer os.Remove(file)

	var got *dualfit.Result
	options.Memory = budget
	heldMiB() // lets the matrix go
	peak := harness.WatchMemory()
	seconds := harness.Timed(func() {
		var data *input.Dataset
		data, err = input.Read(file, nil, input.Spec{})
		if err == nil {
			got, err = dualfit.Solve(context.Background(), data.Problem, options)
			err = errors.Join(err, data.Close())
		}
	})
	if err != nil {
		return err
	}
	fmt.Printf("budget %d MiB, held %.0f MiB; %.2f s, and %.2f s in memory; the same centres, cost and dual: %v\n", budget>>20, peak(), seconds, inMemory,
		slices.Equal(got.Centers, want.Centers) && got.Cost == want.Cost && slices.Equal(got.Dual, want.Dual))
	return nil
}
