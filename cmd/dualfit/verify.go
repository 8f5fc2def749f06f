package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/files/resultfile"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/internal/show/report"
)

type verifyCommand struct {
	readFlags
	questionFlags
	json    bool
	threads int
	proof   string
}

func newVerifyCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "verify FILE RESULT.json",
		Short: "Recompute a result's cost and bound from the input",
		Long: `Check every claim of a saved result against the input, in plain arithmetic that
shares nothing with the solver. Exit status 0 means that all of them hold.

The result says how to read FILE. Flags are needed only to change that, as when
a file of candidates or weights has moved.

The result also says which question it answers. State yours with -k, --objective
and the like, and a result that answers another is refused. An empty value means
none, as in --capacity "".

RESULT.json may also be the proof that no answer exists, from solve --proof.`,
		Example: `  dualfit solve towns.csv -k 8 --out result.json
  dualfit verify towns.csv result.json
  dualfit verify towns.csv result.json -k 8 --objective means --fixed ""
  dualfit solve towns.csv -k 8 --json | dualfit verify towns.csv -`,
		Args: takesFiles("FILE", "RESULT.json"),
	}
	var v verifyCommand
	v.addFlags(command)
	setRun(command, v.run)
	return command
}

func (v *verifyCommand) addFlags(command *cobra.Command) {
	command.Flags().SortFlags = false
	v.addGoalFlags(command, "expect ")
	v.addQuestionFlags(command, "expect ")
	v.addReadFlags(command)
	command.Flags().StringVar(&v.proof, "proof", "", "read the tree of --effort exact from `FILE`, or none\n(default: RESULT.proof)")
	addThreadsFlag(command, &v.threads)
	command.Flags().BoolVar(&v.json, "json", false, "print the verdict as JSON")
	v.addFormFlags(command)
}

func (v *verifyCommand) run(ctx context.Context, args []string) error {
	if err := v.checkGoal(); err != nil {
		return err
	}
	saved, err := v.check(ctx, args[0], args[1])
	failed, refused := errors.AsType[*dualfit.ClaimError](err)
	switch {
	case refused:
		if v.json { // the refusal matters more than a failure to print it
			_ = showVerdict(resultfile.Verdict{Claim: failed.Claim, Reason: failed.Reason})
		}
		return fmt.Errorf("%s is refused: %w", input.DisplayName(args[1]), failed)
	case errors.Is(err, errInterrupted):
		return errors.New("interrupted; nothing is verified")
	case err != nil:
		return err
	case v.json:
		return showVerdict(resultfile.Verdict{Verified: true, Infeasible: saved.HasNoAnswer()})
	}
	verdict := "Verified: the centres, labels, cost and bound all hold.\n"
	replaceIf(saved.HasNoAnswer(), &verdict, "Verified: the certificate holds, so no answer exists.\n")
	return printToStdout(func(w io.Writer) error {
		_, err := io.WriteString(w, verdict+report.Summary(saved.Options(), saved.Claims()))
		return err
	})
}

func showVerdict(verdict resultfile.Verdict) error {
	return printToStdout(func(w io.Writer) error { return resultfile.WriteJSON(w, &verdict) })
}

func (v *verifyCommand) check(ctx context.Context, path, resultPath string) (*resultfile.Result, error) {
	text, err := readResultFile(ctx, resultPath)
	if err != nil {
		return nil, err
	}
	saved, err := resultfile.Parse(text)
	if err != nil {
		return nil, &dualfit.ClaimError{Claim: "result", Reason: err.Error()}
	}
	spec := saved.Input.Spec
	spec.TakeDigest = true
	spec.OnlySHA256 = saved.Input.SHA256 != ""
	spec.Candidates = findMovedFile(spec.Candidates, resultPath, path)
	spec.Weights = findMovedFile(spec.Weights, resultPath, path)
	v.askForColumns(&spec)
	j, err := readJob(ctx, path, v.applyTo(spec))
	if err != nil {
		return nil, fmt.Errorf("cannot read the input as the result says it was read: %w", err)
	}
	if err := j.data.Guard(func() error { return j.checkIsInputOf(saved) }); err != nil {
		return nil, err
	}
	expected, err := v.overlay(ctx, j, saved.Question)
	if err != nil {
		return nil, err
	}
	if other := saved.Compare(expected); other != nil {
		return nil, &dualfit.ClaimError{Claim: other.Key, Reason: "it answers another question: it was solved for " + other.This + ", not " + other.That}
	}
	options := saved.Options()
	claims := saved.Claims()
	options.Threads = v.threads
	claims.Centroids = j.data.CentroidsAsSolved(saved.Centroids)
	if bar := newBar(); bar != nil {
		began := time.Now()
		options.PassProgress = func(done float64) { bar.show(done, "checking"+timeLeft("", remaining(time.Since(began), done))) }
		defer bar.clear()
	}
	err = j.data.Guard(func() error { return v.verifyClaims(ctx, j, options, claims, resultPath) })
	if bad, ok := errors.AsType[*dualfit.InputError](err); ok && bad.Field != "distances" {
		err = &dualfit.ClaimError{Claim: bad.Field, Reason: bad.Reason} // the options came from the result, so a bad one is a false claim
	}
	return saved, j.explain(err)
}

func readResultFile(ctx context.Context, path string) ([]byte, error) {
	return untilInterrupted(ctx, func() (text []byte, err error) {
		if path == "-" {
			text, err = io.ReadAll(os.Stdin)
		} else {
			text, err = os.ReadFile(path)
		}
		if err != nil {
			return nil, badInput{fmt.Errorf("%s: %w", input.DisplayName(path), cmp.Or(errors.Unwrap(err), err))}
		}
		return text, nil
	})
}

// findMovedFile looks for a file that a result names: where it was, and then beside some others.
func findMovedFile(name string, others ...string) string {
	places := []string{name}
	for _, other := range others {
		places = append(places, filepath.Join(filepath.Dir(other), filepath.Base(name)))
	}
	for _, place := range places {
		if info, err := os.Stat(place); err == nil && !info.IsDir() {
			return place
		}
	}
	return name
}

// checkIsInputOf checks what a result says about its input, and takes the dropped rows out of the result.
func (j *job) checkIsInputOf(saved *resultfile.Result) error {
	if saved.Input.Hex() == "" || saved.Input.Digest == j.data.Digest { // otherwise the digests say more
		if err := saved.RemoveDropped(j.data.Dropped, j.data.DroppedCandidates); err != nil {
			return err
		}
	}
	clients, candidates := j.problem.Dims()
	failure := &dualfit.ClaimError{Claim: "input"}
	switch {
	case saved.Input.Hex() != "" && saved.Input.Digest != j.data.Digest:
		failure.Reason = fmt.Sprintf("it was made from another input: its digest is %.12s…, and that of %s is %.12s…", saved.Input.Hex(), j.file, j.data.Digest.Hex())
	case saved.Clients != clients || saved.Candidates != candidates:
		failure.Reason = fmt.Sprintf("it speaks of %d clients and %d candidates, but %s has %d and %d", saved.Clients, saved.Candidates, j.file, clients, candidates)
	case !saved.Input.Scale.Equal(j.data.Scale):
		failure.Reason = "its scale is not the one that standardizes " + j.file
	case !slices.EqualFunc(saved.Input.Mixed, j.data.Mixed, input.MixedColumn.Equal):
		failure.Reason = "its ranges and categories are not those of the columns of " + j.file
	case saved.CenterNames != nil && !slices.EqualFunc(saved.CenterNames, pick.At(j.candidateNames(), saved.Centers), sameInJSON):
		failure.Claim = "centers"
		failure.Reason = "center_names are not the names of these centres in the input"
	case saved.CenterStrings != nil && !slices.Equal(saved.CenterStrings, pick.At(j.data.CandidateStrings, saved.Centers)):
		failure.Claim = "centers"
		failure.Reason = "center_strings are not those of these centres in the input"
	case saved.CenterCoordinates != nil && !j.hasCoordinates(saved):
		failure.Claim = "centers"
		failure.Reason = "center_coordinates are not those of these centres in the input"
	case saved.CenterCells != nil && !j.data.HasCells(saved.Centers, saved.CenterCells):
		failure.Claim = "centers"
		failure.Reason = "center_cells are not those of these centres in the input"
	default:
		if saved.Input.Hex() == "" {
			note("The result has no digest of its input; its claims are checked against " + j.file + " all the same.")
		}
		return nil
	}
	return failure
}

// hasCoordinates reports whether the centres have their saved coordinates. Python once filled in the zeros of sparse points.
func (j *job) hasCoordinates(saved *resultfile.Result) bool {
	if centers := input.PointsOf(saved.CenterCoordinates); centers != nil && j.data.CandidateCells(saved.Centers) != nil {
		return j.data.HasCells(saved.Centers, centers.AsSparse())
	}
	return saved.CenterCoordinates.Equal(j.data.CandidateRows(saved.Centers))
}

// sameInJSON compares names as JSON keeps them, where each byte that is not UTF-8 becomes U+FFFD.
func sameInJSON(saved, name string) bool { return saved == string([]rune(name)) }
