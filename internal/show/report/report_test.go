package report

import (
	"math"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
)

func TestPercentNeverUnderstates(t *testing.T) {
	for gap, want := range map[float64]string{
		0: "0%", 1e-12: "0%", 1.01e-9: "0.00000011%", 0.004: "0.4%", 0.00401: "0.41%", 0.01: "1%", 0.07: "7%",
		0.0999: "10%", 0.123: "13%", 48.281: "4,829%", math.Inf(1): "unknown",
	} {
		if got := Percent(gap); got != want {
			t.Errorf("Percent(%v) = %s, want %s", gap, got, want)
		}
	}
}

func TestNumber(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 10: "10", 0.115390159: "0.1153902", 835393.541954: "835,393.5", 4009098972.13: "4,009,098,972", 4e38: "4e+38", 8.2e-59: "8.2e-59",
	} {
		if got := Number(x); got != want {
			t.Errorf("Number(%v) = %s, want %s", x, got, want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	for name, want := range map[string]string{
		"São Paulo": "São Paulo", "-5": "-5", "Saint-Denis": "Saint-Denis", "O'Neill": "O'Neill",
		"=1+1": "'=1+1", "+A1": "'+A1", "-2+3": "'-2+3", "@SUM(A1)": "'@SUM(A1)", " =1": "' =1", "a;=1": "a;'=1",
		"\t=1": `\t=1`, "\x1b[2J": `\x1b[2J`, "a\u202eb": `a\u202eb`, "\u009b": `\u009b`, "two\nlines": `two\nlines`,
	} {
		if got := spreadsheetCell(name); got != want {
			t.Errorf("cell(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestRowsAsCSV(t *testing.T) {
	rows := Rows{
		Names: []string{"a, b", "c", "far"}, CenterNames: []string{"Paris", "Paris"}, Centers: []int{4, 9},
		Labels: []int{0, 1, -1}, Distances: []float64{1500000, 0.25, math.Inf(1)},
	}
	var got strings.Builder
	want := "name,center,distance\n\"a, b\",Paris #4,1500000\nc,Paris #9,0.25\nfar,,\n"
	if err := rows.WriteCSV(&got); err != nil || got.String() != want {
		t.Errorf("got %q, %v; want %q", got.String(), err, want)
	}
}

func TestAnswerSharesIncludeWeightsAndOpeningCosts(t *testing.T) {
	answer := Answer{
		Options: dualfit.Options{OpeningCosts: []float64{2}, Weights: []float64{1, 3, 1, 0}, Fixed: []int{2}},
		Result:  &dualfit.Result{Centers: []int{0, 2}, Labels: []int{0, 0, 1, 1}, Cost: 16, LowerBound: 2, Gap: 7, Stop: dualfit.StopCancelled},
		Rows:    Rows{CenterNames: []string{"東京都", "Rome"}, Distances: []float64{0, 2, 0, math.Inf(1)}},
	}
	const want = `centre  name    size  weight  share of cost
     0  東京都     2       4          87.5%
     2  Rome       2       1          12.5%  fixed

Cost with 2 centres: 16 (weighted sum of squared distances, plus 4 to open them).
Proven lower bound: 2.
This is at most 700% above the best possible with these fixed centres.
This run did not prove that its cost is at most 5.83 times the best possible.
Interrupted: this was the best answer so far.
`
	var got strings.Builder
	if err := answer.Write(&got); err != nil || got.String() != want {
		t.Errorf("got %v and\n%s\nwant\n%s", err, got.String(), want)
	}
}

func TestAWideGapComesWithAdvice(t *testing.T) {
	limited := dualfit.Options{Outliers: 1}
	for _, c := range []struct {
		options dualfit.Options
		stop    dualfit.Stop
		gap     float64
		want    string
	}{
		{limited, dualfit.StopEffort, 0.1, "a higher --effort is likely"},
		{limited, dualfit.StopStalled, 0.1, "more effort is unlikely"},
		{dualfit.Options{}, dualfit.StopStalled, 0.1, "only --effort exact"},
		{dualfit.Options{}, dualfit.StopStalled, 0.01, ""},
		{dualfit.Options{}, dualfit.StopTimeLimit, 0.1, ""},
	} {
		text := Summary(c.options, &dualfit.Result{Centers: []int{0}, Cost: 1 + c.gap, LowerBound: 1, Gap: c.gap, Stop: c.stop})
		if !strings.Contains(text, c.want) || strings.Contains(text, "effort") != (c.want != "") {
			t.Errorf("%v at a gap of %v gave %q, want %q", c.stop, c.gap, text, c.want)
		}
	}
}
