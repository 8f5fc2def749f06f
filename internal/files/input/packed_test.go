package input

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestListsAndPointsInACell(t *testing.T) {
	const plain, named = "points [[1 2] [3 -4.5]]", "points a|b [[1 2] [3 -4.5]]"
	const table = "name,at,size\na,POINT (1 2),7\nb,POINT (3 -4.5),80\n"
	sheet := sheetOf("name,at,size\na,POINT (1 2),7\nb,POINT (3 -4.5),80\n")
	checkReadings(t, []reading{
		{table, Spec{}, named, "columns at.x and at.y; names from column name; ignored: size"},
		{table + "Total,Total,87\n", Spec{Weights: "size"}, named + " weights [7 80]", "of totals"},
		{sheet.parquet(), Spec{}, named, ""},
		{sheetOf("name,at\na,POINT (1 2)\nb,POINT (3 -4.5)\n").workbook(0, func(*excelize.File) {}), Spec{}, named, ""},
		{table, Spec{Metric: Haversine}, "points a|b [[2 1] [-4.5 3]]", "latitude from column at.lat"},
		{table, Spec{Columns: columns("2,3")}, "points a|b [[1 2 7] [3 -4.5 80]]", ""},
		{table, Spec{Columns: columns("3")}, "points a|b [[7] [80]]", "ignored: at"},
		{table, Spec{Columns: columns("at.y"), Weights: "3"}, "points a|b [[2] [-4.5]] weights [7 80]", ""},
		{table, Spec{Metric: Gower}, "points a|b [[7 1 2] [80 3 -4.5]]", ""},
		{table, Spec{Candidates: writeFile(t, "sites", "name,y,x\ns,2,1\n")}, "points a|b to s [[1 2] [3 -4.5]]", ""},
		{"POINT (1 2)\n\nSRID=4326;point(3 -45e-1)\n", Spec{}, plain, ""},
		{"WKT\nPOINT Z (1 2 3)\nPOINT Z (4 5 6)\n", Spec{}, "points [[1 2 3] [4 5 6]]", ""},
		{"a,\"[1, 2]\"\nb,\"[3, -4.5]\"\n", Spec{}, named, ""},
		{"name\tv\na\t[1, 2]\nb\t[3, -4.5]\n", Spec{}, named, "v[0] and v[1]"},
		{"name;v;w\na;(1, 2);0,5\nb;(3, -4.5);1,5\n", Spec{Weights: "w"}, named + " weights [0.5 1.5]", ""},
		{"name,v\na,\"[ 1.\n 2. ]\"\nb,[ 3.  -4.5]\n", Spec{}, named, ""},
		{"v\n\"{1,2}\"\n\"{3,-4.5}\"\n", Spec{}, plain, ""},
		{"g,n\n0101000000000000000000F03F0000000000000040,5\n", Spec{}, "points [[1 2]]", ""},
		{"n,g\n1,POINT (1 2)\n2,POINT EMPTY\n3,\n4,POINT (3 -4.5)\n", Spec{Missing: "drop"}, plain, "dropped 2 rows"},
		{"s\n" + strings.Repeat("\"[1,2]\"\n", 200) + "\"[1,2,3]\"\n", Spec{Metric: DTW}, "points [" + strings.Repeat("[1 2 NaN] ", 200) + "[1 2 3]]", ""},
	})
	checkRefusals(t, []refusal{
		{table + "c,POINT (1),9\n", Spec{}, `line 4, column 2: found "POINT (1)", expected a point`},
		{table + "c,,9\n", Spec{}, "line 4, column 2: found an empty cell"},
		{"v\n\"[1,2]\"\n\"[1,2]\"\n\"[1,2,3]\"\n", Spec{}, "line 4, column 1: found 3 numbers, expected 2"},
		{"a,b\nPOINT (1 2),POINT (3 4)\n", Spec{}, "say which with --columns"},
		{"n,g\n1,\"LINESTRING (1 2, 3 4)\"\n2,\"LINESTRING (1 2, 3 4)\"\n", Spec{}, "several numbers each"},
		{"v\n\"[1,2]\"\n", Spec{Candidates: writeFile(t, "sites", "v\n\"[1,2,3]\"\n")}, "lists that go on"},
	})
}

func FuzzPackedCells(f *testing.F) {
	fuzzKinds(f, []Spec{{}, {Metric: Haversine}, {Metric: DTW}, {Metric: Gower}, {Missing: "drop"}, {Columns: columns("2"), ID: "2"}},
		"n,g\na,POINT Z (1 2 3)\nb,POINT EMPTY\n", "1,\"[1, nan]\"\n2,[3 4]\n", "g\n0101000020E6100000000000000000F03F0000000000000040\n")
}
