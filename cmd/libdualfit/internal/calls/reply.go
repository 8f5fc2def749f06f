package calls

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"unsafe"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/resultfile"
)

// A reply is the output "reply", and holds the others.
type reply struct {
	Error         *failure              `json:"error,omitempty"`
	Result        *dualfit.Result       `json:"result,omitempty"`
	Options       *dualfit.Options      `json:"options,omitempty"`
	Input         *resultfile.Input     `json:"input,omitempty"`
	Clients       int                   `json:"clients,omitempty"`
	Candidates    int                   `json:"candidates,omitempty"`
	CenterNames   []string              `json:"center_names,omitempty"`
	CenterStrings []string              `json:"center_strings,omitempty"`
	CenterCells   *dualfit.SparsePoints `json:"center_cells,omitempty"`
	Arrays        map[string]layout     `json:"arrays,omitempty"`

	outputs map[string][]byte
}

// A layout describes an output, with NumPy's name for its type.
type layout struct {
	Type  string `json:"type"`
	Shape []int  `json:"shape"`
}

func (r *reply) add(name string, content []byte, how layout) {
	if r.outputs == nil {
		r.outputs = map[string][]byte{}
		r.Arrays = map[string]layout{}
	}
	r.outputs[name] = content
	r.Arrays[name] = how
}

func memoryOf[T int64 | float64](cells []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(cells))), 8*len(cells))
}

func (r *reply) addBytes(name string, content []byte) {
	r.add(name, content, layout{"uint8", []int{len(content)}})
}

func (r *reply) addInts(name string, cells []int) {
	r.add(name, memoryOf(convert[int64](cells)), layout{"int64", []int{len(cells)}})
}

func (r *reply) addFloats(name string, cells []float64, shape ...int) {
	r.add(name, memoryOf(cells), layout{"float64", shape})
}

// addRows adds nothing unless there are rows, all of one length. A file that was loaded may hold anything.
func (r *reply) addRows(name string, rows [][]float64) {
	if len(rows) > 0 && !slices.ContainsFunc(rows, func(row []float64) bool { return len(row) != len(rows[0]) }) {
		r.addFloats(name, slices.Concat(rows...), len(rows), len(rows[0]))
	}
}

// finish adds the reply's JSON to its outputs.
func (r *reply) finish() error {
	text, err := json.Marshal(r)
	r.addBytes("reply", text)
	return err
}

// A failure is an error as the host sees it.
type failure struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`
}

// A fileError is a failure to read or write a file that the host named.
type fileError struct{ error }

// fail replaces the reply with an error. If that proves that no answer exists, the reply holds its result.
func (r *reply) fail(err error) {
	failed := reply{Error: &failure{Kind: kindOf(err), Message: err.Error()}}
	if none := noAnswerIn(err); none != nil {
		failed.Input = r.Input
		failed.setResult(*none)
	}
	*r = failed
	if err := r.finish(); err != nil {
		r.fail(err) // which has no result, and two strings always have a JSON
	}
}

func kindOf(err error) string {
	_, isFile := errors.AsType[fileError](err)
	switch {
	case isFile:
		return "file"
	case errors.Is(err, dualfit.ErrInput):
		return "input"
	case errors.Is(err, dualfit.ErrClaim):
		return "claim"
	case errors.Is(err, dualfit.ErrInfeasible):
		return "infeasible"
	case errors.Is(err, dualfit.ErrNotFound):
		return "not-found"
	case errors.Is(err, dualfit.ErrMemory):
		return "memory"
	case errors.Is(err, context.Canceled):
		return "cancelled"
	}
	return "internal"
}
