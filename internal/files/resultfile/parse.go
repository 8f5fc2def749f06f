package resultfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Parse reads a saved result, and says what is wrong with one that is not whole.
// It does not judge the claims. Keys that it does not know are passed over.
func Parse(text []byte) (*Result, error) {
	// PowerShell's > saves standard output as UTF-16.
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), text)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, errors.New("the file is empty")
	}
	all, err := members(text)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, fmt.Errorf("the file is cut short: its JSON breaks off after %d bytes", len(text))
	} else if err != nil {
		return nil, fmt.Errorf("not a result of dualfit solve: %w", err)
	}
	values, err := valuesByKey(all)
	if err != nil {
		return nil, err
	}
	var r Result
	if err := json.Unmarshal(text, &r); err != nil {
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return nil, fmt.Errorf("%s: found a JSON %s, which does not belong there", wrong.Field, wrong.Value)
		}
		return nil, err
	}
	if err := r.checkKeys(values); err != nil {
		return nil, err
	}
	r.FreeCenters = r.FreeCenters || r.Centroids != nil
	r.Input.chooseRules(r.Format)
	return &r, r.checkShape()
}

// valuesByKey refuses a file of an unknown format, and one that another JSON reader could
// understand differently: encoding/json ignores case and takes the last of two equal keys.
func valuesByKey(all []member) (map[string]string, error) {
	values := map[string]string{}
	for _, m := range all {
		key := strings.ToLower(strings.ToUpper(m.key)) // both ways, as ſ and s are one key to encoding/json
		if _, twice := values[key]; twice {
			return nil, fmt.Errorf("the key %q stands twice", key)
		}
		values[key] = string(m.value)
	}
	if format, ok := values["format"]; ok && !slices.Contains([]string{"1", "2", "3"}, format) {
		return nil, fmt.Errorf("format: found %.20s, expected %d to %d; a newer dualfit may read it", format, Format, ThirdFormat)
	}
	return values, nil
}

// checkKeys refuses a result that lacks a key, or that has an answer and says that there is none.
func (r *Result) checkKeys(values map[string]string) error {
	required := []string{"format", "objective", "clients", "candidates", "stop"}
	if r.HasNoAnswer() {
		if at := slices.IndexFunc(answerKeys, func(key string) bool { return values[key] != "" }); at >= 0 {
			return fmt.Errorf("it says that no answer exists, but has the key %q", answerKeys[at])
		}
		if r.Certificate == nil {
			return errors.New(`it says that no answer exists, but "certificate" is missing or holds null`)
		}
	} else {
		centers := "centers"
		if values["centroids"] != "" {
			centers = "centroids"
		}
		required = append(required, centers, "labels", "cost", "lower_bound", "gap", "dual")
	}
	for _, key := range required {
		if value, ok := values[key]; !ok || key != "gap" && strings.Contains(value, "null") {
			return fmt.Errorf("not a whole result of dualfit solve: %q is missing or holds null", key)
		}
	}
	return nil
}

// checkShape makes it safe to index the centres' names and coordinates.
func (r *Result) checkShape() error {
	count := len(r.Centers)
	switch {
	case r.Centroids != nil && (len(r.Centroids) == 0 || count > 0 || r.CenterNames != nil || r.CenterCoordinates != nil || r.CenterCells != nil):
		return errors.New("centroids: expected at least one, and no other centres")
	case r.Centroids != nil:
		return nil
	case count == 0 && !r.HasNoAnswer():
		return errors.New("centers: found none, expected at least one")
	case count > 0 && (slices.Min(r.Centers) < 0 || slices.Max(r.Centers) >= r.Candidates):
		return fmt.Errorf("centers: found %d to %d, expected candidates from 0 to %d", slices.Min(r.Centers), slices.Max(r.Centers), r.Candidates-1)
	case r.CenterNames != nil && len(r.CenterNames) != count:
		return fmt.Errorf("centers: found %d, but center_names has %d", count, len(r.CenterNames))
	case r.CenterStrings != nil && len(r.CenterStrings) != count:
		return fmt.Errorf("centers: found %d, but center_strings has %d", count, len(r.CenterStrings))
	case r.CenterCoordinates != nil && len(r.CenterCoordinates) != count:
		return fmt.Errorf("centers: found %d, but center_coordinates has %d", count, len(r.CenterCoordinates))
	case r.CenterCells != nil && (r.CenterCoordinates != nil || len(r.CenterCells.Starts) != count+1):
		return fmt.Errorf("center_cells: expected a row for each of %d centres, and no center_coordinates", count)
	}
	return nil
}
