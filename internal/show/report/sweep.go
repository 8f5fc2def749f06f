package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/dualfit/dualfit/internal/files/resultfile"
)

// WriteSweep writes a line for each k, and the suggestion.
func WriteSweep(w io.Writer, sweep *resultfile.Sweep) error {
	t := table{rows: [][]string{{"k", "cost", "lower bound", "gap", "silhouette", ""}}, nameColumn: -1}
	suggestion := ""
	for _, row := range sweep.Rows {
		silhouette, mark := "-", ""
		if row.Silhouette != nil {
			silhouette = fmt.Sprintf("%.4f", *row.Silhouette)
		}
		if row.K == sweep.SuggestedK {
			mark = "*"
			suggestion = suggest(sweep, row)
		}
		t.rows = append(t.rows, []string{strconv.Itoa(row.K), Number(row.Cost), Number(row.LowerBound), Percent(float64(row.Gap)), silhouette, mark})
	}
	_, err := io.WriteString(w, t.String()+suggestion)
	return err
}

func suggest(sweep *resultfile.Sweep, best resultfile.SweepRow) string {
	// Kaufman and Rousseeuw's rule of thumb for "no substantial structure".
	const weak = 0.25
	text := fmt.Sprintf("\nSuggested k: %d, which has the highest mean %s.\n", best.K, sweep.SilhouetteName())
	if *best.Silhouette <= weak {
		text += "Even that is low: the data shows no clear clusters.\n"
	}
	if len(sweep.Rows) > 1 && best.K == sweep.Rows[len(sweep.Rows)-1].K {
		text += "It is the largest k tried, so a larger one may do better.\n"
	}
	return text
}

// WriteSweepCSV writes a row for each k. A gap or silhouette that does not exist is empty.
func WriteSweepCSV(w io.Writer, sweep *resultfile.Sweep) error {
	rows := [][]string{{"k", "cost", "lower_bound", "gap", "silhouette"}}
	for _, row := range sweep.Rows {
		gap, silhouette := "", ""
		if !math.IsInf(float64(row.Gap), 1) {
			gap = exactText(float64(row.Gap))
		}
		if row.Silhouette != nil {
			silhouette = exactText(*row.Silhouette)
		}
		rows = append(rows, []string{strconv.Itoa(row.K), exactText(row.Cost), exactText(row.LowerBound), gap, silhouette})
	}
	return csv.NewWriter(w).WriteAll(rows)
}
