package input

import (
	"fmt"
	"os"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/npy"
	"github.com/dualfit/dualfit/internal/files/input/source"
	"github.com/dualfit/dualfit/internal/files/input/table"
)

// ReadAmounts reads weights or opening costs: a column or a row of numbers, or a .npy vector. If
// both the file and its owners have names, they are matched. The note says how, for the user.
func ReadAmounts(path string, owners []string) (amounts []float64, note string, err error) {
	return readAmounts(path, owners, Spec{}, dataset.NewGuesses())
}

// readAmounts takes the edition and any earlier guesses from spec, and notes its own in guessed.
func readAmounts(path string, owners []string, spec Spec, guessed *dataset.Guesses) (amounts []float64, note string, err error) {
	var names []string
	err = source.With(path, nil, nil, nil, func(s *source.Source) error {
		s.FirstEdition = spec.FirstEdition
		if npy.Recognize(s) {
			amounts, err = npy.ReadVector(s)
		} else {
			err = withTable(s, formOf(spec), func(r *cells.Reader) error {
				amounts, names, err = table.ReadAmounts(r, owners != nil, spec, guessed)
				return err
			})
		}
		guessed.Revised = s.Revised
		for _, remark := range s.Remarks {
			note += ", " + remark
		}
		return err
	})
	switch {
	case err != nil:
		return nil, "", err
	case names == nil || slices.Equal(names, owners):
		return amounts, path + note, nil
	case owners == nil:
		return amounts, path + note + ", in the order of its rows, as the input has no names to match theirs", nil
	}
	matched, err := matchAmounts(path, amounts, names, owners)
	if matched == nil {
		return amounts, path + note + ", in the order of its rows, as their names match none", err
	}
	return matched, path + note + ", matched by name", nil
}

// matchAmounts returns nil and no fault if the two lists of names have nothing in common.
func matchAmounts(path string, amounts []float64, names, owners []string) ([]float64, error) {
	rows := make(map[string]int, len(names))
	repeated := map[string]bool{}
	for row, name := range names {
		_, repeated[name] = rows[name]
		rows[name] = row
	}
	if !slices.ContainsFunc(owners, func(name string) bool { _, found := rows[name]; return found }) {
		return nil, nil
	}
	matched := make([]float64, len(owners))
	for at, name := range owners {
		row, found := rows[name]
		if !found || repeated[name] {
			return nil, &message.Error{File: path, Reason: fmt.Sprintf("expected exactly one row named %.40q; a file without names is taken in order", name)}
		}
		matched[at] = amounts[row]
	}
	return matched, nil
}

func readWeights(d *Dataset) error {
	path := d.Spec.Weights
	if _, err := os.Stat(path); err != nil {
		return message.BadFlag("weights", fmt.Sprintf("found %.80q, which is neither a column nor a file", path))
	}
	spec := Spec{FirstEdition: d.Spec.FirstEdition}
	if d.Spec.Guesses != nil {
		spec.Guesses = d.Spec.Guesses.Weights
	}
	d.Guessed.Weights = dataset.NewGuesses()
	amounts, note, err := readAmounts(path, d.Dropped.AllNames(d.ClientNames), spec, d.Guessed.Weights)
	if err == nil {
		amounts, err = ClientOwners(d).keep(path, amounts)
	}
	if err != nil {
		return err
	}
	if clients, _ := d.Problem.Dims(); len(amounts) != clients {
		return &message.Error{File: path, Reason: fmt.Sprintf("found %s, expected one for each of %s", message.Count(len(amounts), "weight"), message.Count(clients, "client"))}
	}
	d.Options.Weights = amounts
	d.Description += "; weights from " + note
	return nil
}
