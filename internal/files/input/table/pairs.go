package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/matrix"
	"github.com/dualfit/dualfit/internal/files/input/message"
)

// planPairs keeps the names of clients and candidates as they are written.
func (t *table) planPairs(body []cells.Row) error {
	columns := t.pairColumns()
	if len(columns) != 3 {
		return t.Fault(0, 0, "found "+message.Count(len(columns), "column")+", expected three: say "+guess.SayPairs)
	}
	if t.Chosen == nil && t.recordedColumns() == nil && !guess.InPairOrder(t.Frame, columns, body, t.mark) {
		return t.Fault(0, 0, fmt.Sprintf("found the columns %s, which are not a client, a candidate and a distance in this order; say %s",
			message.List(t.ColumnNames(columns)), guess.SayPairs))
	}
	for _, at := range columns[:2] {
		t.Columns[at].Names = frame.NewDictionary()
	}
	return nil
}

func (t *table) pairColumns() []int {
	if recorded := t.recordedColumns(); recorded != nil && t.Chosen == nil {
		return recorded
	}
	return guess.PairColumns(t.Frame)
}

func takePairs(d *dataset.Dataset, t *table) error {
	columns := t.pairColumns()
	t.guessed.SetColumns(columns, -1)
	t.UsedID = false
	clients := t.KeysOf(columns[0], t.Height)
	candidates := t.KeysOf(columns[1], t.Height)
	for at, k := range []*frame.Keys{clients, candidates} {
		if code, found := k.Index[""]; found {
			return t.Fault(t.Line(slices.Index(k.OfRow, code)), columns[at]+1, message.Found("", "a name"))
		}
	}
	if t.Spec.Symmetric || len(clients.Names) == len(candidates.Names) && candidates.Within(clients) {
		candidates.Renumber(clients)
	}
	for _, name := range t.Spec.FirstFileNames {
		candidates.Add(name)
	}
	t.clearNegativeNoise(columns[2:])
	m, err := t.fillPairs(clients, candidates, columns[2])
	if err != nil {
		return err
	}
	if err := t.takeLoads(d, !t.Spec.SecondFile, clients, candidates); err != nil {
		return err
	}
	if t.WeightColumn >= 0 && !t.Spec.SecondFile {
		if d.Options.Weights, err = t.clientWeights(clients); err != nil {
			return err
		}
	}
	names := t.ColumnNames(columns)
	d.ClientNames = clients.Names
	d.CandidateNames = candidates.Names
	d.Description = fmt.Sprintf("%s of %s (column %.40s) and %s (column %.40s), distances from column %.40s", message.Count(t.Height, "pair"),
		message.Count(m.clients, "client"), names[0], message.Count(m.candidates, "candidate"), names[1], names[2]) + t.describeRoles(columns, -1)
	t.remarkOnAbsentPairs(m, clients, candidates)
	matrix.Hint(d, t.Source, cmp.Or(selfPairHint(m, clients, candidates), guess.SimilarityHint(t.Columns[columns[2]].Title, m.clients, m.candidates, m.At)))
	if d.Problem, err = m.problem(); err != nil {
		return err
	}
	return matrix.NoteNoise(d, t.Source, m.At)
}

// selfPairHint is the hint for a square matrix, where clients and candidates are the same things.
func selfPairHint(m *pairMatrix, clients, candidates *frame.Keys) string {
	if !slices.Equal(clients.Names, candidates.Names) || math.IsInf(m.At(0, 0), 1) {
		return ""
	}
	return guess.SquareHint(m.clients, m.At)
}

func (t *table) remarkOnAbsentPairs(m *pairMatrix, clients, candidates *frame.Keys) {
	all := int64(m.clients) * int64(m.candidates)
	if int64(m.known) == all {
		return
	}
	text := fmt.Sprintf("%s of %s pairs absent or empty, and so unreachable", humanize.Comma(all-int64(m.known)), humanize.Comma(all))
	shared := 0
	for _, name := range candidates.Names {
		if clients.Has(name) {
			shared++
		}
	}
	if 2*shared >= m.candidates && !t.Spec.Symmetric {
		text += " (--symmetric fills in the other direction, and 0 from each to itself)"
	}
	t.Remark(text)
	for _, k := range []*frame.Keys{clients, candidates} {
		if a, b := guess.LookAlikes(k); a != b {
			t.Remark(fmt.Sprintf("%.40q and %.40q count as different names", a, b))
		}
	}
}

// clientWeights takes a column that repeats a client's weight on each of its rows.
func (t *table) clientWeights(clients *frame.Keys) ([]float64, error) {
	if err := t.check([]int{t.WeightColumn}, dataset.Weights); err != nil {
		return nil, err
	}
	all := slices.Repeat([]float64{-1}, len(clients.Names))
	for row, j := range clients.OfRow {
		weight := t.At(row, t.WeightColumn)
		if all[j] >= 0 && all[j] != weight {
			return nil, t.Fault(t.Line(row), t.WeightColumn+1, fmt.Sprintf("found the weight %v for the client %.40q, expected %v as on its earlier lines; --columns names the client first",
				weight, clients.Names[j], all[j]))
		}
		all[j] = weight
	}
	if j := slices.Index(all, -1); j >= 0 {
		return nil, t.Fault(0, t.WeightColumn+1, fmt.Sprintf("found no weight for %.40q, which is never the client of a row", clients.Names[j]))
	}
	return all, nil
}

func (t *table) fillPairs(clients, candidates *frame.Keys, column int) (*pairMatrix, error) {
	m := newPairMatrix(t.Source, len(clients.Names), len(candidates.Names), t.Height)
	if m == nil {
		return nil, t.Err
	}
	c := t.Columns[column]
	allowed := t.Spec.CellRange()
	for row := range t.Height {
		j := int(clients.OfRow[row])
		i := int(candidates.OfRow[row])
		value := t.At(row, column)
		if math.IsNaN(value) && !c.FirstText.IsAt(row) && !c.FirstNaN.IsAt(row) {
			continue // empty or NA says that there is no way; NaN, that a calculation failed
		}
		if !allowed.Holds(value) {
			return nil, t.badCell(row, column, allowed.Expected)
		}
		value = t.Spec.Distance(value)
		if before, found := m.get(j, i); found && before != value {
			return nil, t.Fault(t.Line(row), column+1, fmt.Sprintf("found %v from %.40q to %.40q, expected %v as on an earlier line",
				value, clients.Names[j], candidates.Names[i], before))
		}
		m.set(j, i, value)
	}
	if t.Spec.Symmetric {
		m.mirror(clients, candidates)
		t.Remark("absent pairs filled from the other direction")
	}
	return m, nil
}
