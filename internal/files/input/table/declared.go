package table

import (
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
)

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
