package table

import (
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/message"
)

// planColumns finds the columns that flags name, and decides what to keep of each column.
func (t *table) planColumns(h *guess.Layout) error {
	t.Columns = make([]frame.Column, h.Width)
	for at := range t.Columns {
		t.Columns[at] = (frame.Column{Numeric: h.Numeric[at], Slot: -1})
		if t.HasHeader {
			t.Columns[at].Title = h.Titles[at]
		}
	}
	t.declareKinds()
	body := t.sample.Rows[h.FirstDataRow:]
	for at, isID := range guess.IDColumns(t.Frame, body) {
		t.Columns[at].LikeID = isID
	}
	t.addPackedColumns(body)
	if err := t.findNamedColumns(); err != nil {
		return err
	}
	if err := t.settlePacked(); err != nil {
		return err
	}
	chosen := make([]bool, len(t.Columns))
	recorded := t.recordedColumns()
	for _, at := range slices.Concat(t.Chosen, recorded) {
		chosen[at] = true
	}
	kept := 0
	for at := range t.Columns {
		c := &t.Columns[at]
		if chosen[at] || t.HasRole(at) || t.Chosen == nil && !t.isUnpacked(at) && guess.MayHoldNumbers(t.Frame, at, body) {
			c.Slot = t.Slots
			t.Slots++
		}
		recordedName := recorded != nil && at == t.recorded.Names-1 && c.Slot < 0
		if at == t.IDColumn || recordedName || !t.isUnpacked(at) && !t.isDeclaredCategory(at) && guess.MayHoldNames(t.Frame, at, body, kept) {
			c.Names = frame.NewDictionary()
			kept++
		}
	}
	if t.Spec.Metric == dataset.Gower {
		return t.planMixed()
	}
	if t.Spec.Input == "pairs" {
		return t.planPairs(body)
	}
	if t.Spec.MayBe("pairs") {
		for _, at := range guess.PossibleKeys(t.Frame, body) {
			t.Columns[at].KeyText = frame.NewDictionary()
		}
	}
	return nil
}

// describeRoles says what became of each column that is not among those used.
func (t *table) describeRoles(used []int, id int) (text string) {
	if id >= 0 {
		text += "; names from column " + message.List([]string{t.ColumnName(id)})
	}
	if t.WeightColumn >= 0 && !t.Spec.SecondFile {
		text += "; weights from column " + message.List([]string{t.ColumnName(t.WeightColumn)})
	}
	inUse := make([]bool, len(t.Columns))
	if t.givesOpeningCosts() {
		text += "; opening costs from column " + message.List([]string{t.ColumnName(t.OpeningCostColumn)})
		inUse[t.OpeningCostColumn] = true
	}
	text += t.describeLoads(inUse)
	for _, at := range used {
		inUse[at] = true
	}
	ignored := t.Where(func(at int) bool {
		c := t.Columns[at]
		return !inUse[at] && !t.isUnpacked(at) && at != id && (at != t.WeightColumn || t.Spec.SecondFile) && (c.Title != "" || c.Filled || c.Slot >= 0)
	})
	names := t.ColumnNames(ignored)
	for at, column := range ignored {
		if t.Columns[column].Title == "" && (t.HasHeader || at == 0) {
			noun := "columns "
			if t.HasHeader || len(names) == 1 {
				noun = "column "
			}
			names[at] = noun + names[at]
		}
	}
	if names != nil {
		text += "; ignored: " + message.List(names)
	}
	return text
}

// takeWeights reads the column of weights, if there is one.
func takeWeights(d *dataset.Dataset, t *table) (err error) {
	if t.WeightColumn >= 0 && !t.Spec.SecondFile {
		d.Options.Weights, err = t.values(t.WeightColumn, dataset.Weights)
	}
	return err
}

func (t *table) givesOpeningCosts() bool { return t.OpeningCostColumn >= 0 && t.Spec.HoldsCandidates() }

// checkUnread refuses to pass over a column because none of its cells could be read, unless flags have chosen others.
func (t *table) checkUnread() error {
	if t.Unread == nil || t.Chosen != nil || t.recorded != nil || t.FirstEdition {
		return nil
	}
	for at := range t.Columns {
		if t.Unread[at] != nil && !t.HoldsNumbers(at) && at != t.IDColumn {
			return t.Unread[at]
		}
	}
	return nil
}

// What a format declares of its columns outranks what their cells look like.

// declareKinds keeps text and categories out of the coordinates. A metric that
// only compares cells can use categories that are numbers, such as {0,1}.
func (t *table) declareKinds() {
	onlyCompares := t.Spec.Metric == dataset.Hamming || t.Spec.Metric == dataset.Jaccard
	for at, kind := range t.Kinds {
		if kind == cells.Text || kind == cells.Category && !onlyCompares {
			t.Columns[at].Numeric = false
		}
	}
}

func (t *table) isDeclaredCategory(column int) bool {
	return column < len(t.Kinds) && t.Kinds[column] == cells.Category
}

// declaredCategories returns the declared columns of categories that no flag has set aside.
func (t *table) declaredCategories() []int {
	return t.Where(func(at int) bool {
		return t.isDeclaredCategory(at) && (slices.Contains(t.Chosen, at) || t.Chosen == nil && at != t.IDColumn && !t.HasRole(at))
	})
}
