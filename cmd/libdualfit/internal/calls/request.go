package calls

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/resultfile"
)

// A request holds the keys of every operation. dualfit.h describes them.
type request struct {
	Input            resultfile.Input `json:"input"`
	Strings          []string         `json:"strings"`
	CandidateStrings []string         `json:"candidate_strings"`
	Dims             map[string]int   `json:"dims"`
	Problem          ID               `json:"problem"`

	Options   dualfit.Options `json:"options"`
	TimeLimit string          `json:"time_limit"`
	Memory    string          `json:"memory"`
	KeepProof bool            `json:"keep_proof"`

	Result        dualfit.Result        `json:"result"`
	Form          string                `json:"form"`
	Clients       int                   `json:"clients"`
	Candidates    int                   `json:"candidates"`
	Names         []string              `json:"names"`
	CenterNames   []string              `json:"center_names"`
	CenterStrings []string              `json:"center_strings"`
	CenterCells   *dualfit.SparsePoints `json:"center_cells"`

	arrays Arrays
}

func badInput(field, reason string) error {
	return &dualfit.InputError{Field: field, Row: -1, Column: -1, Reason: reason}
}

func parseRequest(text string, arrays Arrays) (*request, error) {
	for name, array := range arrays {
		if err := array.check(name); err != nil {
			return nil, err
		}
	}
	r := &request{arrays: arrays}
	decoder := json.NewDecoder(strings.NewReader(cmp.Or(text, "{}")))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(r); err != nil {
		return nil, explainJSON(err)
	}
	return r, errors.Join(fillLists(&r.Options, arrays), fillLists(&r.Result, arrays), r.parseTimeLimit(), r.parseMemory())
}

func explainJSON(err error) error {
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		key := wrong.Field[1+strings.LastIndex(wrong.Field, "."):]
		return badInput(key, fmt.Sprintf("found a %s, expected what fits the type %v", wrong.Value, wrong.Type))
	}
	if errors.Is(err, dualfit.ErrInput) {
		return err
	}
	return badInput("request", err.Error())
}

func (r *request) parseTimeLimit() (err error) {
	if r.TimeLimit == "" {
		return nil
	}
	r.Options.TimeLimit, err = time.ParseDuration(r.TimeLimit)
	if err != nil {
		return badInput("time-limit", fmt.Sprintf("found %.40q, expected a time with its unit, such as 500ms, 30s or 2m", r.TimeLimit))
	}
	return nil
}

func (r *request) parseMemory() error {
	if r.Memory == "" {
		return nil
	}
	size, err := humanize.ParseBytes(r.Memory)
	if err != nil || size < 1 || size > math.MaxInt64 {
		return badInput("memory", fmt.Sprintf("found %.40q, expected a size such as 500MB or 2GiB", r.Memory))
	}
	r.Options.Memory = int64(size)
	return nil
}
