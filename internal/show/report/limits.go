package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit"
)

// hasLimits reports whether the options rule out some answers that a plain solve allows.
func hasLimits(o dualfit.Options) bool {
	return len(o.Capacities) > 0 || len(o.MinLoads) > 0 || o.Outliers > 0 || o.MaxDistance > 0
}

// addLoads puts each centre's load and its limits before a table's last two columns.
func (a *Answer) addLoads(t *table) {
	o, loads := a.Options, a.Result.Loads
	if loads == nil || len(o.Capacities) == 0 && len(o.MinLoads) == 0 && len(o.Demands) == 0 {
		return
	}
	addColumn := func(title string, amount func(at int) float64) {
		for row := range t.rows {
			cell := title
			if row > 0 {
				cell = Number(amount(row - 1))
			}
			t.rows[row] = slices.Insert(t.rows[row], len(t.rows[row])-2, cell)
		}
	}
	addLimit := func(title string, limits []float64) {
		if len(limits) > 0 {
			addColumn(title, func(at int) float64 { return limits[a.Result.Centers[at]%len(limits)] })
		}
	}
	addColumn("load", func(at int) float64 { return loads[at] })
	addLimit("least load", o.MinLoads)
	addLimit("capacity", o.Capacities)
}

// outlierNames returns a line that names the first few outliers, or "".
func (a *Answer) outlierNames() string {
	const mostNames = 10
	var names []string
	for j, label := range a.Result.Labels {
		switch {
		case label >= 0:
		case len(names) == mostNames:
			return "Outliers: " + strings.Join(names, ", ") + " and more; a .csv from --out lists them all.\n"
		case a.Rows.Names != nil:
			names = append(names, Short(a.Rows.Names[j], 40))
		default:
			names = append(names, strconv.Itoa(j))
		}
	}
	if names == nil {
		return ""
	}
	return "Outliers: " + strings.Join(names, ", ") + ".\n"
}

// limitRemarks say which limits the answer keeps, and how near it comes to them.
func limitRemarks(o dualfit.Options, result *dualfit.Result) (sentences []string) {
	var limits []string
	for _, limit := range []struct {
		amounts  []float64
		one, own string
	}{{o.MinLoads, "a least load of ", "each centre's least load"}, {o.Capacities, "a capacity of ", "each centre's capacity"}} {
		if len(limit.amounts) == 1 {
			limits = append(limits, limit.one+Number(limit.amounts[0]))
		} else if len(limit.amounts) > 1 {
			limits = append(limits, limit.own)
		}
	}
	if limits != nil && len(result.Loads) > 0 {
		sentences = append(sentences, fmt.Sprintf("Loads run from %s to %s, within %s.",
			Number(slices.Min(result.Loads)), Number(slices.Max(result.Loads)), strings.Join(limits, " and ")))
	}
	if o.Outliers > 0 {
		unserved := 0
		for _, label := range result.Labels {
			if label < 0 {
				unserved++
			}
		}
		sentences = append(sentences, fmt.Sprintf("It leaves out %s, of %s allowed.", Count(unserved, "outlier"), Number(float64(o.Outliers))))
	}
	if o.MaxDistance > 0 {
		sentences = append(sentences, "No client is served from further than "+Number(o.MaxDistance)+".")
	}
	return sentences
}

// limitTitles returns the titles of the columns that limits add to the CSV.
func (r *Rows) limitTitles() (titles []string) {
	if r.Loads != nil {
		titles = append(titles, "load")
	}
	if r.Outliers != nil {
		titles = append(titles, "outlier")
	}
	return titles
}

// limitCells returns those columns for a row.
func (r *Rows) limitCells(row int) (cells []string) {
	label := r.Labels[row]
	if r.Loads != nil && label >= 0 {
		cells = append(cells, exactText(r.Loads[label]))
	} else if r.Loads != nil {
		cells = append(cells, "")
	}
	if r.Outliers != nil {
		cells = append(cells, strconv.FormatBool(r.Outliers[row]))
	}
	return cells
}
