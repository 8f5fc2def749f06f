package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/question"
)

// addLoads puts each centre's load and its limits before a table's last two columns.
func (a *Answer) addLoads(t *table) {
	q, loads := a.Options.Question(), a.Result.Loads
	if loads == nil || !q.LimitsLoads() && len(q.Demands) == 0 {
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
	addLimit("least load", q.MinLoads)
	addLimit("capacity", q.Capacities)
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

// loadLimits names the limits on loads.
func loadLimits(q question.Question) (limits []string) {
	for _, limit := range []struct {
		amounts  []float64
		one, own string
	}{{q.MinLoads, "a least load of ", "each centre's least load"}, {q.Capacities, "a capacity of ", "each centre's capacity"}} {
		if len(limit.amounts) == 1 {
			limits = append(limits, limit.one+Number(limit.amounts[0]))
		} else if len(limit.amounts) > 1 {
			limits = append(limits, limit.own)
		}
	}
	return limits
}

// noAnswer says which question has no answer, since a result that is checked may come from anyone.
func noAnswer(q question.Question, certificate *dualfit.Certificate) string {
	centers := "centres"
	if q.K > 0 {
		centers = Count(q.K, "centre")
	}
	limits := loadLimits(q)
	if q.MaxDistance > 0 {
		limits = append(limits, "a distance of "+Number(q.MaxDistance))
	}
	text := "No answer exists: no choice of " + centers
	if q.FreeCenters {
		text += " anywhere"
	}
	if len(q.Fixed) > 0 {
		text += " that includes the fixed ones"
	}
	if q.Outliers > 0 {
		text += " serves all but " + Count(q.Outliers, "client")
	} else {
		text += " serves every client"
	}
	if limits != nil {
		text += " within " + strings.Join(limits, " and ")
	}
	if certificate != nil {
		text += fmt.Sprintf(".\nThe certificate is of the kind %.20q", certificate.Kind)
	}
	return text + ".\n"
}

// limitRemarks say which limits the answer keeps, and how near it comes to them.
func limitRemarks(q question.Question, result *dualfit.Result) (sentences []string) {
	if limits := loadLimits(q); limits != nil && len(result.Loads) > 0 {
		sentences = append(sentences, fmt.Sprintf("Loads run from %s to %s, within %s.",
			Number(slices.Min(result.Loads)), Number(slices.Max(result.Loads)), strings.Join(limits, " and ")))
	}
	if q.Outliers > 0 {
		unserved := 0
		for _, label := range result.Labels {
			if label < 0 {
				unserved++
			}
		}
		sentences = append(sentences, fmt.Sprintf("It leaves out %s, of %s allowed.", Count(unserved, "outlier"), Number(float64(q.Outliers))))
	}
	if q.MaxDistance > 0 {
		sentences = append(sentences, "No client is served from further than "+Number(q.MaxDistance)+".")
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
