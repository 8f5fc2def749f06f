package input

import (
	"slices"
	"testing"
)

func TestRangesOfColumns(t *testing.T) {
	const table = "a,b,c,400,500,e..f\n1,2,3,4,5,6\n"
	for list, want := range map[string]string{
		"2..4": "[[2 3 4]]", "b..c,1": "[[2 3 1]]", "400..500": "[[4 5]]", "2..c": "[[2 3]]", "5..": "[[5 6]]", "e..f": "[[6]]",
	} {
		checkReadings(t, []reading{{table, Spec{Input: "points", Columns: columns(list), Form: Form{Header: "yes"}}, "points " + want, ""}})
	}
	checkRefusals(t, []refusal{
		{"1,2,3\n", Spec{Columns: columns("3..2")}, "stands after"},
		{"1,2,3\n", Spec{Columns: columns("2..9")}, `no column "9"`},
		{"1,2,3\n", Spec{Columns: columns("1..2,2")}, "twice"},
	})
}

func TestSimilarities(t *testing.T) {
	one, hundred := Spec{Similarity: new(1.0)}, Spec{Similarity: new(100.0)}
	const want = "[[0 0.5 1.25] [0.5 0 0.75] [1.25 0.75 0]]"
	checkReadings(t, []reading{
		{"1,0.5,-0.25\n0.5,1.0000001,0.25\n-0.25,0.25,0.9999999\n", one, "matrix " + want, "1 less the similarity"},
		{",a,b,c\na,NA,0.5,-0.25\nb,0.5,NA,0.25\nc,-0.25,0.25,NA\n", one, "matrix a|b|c " + want, ""},
		{"1\n0.5,1\n-0.25,0.25,1\n", one, "matrix " + want, ""},
		{"0.5\n-0.25\n0.25\n", one, "matrix " + want, "condensed"},
		{"1,0.5,-0.25\n0,1,0.25\n0,0,1\n", Spec{Similarity: new(1.0), Symmetric: true}, "matrix " + want, ""},
		{"p,q,r\na,b,0.5\na,c,-0.25\nb,c,0.25\n", Spec{Similarity: new(1.0), Symmetric: true}, "pairs a|b|c " + want, ""},
		{"3\na\nb 99.5\nc 0 80\n", hundred, "matrix a|b|c [[0 0.5 100] [0.5 0 20] [100 20 0]]", ""},
		{"3\na 100\nb 99.5 100\nc 0 80 100\n", hundred, "matrix a|b|c [[0 0.5 100] [0.5 0 20] [100 20 0]]", ""},
		{npyFile("<f4", true, "2, 2", []float32{1, -1, 0.5, 1}), one, "matrix [[0 0.5] [2 0]]", ""},
		{npyFile("<f4", false, "3,", []float32{0.5, -0.25, 0.25}), one, "matrix " + want, ""},
		{",a,b,c\na,1,0,0.5\nb,0,1,0\nc,0.5,0,1\n", Spec{}, "matrix a|b|c [[1 0 0.5] [0 1 0] [0.5 0 1]]", "say --similarity 1"},
	})
	checkRefusals(t, []refusal{
		{"100,90\n90,100\n", one, `line 1, column 1: found "100", expected a similarity of at most 1`},
		{"1,2\n", Spec{Similarity: new(1.0), Metric: Cosine}, "needs a matrix or pairs"},
	})
}

func TestDroppedRowsKeepTheirPlaces(t *testing.T) {
	const table = "name,x,y,w\na,NA,1,\nb,1,2,5\n,,,\nd,3,4,6\ne,5,,7\n"
	drop := Spec{Missing: "drop", Weights: "w"}
	checkReadings(t, []reading{
		{table, drop, "points b|d [[1 2] [3 4]] weights [5 6]", "dropped 3 rows"},
		{table, Spec{Missing: "drop", Columns: columns("x,y"), Weights: writeFile(t, "w", "1\n2\n3\n4\n5\n")}, "points b|d [[1 2] [3 4]] weights [2 4]", ""},
		{"x,pet\n1,cat\n2,\n3,dog\n4,cat\n", Spec{Missing: "drop", Metric: Gower}, "points [[1 0] [3 1] [4 0]]", "dropped 1 row"},
		{"1,2,3\n4,,6\n7,8\n", Spec{Missing: "drop", Metric: DTW}, "points [[1 2 3] [7 8 NaN]]", "dropped 1 row"},
		{npyFile("<f2", false, "2, 1", []uint16{0x7e00, 0x3c00}), Spec{Missing: "drop"}, "points [[1]]", "dropped 1 row"},
	})
	checkRefusals(t, []refusal{
		{table + "f,1O,2,3\n", drop, `line 7, column 2: found "1O"`},
		{table + "f,1,2,-3\n", drop, "line 7, column 4"},
		{"x,y\n1,\n,2\n", Spec{Missing: "drop"}, "in every row"},
		{"0,1\n1,0\n", Spec{Missing: "drop", Input: "matrix"}, "--missing does not apply"},
		{table, Spec{Missing: "drop", Columns: columns("x,y"), Weights: writeFile(t, "w", "1\n2\n")}, "dropped ones included"},
	})
	dropped := must(readText(table, drop)).Dropped
	if places := dropped.Places([]int{0, 1}); !slices.Equal(places, []int{1, 3}) {
		t.Errorf("the kept rows stand at %v", places)
	}
	if names := dropped.AllNames([]string{"b", "d"}); !slices.Equal(names, []string{"a", "b", "", "d", "e"}) {
		t.Errorf("the names are %q", names)
	}
}
