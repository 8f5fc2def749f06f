// Package harness holds what the benchmarks share: sets, timing, other processes, and figures.
package harness

import (
	"fmt"

	"github.com/spf13/cobra"
)

// Command returns a benchmark's command.
func Command(use, short string, run func() error) *cobra.Command {
	return &cobra.Command{Use: use, Short: short, Args: cobra.NoArgs, RunE: func(*cobra.Command, []string) error { return run() }}
}

// Cases are sets, each to be solved for some numbers of centres.
type Cases struct {
	Sets []string
	Ks   []int
}

// AddFlags adds --sets and -k to a command. The numbers of centres default to the suite's.
func (c *Cases) AddFlags(command *cobra.Command, sets []string, ks ...int) {
	if ks == nil {
		ks = SuiteKs
	}
	command.Flags().StringSliceVar(&c.Sets, "sets", sets, "public sets, or drawn ones such as tails-6000x3")
	command.Flags().IntSliceVarP(&c.Ks, "k", "k", ks, "numbers of centres")
}

// Each loads each set once, and runs it for each number of centres.
func Each[Set any](c Cases, load func(name string) (Set, error), run func(name string, set Set, k int) error) error {
	for _, name := range c.Sets {
		set, err := load(name)
		if err != nil {
			return err
		}
		for _, k := range c.Ks {
			if err := run(name, set, k); err != nil {
				return fmt.Errorf("%s, k = %d: %w", name, k, err)
			}
		}
	}
	return nil
}
