package input

import (
	"fmt"
	"math"
	"os"
	"slices"
)

// ReadAmounts reads weights or opening costs: a column or a row of numbers, or a .npy vector. If
// both the file and its owners have names, they are matched. The note says how, for the user.
func ReadAmounts(path string, owners []string) (amounts []float64, note string, err error) {
	var names []string
	err = withSource(path, nil, nil, func(s *source) error {
		if s.startsWith(npyMagic) {
			amounts, err = readVector(s)
		} else {
			err = withRows(s, Spec{}, func(r *rows) error {
				amounts, names, err = readAmountRows(r, owners != nil)
				return err
			})
		}
		for _, remark := range s.remarks {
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

func readAmountRows(r *rows, named bool) (amounts []float64, names []string, err error) {
	spec := Spec{Input: "points"}
	if err := r.takeSample(spec); err != nil {
		return nil, nil, err
	}
	t, err := readTable(r, spec)
	if err != nil {
		return nil, nil, err
	}
	allowed := valueRange{0, math.MaxFloat64, "a finite number of 0 or more"}
	columns, id := t.pointColumns()
	if len(columns) == 2 && id < 0 && t.height > 1 && t.isWhole(columns[0]) && (named || t.countsRows(columns[0])) {
		columns, id = columns[1:], columns[0]
		t.remark("names from column " + t.nameOf(id))
	}
	switch {
	case t.height == 1 && len(columns) > 1:
		if t.header {
			names = t.namesOf(columns)
		}
		return t.gatherChecked(columns, allowed, names)
	case len(columns) != 1:
		return nil, nil, t.fault(0, 0, "found "+count(len(columns), "column")+" of numbers, expected one")
	case id >= 0 && indexTitle(t.columns[id].title) && t.header && t.columns[id].numeric && t.countsRows(id):
		id = -1 // R's or pandas' count says nothing of whose row it is
	}
	return t.gatherChecked(columns, allowed, t.rowNames(id))
}

func (t *table) gatherChecked(columns []int, allowed valueRange, names []string) ([]float64, []string, error) {
	if err := t.check(columns, allowed); err != nil {
		return nil, nil, err
	}
	return t.gather(columns), names, nil
}

// matchAmounts returns nil and no fault if the two lists of names have nothing in common.
func matchAmounts(path string, amounts []float64, names, owners []string) ([]float64, error) {
	rows, repeated := make(map[string]int, len(names)), map[string]bool{}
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
			return nil, &Error{File: path, Reason: fmt.Sprintf("expected exactly one row named %.40q; a file without names is taken in order", name)}
		}
		matched[at] = amounts[row]
	}
	return matched, nil
}

func (d *Dataset) readWeights() error {
	path := d.Spec.Weights
	if _, err := os.Stat(path); err != nil {
		return badFlag("weights", fmt.Sprintf("found %.80q, which is neither a column nor a file", path))
	}
	amounts, note, err := ReadAmounts(path, d.ClientNames)
	if err != nil {
		return err
	}
	if clients, _ := d.Problem.Dims(); len(amounts) != clients {
		return &Error{File: path, Reason: fmt.Sprintf("found %s, expected one for each of %s", count(len(amounts), "weight"), count(clients, "client"))}
	}
	d.Options.Weights, d.Description = amounts, d.Description+"; weights from "+note
	return nil
}
