package input

import (
	"fmt"
	"slices"
)

func (d *Dataset) takePoints(t *table) (err error) {
	columns, id := t.pointColumns()
	if len(columns) == 0 {
		return t.noNumbers()
	}
	if err := t.checkPoints(columns); err != nil {
		return err
	}
	if err := d.takeWeights(t); err != nil {
		return err
	}
	if t.givesPrices() {
		if d.Options.OpeningCosts, err = t.values(t.prices, prices); err != nil {
			return err
		}
	}
	d.Spec.LongitudeFirst = t.spec.Metric == Haversine && columns[0] > columns[1]
	d.ClientNames = t.rowNames(id)
	if t.header && !slices.ContainsFunc(columns, func(at int) bool { return t.columns[at].title == "" }) {
		d.ColumnNames = t.namesOf(columns)
	}
	d.Description = count(t.height, "point") + ", " + t.describeColumns(columns) + t.describeRoles(columns, id)
	if t.spec.Input == "auto" && t.spec.mayBe("matrix") && t.chosen == nil {
		t.remarkOnOtherKinds(columns, id)
	}
	t.remarkOnCoordinates(columns)
	t.remarkOnEdges(columns, id)
	d.Clients = &Points{t.gather(columns), len(columns)}
	return nil
}

func (t *table) noNumbers() error {
	if ids := t.where(t.holdsNumbers); ids != nil {
		return t.fault(0, 0, fmt.Sprintf("found numbers only in %s, which seem to be ids; --columns chooses the coordinates", list(t.namesOf(ids))))
	}
	if t.undecided != nil {
		return t.undecided
	}
	return t.fault(0, 0, "found no column of numbers; for strings, one a line, say --metric edit, or --input strings --metric hamming")
}

// pointColumns returns the coordinates, and the column that names the rows or else −1.
func (t *table) pointColumns() (columns []int, id int) {
	if columns = t.chosen; columns == nil {
		columns = t.where(func(at int) bool { return t.holdsNumbers(at) && !t.columns[at].idLike })
	}
	if t.spec.Metric == Haversine {
		columns = t.globeColumns(columns)
	}
	id = t.nameColumn(columns)
	if t.chosen == nil && len(columns) > 2 && t.isIndex(columns) {
		if id < 0 {
			id = columns[0]
		}
		t.remark(fmt.Sprintf("column %s only counts the rows (--columns can make it a coordinate)", t.nameOf(columns[0])))
		columns = columns[1:]
	}
	return columns, id
}

// isIndex reports whether the first column counts the rows, and is unlike a coordinate in its title or else in being whole.
func (t *table) isIndex(columns []int) bool {
	first := columns[0]
	if first != t.margin || t.height < 4 || !t.countsRows(first) {
		return false
	}
	if t.header {
		return !coordinateTitle(t.columns[first].title) && t.columns[first].title != "0"
	}
	return t.height >= 8 && !slices.ContainsFunc(columns[1:], t.isWhole)
}

// globeColumns returns latitude and longitude where the titles show them, or else the columns as they are.
// On a map x runs east, but --columns x,y takes x for the latitude as it is told.
func (t *table) globeColumns(columns []int) []int {
	if t.spec.others && !t.header && t.spec.LongitudeFirst && len(columns) == 2 {
		return []int{slices.Max(columns), slices.Min(columns)}
	}
	if found := t.titledPair(columns, latitudeTitle, longitudeTitle); found != nil && (t.chosen == nil || len(columns) == 2) {
		return found
	}
	if found := t.titledPair(columns, northTitle, eastTitle); found != nil && t.chosen == nil {
		return found
	}
	return columns
}

// titledPair returns the first of the columns with each kind of title, or nil unless there are both.
func (t *table) titledPair(columns []int, first, second func(title string) bool) []int {
	a := slices.IndexFunc(columns, func(at int) bool { return first(t.columns[at].title) })
	b := slices.IndexFunc(columns, func(at int) bool { return second(t.columns[at].title) })
	if a < 0 || b < 0 || a == b {
		return nil
	}
	return []int{columns[a], columns[b]}
}

func (t *table) checkPoints(columns []int) error {
	allowed := coordinates
	if t.chosen == nil && len(columns) > 2 {
		allowed.expected += " (--columns chooses the coordinates)"
	}
	if err := t.check(columns, allowed); err != nil {
		return err
	}
	switch t.spec.Metric {
	case Haversine:
		if len(columns) != 2 {
			return t.fault(0, 0, "found "+count(len(columns), "column")+" of numbers, expected latitude and longitude; --columns chooses them")
		}
		if err := t.check(columns[:1], latitudes); err != nil {
			return err
		}
		return t.check(columns[1:], longitudes)
	case Cosine:
		for row := 0; row < t.height && !t.spec.Standardize; row++ {
			if !slices.ContainsFunc(columns, func(at int) bool { return t.at(row, at) != 0 }) {
				return t.fault(t.line(row), 0, "found only zeros, expected a direction for the cosine distance")
			}
		}
	}
	return nil
}

func (t *table) describeColumns(columns []int) string {
	names := t.namesOf(columns)
	switch {
	case t.spec.Metric == Haversine:
		return fmt.Sprintf("latitude from column %s and longitude from column %s", list(names[:1]), list(names[1:]))
	case !t.header && len(columns) == len(t.columns):
		return count(len(columns), "column")
	case len(columns) == 1:
		return "column " + list(names)
	}
	return "columns " + list(names)
}
