package table

import (
	"fmt"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/message"
)

func takePoints(d *dataset.Dataset, t *table) (err error) {
	columns, id, err := t.settleCoordinates()
	if err != nil {
		return err
	}
	if len(columns) == 0 {
		return t.noNumbers()
	}
	if t.Spec.DropsMissing() {
		if err := t.dropIncomplete(d, columns, id); err != nil {
			return err
		}
	}
	if t.Spec.Metric == dataset.Haversine && len(columns) == 2 {
		t.settleAngles(columns)
	}
	if err := t.checkPoints(columns); err != nil {
		return err
	}
	if err := takeWeights(d, t); err != nil {
		return err
	}
	if err := t.takeLoads(d, t.Spec.HoldsCandidates(), nil, nil); err != nil {
		return err
	}
	if t.givesOpeningCosts() {
		if d.Options.OpeningCosts, err = t.values(t.OpeningCostColumn, dataset.OpeningCosts); err != nil {
			return err
		}
	}
	d.Spec.LongitudeFirst = t.Spec.Metric == dataset.Haversine && columns[0] > columns[1]
	d.ClientNames = t.RowNames(id)
	if t.HasHeader && !slices.ContainsFunc(columns, func(at int) bool { return t.Columns[at].Title == "" }) {
		d.ColumnNames = t.ColumnNames(columns)
	}
	d.NorthFirst = guess.LatitudeComesFirst(d.ColumnNames)
	d.Description = message.Count(t.Height, "point") + ", " + t.describeColumns(columns) + t.describeRoles(columns, id)
	if t.Spec.Input == "auto" && t.Spec.MayBe("matrix") && t.Chosen == nil {
		t.Remark(guess.OtherKindHint(t.Frame, columns, id))
	}
	if t.Spec.Metric == dataset.Gower {
		return t.takeClients(d, columns) // the hints below are about columns of numbers
	}
	t.Remark(guess.GlobeHint(t.Frame, columns), guess.DecimalCommaHint(t.Frame, t.sample, t.mark))
	t.Remark(guess.EdgeHints(t.Frame, columns, id)...)
	return t.takeClients(d, columns)
}

// takeClients may reuse the table's memory, so it comes last.
func (t *table) takeClients(d *dataset.Dataset, columns []int) (err error) {
	var remark string
	switch t.Spec.Metric {
	case dataset.DTW:
		d.Clients, remark, err = t.takeSeries(columns)
	case dataset.Gower:
		remark, err = t.takeMixed(d, columns)
	default:
		d.Clients = t.Points(columns)
	}
	t.Remark(remark)
	return err
}

func (t *table) noNumbers() error {
	if ids := t.Where(t.HoldsNumbers); ids != nil {
		return t.Fault(0, 0, fmt.Sprintf("found numbers only in %s, which seem to be ids; --columns chooses the coordinates", message.List(t.ColumnNames(ids))))
	}
	if t.undecided != nil {
		return t.undecided
	}
	return t.Fault(0, 0, "found no column of numbers; for strings, one a line, say --metric edit, or --input strings --metric hamming; for categories, --metric gower")
}

func (t *table) checkPoints(columns []int) error {
	if t.Spec.Metric.TakesNaN() {
		return nil // these rows have checks of their own
	}
	allowed := dataset.Coordinates
	if t.Chosen == nil && len(columns) > 2 {
		allowed.Expected += " (--columns chooses the coordinates)"
	}
	if err := t.checkCoordinates(columns, allowed); err != nil {
		return err
	}
	switch t.Spec.Metric {
	case dataset.Haversine:
		if len(columns) != 2 {
			return t.Fault(0, 0, "found "+message.Count(len(columns), "column")+" of numbers, expected latitude and longitude; --columns chooses them")
		}
		if err := t.check(columns[:1], dataset.Latitudes); err != nil {
			return err
		}
		return t.check(columns[1:], dataset.Longitudes)
	case dataset.Correlation:
		for row := 0; row < t.Height && !t.Spec.Standardize; row++ {
			if !slices.ContainsFunc(columns, func(at int) bool { return t.At(row, at) != t.At(row, columns[0]) }) {
				return t.Fault(t.Line(row), 0, "found one value throughout, expected numbers that vary, for a correlation")
			}
		}
	case dataset.Cosine:
		for row := 0; row < t.Height && !t.Spec.Standardize; row++ {
			if !slices.ContainsFunc(columns, func(at int) bool { return t.At(row, at) != 0 }) {
				return t.Fault(t.Line(row), 0, "found only zeros, expected a direction for the cosine distance")
			}
		}
	}
	return nil
}

func (t *table) describeColumns(columns []int) string {
	names := t.ColumnNames(columns)
	switch {
	case t.Spec.Metric == dataset.Haversine:
		return fmt.Sprintf("latitude from column %s and longitude from column %s", message.List(names[:1]), message.List(names[1:]))
	case !t.HasHeader && len(columns) == len(t.Columns):
		return message.Count(len(columns), "column")
	case len(columns) == 1:
		return "column " + message.List(names)
	}
	return "columns " + message.List(names)
}
