package input

import (
	"strings"
	"testing"
)

const (
	barePoints  = "points [[1 2] [3 4.5] [-5 6]]"
	namedPoints = "points a|b|c [[1 2] [3 4.5] [-5 6]]"
)

func TestHeadersAndIDs(t *testing.T) {
	checkReadings(t, []reading{
		{"1,2\n3,4.5\n-5,6", Spec{}, barePoints, "3 points, 2 columns"},
		{"name,x,y,kind\na,1,2,p\nb,3,4.5,p\nc,-5,6,q\n", Spec{}, namedPoints, "3 points, columns x and y; names from column name; ignored: kind"},
		{"p,a,1,2\np,b,3,4.5\np,c,-5,6\n", Spec{}, namedPoints, "columns 3 and 4; names from column 2; ignored: column 1"},
		{",0,1\n0,1,2\n1,3,4.5\n2,-5,6\n", Spec{}, "points 0|1|2 [[1 2] [3 4.5] [-5 6]]", "line 1 read as the header"},
		{"0,1\n1.0,2.0\n3.0,4.5\n-5.0,6.0\n", Spec{}, barePoints, "line 1 read as the header"},
		{"0,1\n1,2\n3,4\n", Spec{}, "points [[0 1] [1 2] [3 4]]", ""},
		{"Unnamed: 0,x,y\n4,1,2\n9,3,4.5\n2,-5,6\n", Spec{}, "points 4|9|2 [[1 2] [3 4.5] [-5 6]]", ""},
		{`"","x","y","town"` + "\n" + `"1",1,2,"a"` + "\n" + `"2",3,4.5,"b"` + "\n" + `"3",-5,6,"c"`, Spec{}, namedPoints, "ignored: column 1"},
		{`"x" "y"` + "\n" + `"a" 1 2` + "\n" + `"b" 3 4.5` + "\n" + `"c" -5 6`, Spec{}, namedPoints, "columns x and y"},
		{"x\ty\n1\t1\t2\n2\t3\t4.5\n3\t-5\t6\n", Spec{}, "points 1|2|3 [[1 2] [3 4.5] [-5 6]]", "columns x and y"},
		{"x,StoreID,y,class\n1,7,2,0\n3,8,4.5,1\n-5,9,6,1\n", Spec{}, "points 7|8|9 [[1 2] [3 4.5] [-5 6]]", "ignored: class"},
		{"007,1,2\n12,3,4.5\n0607.10,-5,6\n", Spec{}, "points 007|12|0607.10 [[1 2] [3 4.5] [-5 6]]", "names from column 1"},
		{"01,02\n03,04.5\n-05,06\n", Spec{}, barePoints, ""},
		{"n,a,b\n1,5,5\n2,7,1\n3,2,2\n4,0,9\n", Spec{}, "points 1|2|3|4 [[5 5] [7 1] [2 2] [0 9]]", "only counts the rows"},
		{"x,a,b\n1,5,5\n2,7,1\n3,2,2\n4,0,-9\n", Spec{}, "points [[1 5 5] [2 7 1] [3 2 2] [4 0 -9]]", ""},
		{"17,0.5,2.5\n4,1.5,3.5\n", Spec{}, "points [[17 0.5 2.5] [4 1.5 3.5]]", "if column 1 names the rows, say --id 1"},
		{"country,2020,2021\na,1,2\nb,3,4.5\nc,-5,6\n", Spec{}, namedPoints, "columns 2020 and 2021"},
		{"name,x,2021\na,1,2\nb,3,4.5\nc,-5,6\n", Spec{}, namedPoints, "columns x and 2021"},
		{"7,8\n1,2\n3,4.5\n-5,6", Spec{Form: Form{Header: "yes"}}, barePoints, "columns 7 and 8"},
		{"id,1,2\nb,3,4.5\nc,-5,6\n", Spec{Form: Form{Header: "no"}}, "points id|b|c [[1 2] [3 4.5] [-5 6]]", ""},
		{"y,w,n,x\n2,9,1.50,1\n4.5,0,2,3\n", Spec{Columns: columns("X,1"), ID: "3", Weights: "w"}, "points 1.50|2 [[1 2] [3 4.5]] weights [9 0]", "weights from column w"},
		{",0,1\na,1,2\nb,3,4\n", Spec{Columns: columns("name:1")}, "points a|b [[2] [4]]", "ignored: 0"},
		{"x,y\n0,1\n1,0\n", Spec{}, "points [[0 1] [1 0]]", ""},
		{"x,y,empty\n1,2,\n3,4.5,NA\n-5,6,\n", Spec{}, barePoints, "ignored: empty"},
		{"x\n5\n", Spec{}, "points [[5]]", "1 point, column x"},
		{"5", Spec{}, "points [[5]]", ""},
		{"3\n1\n2\n5\n", Spec{}, "points [[3] [1] [2] [5]]", ""},
	})
}

func TestRowsAroundTheTable(t *testing.T) {
	const body = "a,1,2\nb,3,4.5\nc,-5,6\n"
	many := strings.Repeat("1.5 2\n", 12)
	checkReadings(t, []reading{
		{"Survey, March 2024\n\nname,x,y\n" + body, Spec{}, namedPoints, `skipped 1 line above the table ("Survey")`},
		{"Survey,,\nRows,3,\n,,\nname,x,y\n" + body, Spec{}, namedPoints, "skipped 2 lines above"},
		{"My points\n1,2\n3,4.5\n-5,6\n", Spec{}, barePoints, "skipped 1 line above"},
		{",Place,\nname,x,y\n,km,km\n" + body, Spec{}, namedPoints, "line 3, of units"},
		{"name,x,y\n" + body + "Total,-1,12.5\n", Spec{}, namedPoints, "skipped line 5, of totals"},
		{"name,x,y\n" + body + ",-1,12.5\n", Spec{}, namedPoints, "of totals"},
		{"x,y\n1,2\n3,4.5\n-5,6\nSum,12.5\n", Spec{}, barePoints, "of totals"},
		{"name,x,y\na,1,2\nTotal,7,9\n", Spec{}, "points a|Total [[1 2] [7 9]]", `"Total", is kept`},
		{"a,1\nb,3\nMean,2\nSD,1\n", Spec{}, "points a|b|Mean|SD [[1] [3] [2] [1]]", `line 3, "Mean", counts as data`},
		{body + "\nSource: a survey\n", Spec{}, namedPoints, "skipped 1 line below"},
		{"```csv\n1,2\n3,4.5\n-5,6\n```\n", Spec{}, barePoints, "skipped 2 comments"},
		{"# made today\n# x y\n1 2 # first\n#9 9\n3 4.5\n-5 6\n", Spec{}, barePoints, "columns x and y; skipped 2 comments"},
		{"# sample data\n1 2\n3 4.5\n-5 6\n", Spec{}, barePoints, "2 columns; skipped 1 comment"},
		{"#name,x,y\n#1 Mill,1,2\n# b,0,0\nb,3,4.5\n", Spec{}, "points #1 Mill|b [[1 2] [3 4.5]]", "1 row starting with # read as data"},
		{"1,2\n \n3,4.5\n,\n-5,6\n,\n", Spec{}, barePoints, "skipped 2 empty rows"},
		{"3 2\n1 2 \n3 4.5\n-5 6\n", Spec{}, "points [[3 2] [1 2] [3 4.5] [-5 6]]", "say --skip 1"},
		{"12 2\n" + many, Spec{}, "points [" + strings.TrimSpace(strings.Repeat("[1.5 2] ", 12)) + "]", "line 1 gives the size"},
		{"2 3\n1 2 3\n4 5 6.5\n", Spec{}, "points [[1 2 3] [4 5 6.5]]", "line 1 gives the size"},
		{"3\n1,2\n3,4.5\n-5,6\n", Spec{}, barePoints, "line 1 gives the size"},
		{"9,9\n1,2\n3,4.5\n-5,6\n", Spec{Form: Form{Skip: 1}}, barePoints, "skipped 1 line at the top"},
	})
}

func TestDelimitersQuotesAndMarks(t *testing.T) {
	checkReadings(t, []reading{
		{"1 2\n 3 \t4.5\n-5\t6\n", Spec{}, barePoints, ""},
		{"1 2\t3\n4 5\t6.5\n", Spec{}, "points [[1 2 3] [4 5 6.5]]", ""},
		{"1|2\n3|4.5\n−5|6\n\x1a", Spec{}, barePoints, ""},
		{"1,0 2,0\n3,0 4,5\n-5,0 6,0\n", Spec{}, barePoints, "decimal commas"},
		{`"1","2"` + "\n" + `3,"4,5"` + "\n-5,6", Spec{}, barePoints, "decimal commas"},
		{"x\n1,5\n2\n3,25\n", Spec{Form: Form{Decimal: "comma"}}, "points [[1.5] [2] [3.25]]", ""},
		{"x\n1,5\n7,5\n3,25\n", Spec{}, "points [[1 5] [7 5] [3 25]]", "--decimal comma"},
		{"1,234;2\n3;4\n5;6\n", Spec{}, "points [[1.234 2] [3 4] [5 6]]", "decimal commas"},
		{"1.234,5;2\n3 000;4\n5.000;6\n", Spec{}, "points [[1234.5 2] [3000 4] [5000 6]]", "1.000 read as a thousand"},
		{"1.234;2\n3;4\n5;6\n", Spec{}, "points [[1.234 2] [3 4] [5 6]]", "--decimal comma"},
		{"1,234\t2.5\n3\t4\n5\t6\n", Spec{}, "points [[1234 2.5] [3 4] [5 6]]", "1,000 read as a thousand"},
		{"Route 66;x,1,2\nA 1;y,3,4.5\nB 2;z,-5,6\n", Spec{}, "points Route 66;x|A 1;y|B 2;z [[1 2] [3 4.5] [-5 6]]", ""},
		{"Store 12,5\nStore 13,7\n", Spec{}, "points Store 12|Store 13 [[5] [7]]", ""},
		{"\"a, \"\"b\"\"\",1\n \"c\r\n\r\nd\" , 2\n\"e\nf\",3", Spec{}, "points a, \"b\"|c\n\nd|e\nf [[1] [2] [3]]", ""},
		{"1,2,\"x\ny, z, w\",\"p\nq\"\n3,4,b,c\n5,6,d,e\n", Spec{}, "points x\ny, z, w|b|d [[1 2] [3 4] [5 6]]", ""},
		{"\"a\t1\nb\t2\nc\"\t3\n\"d\" e\t4\n5\"\t5\n", Spec{}, "points \"a|b|c\"|\"d\" e|5\" [[1] [2] [3] [4] [5]]", ""},
		{"K\xf6ln,1\nZürich,2\n", Spec{}, "points Köln|Zürich [[1] [2]]", "Windows-1252"},
		{"\xcc\xe8\xf0,1\nb,2\n", Spec{Form: Form{Encoding: "windows-1251"}}, "points Мир|b [[1] [2]]", ""},
		{"0x10,1\n1_0,2\n", Spec{}, "points 0x10|1_0 [[1] [2]]", ""},
	})
}

func TestGlobe(t *testing.T) {
	globe := Spec{Metric: Haversine}
	checkReadings(t, []reading{
		{"long,people,lat\n-120,5,40\n", globe, "points [[40 -120]]", "latitude from column lat and longitude from column long; ignored: people"},
		{"lon,lat\n10,40\n", Spec{Metric: Haversine, Columns: columns("lon,lat")}, "points [[40 10]]", ""},
		{"POINT_X,POINT_Y\n10,40\n", globe, "points [[40 10]]", "latitude from column POINT_Y"},
		{"x,y\n10,40\n", Spec{Metric: Haversine, Columns: columns("x,y")}, "points [[10 40]]", "latitude from column x"},
		{"lat,lon\n10,40\n", Spec{}, "points [[10 40]]", "--metric haversine"},
	})
	checkRefusals(t, []refusal{
		{"1,2\n-120,40\n", globe, `line 2, column 1: found "-120", expected a latitude`},
		{"1,2\n3,181\n", globe, `line 2, column 2: found "181", expected a longitude`},
		{"1,2,3\n", globe, "expected latitude and longitude"},
		{"1,2\n0,0\n", Spec{Metric: Cosine}, "line 2: found only zeros"},
	})
}

func TestFaultsInPointsNameTheirPlace(t *testing.T) {
	late := strings.Repeat("1;2\n", 300)
	checkRefusals(t, []refusal{
		{"", Spec{}, "found nothing"},
		{"x,y\n", Spec{}, "no rows"},
		{",2\n3,4\n5,6\n", Spec{}, "line 1, column 1: found an empty cell"},
		{"1,2\n3\n", Spec{}, "line 2: found 1 cell, expected 2"},
		{"1,2\n3,4\n5,6,7\n", Spec{}, "line 3: found 3 cells, expected 2"},
		{"1,2\n3,4,5\n6,7,8\n9,1,2\n4,4,4\n", Spec{}, "line 1: found 2 numbers, expected 3"},
		{"a,2\nb,4,5\nc,7,8\nd,1,2\n", Spec{}, "line 1: found 2 cells, expected 3"},
		{"1;2\n3,4\n5,6\n7,8\n9,9\n", Spec{}, "line 1: found 1 cell, expected 2"},
		{"New York 1 2\nOslo 3 4\nRome 5 6\n", Spec{}, "line 1: found 4 cells, expected 3"},
		{"1,2\n\n3,NaN\n5,6\n", Spec{}, `line 3, column 2: found "NaN"`},
		{"1,2\n#N/A,3\n5,6\n", Spec{}, `line 2, column 1: found "#N/A"`},
		{"1,2\n3,1e999\n5,6\n", Spec{}, `line 2, column 2: found "1e999"`},
		{"1,oops\n3,4\n5,6\n", Spec{}, `line 1, column 2: found "oops"`},
		{"name,x,y\na,foo,bar\nb,1,2\nc,3,4\nd,5,6\n", Spec{}, `line 2, column 2: found "foo"`},
		{"name,x,y\na,,\nb,1,2\nc,3,4\n", Spec{}, "line 2, column 2: found an empty cell"},
		{"a,NA,NA\nb,1,2\nc,3,4\n", Spec{}, `line 1, column 2: found "NA"`},
		{"name,x,y\na,1,2\nb,3,4\nc\n", Spec{}, "line 4: found 1 cell"},
		{"a,1,2\n\nnote\nb,3,4\nc,5,6\n", Spec{}, `line 3: found "note"`},
		{"x,y\n1,2\nx,y\n3,4\n5,6\n", Spec{}, `line 3, column 1: found "x"`},
		{"x,y,z\n1,2\n3,4\n5,6\n", Spec{}, "line 1: found 3 titles, expected 2"},
		{"1,5;2\n2,5;3\n3.5;4\n", Spec{}, `line 3, column 1: found "3.5", expected a decimal comma`},
		{"1,234\t2\n3\t4\n5\t6\n", Spec{}, "--decimal comma or --decimal point"},
		{late + "1,5;oops\n", Spec{}, `line 301, column 2: found "oops"`},
		{"1,2\n3,\"4\n5,6\n", Spec{}, `line 2, column 2: found "\"4"`},
		{"x,w\n1,2\n3,-1\n", Spec{Weights: "w"}, `line 3, column 2: found "-1", expected a weight`},
		{"x,y\n1,2\n", Spec{Columns: columns("x,z")}, `no column "z" among x and y`},
		{"x,y\n1,2\n", Spec{Columns: columns("x,1")}, "asked for twice"},
		{"1,2\n", Spec{ID: "name"}, "has no header"},
		{"\xd0\xcf\x11\xe0", Spec{}, "Excel"},
		{strings.Repeat("\x01\x02\x00\x7f\x00\x00\x90", 30), Spec{}, "binary data"},
		{gzipped(late)[:30], Spec{}, "cut short"},
	})
}

func TestRowsPastTheSample(t *testing.T) {
	clean := strings.Repeat("1; 2\n", 250)
	want := "points [" + strings.Repeat("[1 2] ", 250)
	checkReadings(t, []reading{
		{clean + "3;4\n\n# note\n\"5\";-6,5\n7,5e1;8 \n", Spec{}, want + "[3 4] [5 -6.5] [75 8]]", "skipped 1 empty row; decimal commas; skipped 1 comment"},
		{clean + "3;4.5\nTotal;504.5\n", Spec{}, want + "[3 4.5]]", "line 252, of totals"},
	})
	checkRefusals(t, []refusal{
		{clean + "3;4;5\n", Spec{}, "line 251: found 3 cells"},
		{clean + "3\n", Spec{}, "line 251: found 1 cell"},
		{clean + "\n3;4\n3;4e\n", Spec{}, `line 253, column 2: found "4e"`},
		{clean + "3;4.5\n3;4,5\n", Spec{}, "expected a decimal point"},
		{clean + "Total;500\n3;4\n", Spec{}, `line 251, column 1: found "Total"`},
	})
}
