package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
)

// A runError comes from a command that ran. Every other error is cobra's, about usage.
type runError struct{ error }

func (e runError) Unwrap() error { return e.error }

// A badInput is an error that the user can mend. The command exits with status 2.
type badInput struct{ error }

func (e badInput) Unwrap() error { return e.error }

// refuse returns a badInput.
func refuse(reason string) error { return badInput{errors.New(reason)} }

func exitStatus(err error) int {
	_, bad := errors.AsType[badInput](err)
	if bad || errors.Is(err, dualfit.ErrInput) || errors.Is(err, dualfit.ErrInfeasible) {
		return 2
	}
	return 1
}

// setRun adapts a command's work to cobra, under the profiler that --profile names.
func setRun(command *cobra.Command, work func(ctx context.Context, args []string) error) {
	var kind profileKind
	addChoiceFlag(command, &kind, "profile", "write a profile for go tool pprof or go tool trace")
	command.RunE = func(command *cobra.Command, args []string) error {
		stop, err := kind.start()
		if err == nil {
			defer stop()
			err = work(command.Context(), args)
		}
		if err != nil {
			return runError{err}
		}
		return nil
	}
}

// takesFiles demands one argument for each name.
func takesFiles(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) != len(names) {
			return fmt.Errorf("found the arguments %q, expected %s", args, strings.Join(names, " and "))
		}
		if len(args) == 2 && args[0] == "-" && args[1] == "-" {
			return errors.New("only one file can be standard input")
		}
		return nil
	}
}
