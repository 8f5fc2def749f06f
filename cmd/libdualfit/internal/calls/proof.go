package calls

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/outfile"
	"github.com/dualfit/dualfit/internal/files/resultfile"
)

// mostKeptProof is the largest tree that is kept in memory. A search without a limit would fill any memory.
const mostKeptProof = 256 << 20

// A keptProof holds a tree, until that grows too large. It then drops the tree and lets the search go on.
type keptProof struct {
	tree     []byte
	tooLarge bool
}

func (p *keptProof) Write(records []byte) (int, error) {
	if p.tooLarge || len(p.tree)+len(records) > mostKeptProof {
		*p = keptProof{tooLarge: true}
	} else {
		p.tree = append(p.tree, records...)
	}
	return len(records), nil
}

// A proofFile marks a stream's faults as those of a file.
type proofFile struct{ *outfile.Stream }

func (p proofFile) Write(records []byte) (int, error) {
	count, err := p.Stream.Write(records)
	return count, asFileError(err)
}

// solveWithProof solves, and sends a proof that the result does not hold where the request says:
// the tree of the effort exact, or the result that proves that no answer exists.
func solveWithProof(ctx context.Context, r *request, d *data, out *reply) (*dualfit.Result, error) {
	path := r.arrays.bytes("proof_path")
	result, err := solveWithTree(ctx, r, d.Problem, path, out)
	if none := noAnswerIn(err); none != nil && path != nil {
		record := resultfile.New(d.Problem, r.Options, none)
		record.Input = *d.description()
		var text bytes.Buffer
		if err := resultfile.WriteJSON(&text, record); err != nil {
			return nil, err
		}
		return nil, cmp.Or(asFileError(outfile.Replace(string(path), text.Bytes())), err)
	}
	return result, err
}

// noAnswerIn returns the result with which an error proves that no answer exists, or nil.
func noAnswerIn(err error) *dualfit.Result {
	if unserved, ok := errors.AsType[*dualfit.UnservedError](err); ok {
		return unserved.Result
	}
	return nil
}

// solveWithTree solves, and writes the tree of the effort exact to a file if path is not nil.
func solveWithTree(ctx context.Context, r *request, problem *dualfit.Problem, path []byte, out *reply) (*dualfit.Result, error) {
	options := r.Options
	if options.Effort != dualfit.Exact {
		return dualfit.Solve(ctx, problem, options)
	}
	if path != nil {
		stream, err := outfile.NewStream(string(path))
		if err != nil {
			return nil, fileError{err}
		}
		defer stream.Discard()
		options.Proof = proofFile{stream}
		result, err := dualfit.Solve(ctx, problem, options)
		if err != nil {
			return nil, err
		}
		return result, asFileError(stream.Commit())
	}
	var kept keptProof
	if r.KeepProof {
		options.Proof = &kept
	}
	result, err := dualfit.Solve(ctx, problem, options)
	if kept.tree != nil {
		out.addBytes("proof", kept.tree)
	}
	return result, err
}

// verifyWithProof checks the request's result, with its tree if it has one.
func verifyWithProof(ctx context.Context, r *request, problem *dualfit.Problem) error {
	if _, ok := r.arrays["proof"]; ok {
		return dualfit.VerifyTree(ctx, problem, r.Options, &r.Result, bytes.NewReader(r.arrays.bytes("proof")))
	}
	path := r.arrays.bytes("proof_path")
	if path == nil {
		err := dualfit.Verify(ctx, problem, r.Options, &r.Result)
		if failed, ok := errors.AsType[*dualfit.ClaimError](err); ok && failed.Claim == "lower_bound" && r.Result.Nodes > 0 {
			failed.Reason += "; a higher bound needs its tree, as the proof"
		}
		return err
	}
	file, err := os.Open(string(path))
	if err != nil {
		return fileError{err}
	}
	defer file.Close()
	err = dualfit.VerifyTree(ctx, problem, r.Options, &r.Result, file)
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return fileError{err}
	}
	return err
}

func asFileError(err error) error {
	if err == nil {
		return nil
	}
	return fileError{err}
}
