package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
)

func mappedCommand() *cobra.Command {
	return &cobra.Command{Use: "mapped", Short: "Solve a .npy file of four times the budget", RunE: func(*cobra.Command, []string) error {
		m, err := loadMatrix("letter")
		if err != nil {
			return err
		}
		options := dualfit.Options{K: 100, Squared: true}
		budget := int64(len(m.cells))
		want, inMemory, err := m.solve(dualfit.RowMajor, options)
		if err != nil {
			return err
		}
		file, err := m.save(npyHeader(m.n, m.n, false))
		if err != nil {
			return err
		}
		defer os.Remove(file)

		var got *dualfit.Result
		options.Memory = budget
		peak := watchMemory()
		seconds := timed(func() {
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
	}}
}
