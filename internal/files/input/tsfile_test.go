package input

import (
	"fmt"
	"strings"
	"testing"
)

func TestSeriesFiles(t *testing.T) {
	const labelled = "@problemName a\n@classLabel true x y\n@data\n"
	for _, c := range []struct {
		name, text string
		spec       Spec
		want       string // the channels and the rows, or a part of the fault
	}{
		{"no labels", "@problemName a\n@classLabel false\n@data\n1,2:3,4\n5:6", Spec{}, "2 [[1 2 3 4] [5 6]]"},
		{"a target", "% c\n@PROBLEMNAME a\n@targetlabel TRUE\n@classLabel false\n@DATA\n1, 2e1 : 0.5\r\n", Spec{}, "1 [[1 20]]"},
		{"padding", labelled + "1,?:2,NaN:x\n1,2:3,4:y", Spec{}, "2 [[1 2] [1 2 3 4]]"},
		{"time stamps", "@timeStamps true\n@data\n(2007-01-01 00:00:00,1),(2007-01-01 00:10:00,2):(0,3),(1,4)", Spec{}, "2 [[1 2 3 4]]"},
		{"another metric", labelled + "1,2:3,4:x", Spec{MetricGiven: true}, "1 [[1 2 3 4]]"},
		{"a gap, dropped", labelled + "1,2:3,?:x\n1:2:y", Spec{Missing: "drop"}, "2 [[1 2]]"},
		{"a gap", labelled + "1,2:3,?:x", Spec{}, "line 4: found a missing value"},
		{"unequal channels", labelled + "1,2:3:x", Spec{}, "line 4: found a channel of 1 step, expected 2"},
		{"a channel short", labelled + "1:2:x\n1:y", Spec{}, "line 5: found 1 channel, expected 2"},
		{"not as declared", "@equalLength true\n@seriesLength 3\n@data\n1,2", Spec{}, "found a channel of 2 steps, expected 3"},
		{"cut short", labelled + "1,2:3,4:x\n1,2:3,4", Spec{}, "line 5: found no label"},
		{"text", labelled + "1,b:x", Spec{}, `line 4: found "b"`},
		{"infinite", labelled + "1,inf:x", Spec{}, `line 4: found "inf"`},
		{"no data", labelled, Spec{}, "found no whole series"},
		{"no end of the header", "@problemName a\n1,2", Spec{}, "expected a tag"},
		{"unequal lengths", labelled + "1,2:x\n1:y", Spec{Metric: Cosine}, "--metric dtw takes any lengths"},
		{"standardized", labelled + "1,2:x", Spec{Standardize: true}, "needs the numbers as they are"},
	} {
		d, err := readText(c.text, c.spec)
		got := fmt.Sprint(err)
		if err == nil {
			rows := make([][]float64, d.Clients.Len())
			for at := range rows {
				rows[at] = d.Clients.Series(at)
			}
			got = fmt.Sprint(d.Spec.ChannelCount(), rows)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
