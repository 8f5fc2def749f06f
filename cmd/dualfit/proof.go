package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/outfile"
	"github.com/dualfit/dualfit/internal/files/resultfile"
)

// noProof is the value of --proof that names no file.
const noProof = "none"

// proofBeside returns the default name of a result's proof file.
func proofBeside(resultPath string) string {
	return strings.TrimSuffix(resultPath, filepath.Ext(resultPath)) + ".proof"
}

// proofPath returns where solve may write a proof, or "". It refuses a path that cannot be
// written, or that the command uses for something else.
func (s *solveCommand) proofPath(inputs []string) (string, error) {
	path := s.proof
	isJSON := func(path string) bool { return extension(path) == ".json" }
	saved := slices.IndexFunc(s.outputs.files, isJSON)
	switch {
	case path == noProof:
		return "", nil
	case s.given("proof") && (path == "" || path == "-"):
		return "", refuse(fmt.Sprintf("--proof: found %q, expected a file's name or none", path))
	case path == "" && (s.options.Effort != dualfit.Exact || saved < 0):
		return "", nil
	case path == "":
		path = proofBeside(s.outputs.files[saved])
	}
	for _, other := range slices.Concat(inputs, s.outputs.files, s.outputs.pictures) {
		if sameFile(other, path) || samePath(other, path) {
			return "", refuse(fmt.Sprintf("--proof: %s is also an input or an output; choose another name", path))
		}
	}
	if err := outfile.Check(path); err != nil {
		return "", badInput{err}
	}
	return path, nil
}

// samePath compares the names of files that need not exist yet.
func samePath(first, second string) bool {
	a, errA := filepath.Abs(first)
	b, errB := filepath.Abs(second)
	return errA == nil && errB == nil && a == b
}

// growingProof is the draft that a second Ctrl-C must remove.
var growingProof atomic.Pointer[outfile.Stream]

func discardGrowingProof() {
	if stream := growingProof.Swap(nil); stream != nil {
		stream.Discard()
	}
}

// A proofWriter keeps a failure to write from the solver, so that a full disk loses the
// proof and not the answer. A nil one has no file.
type proofWriter struct {
	stream *outfile.Stream
	err    error
}

// startProof lets the job write its tree to a draft of path, if it grows one and path is not "".
func (j *job) startProof(path string) (*proofWriter, error) {
	if path == "" || j.options.Effort != dualfit.Exact {
		return nil, nil
	}
	stream, err := outfile.NewStream(path)
	if err != nil {
		return nil, err
	}
	growingProof.Store(stream)
	writer := &proofWriter{stream: stream}
	j.options.Proof = writer
	return writer, nil
}

func (w *proofWriter) Write(records []byte) (int, error) {
	if w.err == nil {
		_, w.err = w.stream.Write(records)
		if w.err != nil {
			discardGrowingProof() // which frees the disk for the result
			note("The search goes on without its proof: " + w.err.Error())
		}
	}
	return len(records), nil
}

// commit puts the finished tree in its place.
func (w *proofWriter) commit() error {
	if w == nil {
		return nil
	}
	if w.err != nil {
		return w.err
	}
	return w.stream.Commit()
}

// saveNoAnswer writes the result that proves that no answer exists, in place of any tree. A tree
// starts from an answer, so its stream is still empty. A pipe's reader would not wait for a second one.
func (j *job) saveNoAnswer(path string, tree *proofWriter, result *dualfit.Result) error {
	write := func(w io.Writer) error { return resultfile.WriteJSON(w, j.record(result)) }
	err := j.data.Guard(func() error {
		if tree == nil {
			return saveFile(path, write)
		}
		tree.err = write(tree.stream)
		return tree.commit()
	})
	if err == nil {
		note("The proof that no answer exists is in " + path + ", for dualfit verify.")
	}
	return err
}

// verifyClaims checks a result with the tree that --proof names, or else with the one beside the
// result, if it has a tree and that file exists.
func (v *verifyCommand) verifyClaims(ctx context.Context, j *job, options dualfit.Options, claims *dualfit.Result, resultPath string) error {
	path := v.proof
	if path == "" && claims.Nodes > 0 && resultPath != "-" {
		path = proofBeside(resultPath)
		if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
			path = noProof
		}
	}
	if path == "" || path == noProof {
		err := dualfit.Verify(ctx, j.problem, options, claims)
		if failed, ok := errors.AsType[*dualfit.ClaimError](err); ok && failed.Claim == "lower_bound" && claims.Nodes > 0 {
			failed.Reason += "; a higher bound needs its tree: name that file with --proof"
		}
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return badInput{fmt.Errorf("%s: %w", path, cmp.Or(errors.Unwrap(err), err))}
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return badInput{fmt.Errorf("%s: it is a directory", path)}
	}
	return dualfit.VerifyTree(ctx, j.problem, options, claims, file)
}
