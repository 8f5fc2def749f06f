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
	if path == nil {
		return solveKeepingTree(ctx, r, d.Problem, out)
	}
	options := r.Options
	var tree *outfile.Stream
	if options.Effort == dualfit.Exact {
		var err error
		tree, err = outfile.NewStream(string(path))
		if err != nil {
			return nil, fileError{err}
		}
		defer tree.Discard()
		options.Proof = proofFile{tree}
	}
	result, err := dualfit.Solve(ctx, d.Problem, options)
	if none := noAnswerIn(err); none != nil {
		record := resultfile.New(d.Problem, r.Options, none)
		record.Input = *d.description()
		return nil, cmp.Or(asFileError(saveNoAnswer(string(path), tree, record)), err)
	}
	if err == nil && tree != nil {
		err = asFileError(tree.Commit())
	}
	return result, err
}

// saveNoAnswer uses the tree's stream, if there is one. It is still empty, as a tree starts from an
// answer, and a pipe's reader would not wait for a second one.
func saveNoAnswer(path string, tree *outfile.Stream, record *resultfile.Result) error {
	var text bytes.Buffer
	if err := resultfile.WriteJSON(&text, record); err != nil {
		return err
	}
	if tree == nil {
		return outfile.Replace(path, text.Bytes())
	}
	if _, err := text.WriteTo(tree); err != nil {
		return err
	}
	return tree.Commit()
}

// noAnswerIn returns the result with which an error proves that no answer exists, or nil.
func noAnswerIn(err error) *dualfit.Result {
	if unserved, ok := errors.AsType[*dualfit.UnservedError](err); ok {
		return unserved.Result
	}
	return nil
}

// solveKeepingTree solves, and puts the tree of the effort exact into the reply if the request asks for it.
func solveKeepingTree(ctx context.Context, r *request, problem *dualfit.Problem, out *reply) (*dualfit.Result, error) {
	options := r.Options
	var kept keptProof
	if r.KeepProof && options.Effort == dualfit.Exact {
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
