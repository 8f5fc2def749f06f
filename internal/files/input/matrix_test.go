package input

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dualfit/dualfit/internal/testing/sample"
)

const (
	fourCells  = " [[0 1 2 3] [1 0 4 5] [2 4 0 6.5] [3 5 6.5 0]]"
	bareFour   = "matrix" + fourCells
	namedFour  = "matrix a|b|c|d" + fourCells
	numberFour = "matrix 1|2|3|4" + fourCells
)

var asMatrix = Spec{Input: "matrix"}

func TestSquareAndRectangularMatrices(t *testing.T) {
	checkReadings(t, []reading{
		{"0 1 2 3\n1 0 4 5\n2 4 0 6.5\n3 5 6.5 0\n", Spec{}, bareFour, "say --input points"},
		{"4\n0 1 2 3\n1 0 4 5\n2 4 0 6.5\n3 5 6.5 0\n", Spec{}, bareFour, "line 1 gives the size"},
		{"a b c d\na 0 1 2 3\nb 1 0 4 5\nc 2 4 0 6.5\nd 3 5 6.5 0\n", Spec{}, namedFour, ""},
		{",a,b,c,d\na,NA,1,2,3\nb,1,,4,5\nc,2,4,-,6.5\nd,3,5,6.5,NaN\n", Spec{}, namedFour, "the empty diagonal counts as 0"},
		{",1,2,3,4\n1,0,1,2,3\n2,1,0,4,5\n3,2,4,0,6.5\n4,3,5,6.5,0\n", Spec{}, numberFour, ""},
		{"km,1,2,3,4\n1,0,1,2,3\n2,1,0,4,5\n3,2,4,0,6.5\n4,3,5,6.5,0\n", Spec{}, numberFour, ""},
		{"1 2 3 4\n1 0 1 2 3\n2 1 0 4 5\n3 2 4 0 6.5\n4 3 5 6.5 0\n", Spec{}, numberFour, ""},
		{"1,0,1,2,3\n2,1,0,4,5\n3,2,4,0,6.5\n4,3,5,6.5,0\n", Spec{}, numberFour, "names from column 1"},
		{"0,1,2,3\n0,1,2,3\n1,0,4,5\n2,4,0,6.5\n3,5,6.5,0\n", Spec{}, "matrix to 0|1|2|3" + fourCells, "line 1 read as the header"},
		{",0,1,2,3\n0,0,1,2,3\n1,1,0,4,5\n2,2,4,0,6.5\n3,3,5,6.5,0\n", Spec{}, "matrix 0|1|2|3" + fourCells, ""},
		{"V1,V2,V3\n0,1,2\n1,0,3\n2,3,0\n", Spec{}, "matrix to V1|V2|V3 [[0 1 2] [1 0 3] [2 3 0]]", ""},
		{",id,class\nid,0,1\nclass,1,0\n", Spec{}, "matrix id|class [[0 1] [1 0]]", ""},
		{",a,b\na,4,1\nb,inf,3\nc,2,2\n", Spec{}, "matrix a|b|c to a|b [[4 1] [+Inf 3] [2 2]]", ""},
		{"tract,w,A,B\n06.1,5,1,2\n07.10,6,3,4\n", Spec{Input: "matrix", Weights: "w"}, "matrix 06.1|07.10 to A|B [[1 2] [3 4]] weights [5 6]", ""},
		{"id,id_1,id_2\n7,1,2\n8,3,4\n", asMatrix, "matrix 7|8 to id_1|id_2 [[1 2] [3 4]]", ""},
		{"n,A,B\n1,1,2\n2,3,4\n3,5,6\n4,7,8\n", asMatrix, "matrix 1|2|3|4 to A|B [[1 2] [3 4] [5 6] [7 8]]", "names from column n"},
		{"n,A\n11,1\n25,3\n31,5\n", asMatrix, "matrix to n|A [[11 1] [25 3] [31 5]]", "if column n names the rows, say --id 1"},
		{",a,b,Total\na,0,1,1\nb,2,0,2\nTotal,2,1,3\n", Spec{}, "matrix a|b [[0 1] [2 0]]", "ignored: Total; skipped line 4"},
		{"1,2\n4\n", asMatrix, "matrix [[0 1 2] [1 0 4] [2 4 0]]", "upper triangle"},
		{",1,2\n1,,3\n2,3,\n", Spec{}, "matrix [[0 1 2] [1 0 3] [2 3 0]]", "empty diagonal"},
		{",X1,X2,X3\n1,0,1,2\n2,1,0,3\n3,2,3,0\n", Spec{}, "matrix 1|2|3 to X1|X2|X3 [[0 1 2] [1 0 3] [2 3 0]]", ""},
		{",101,205\n17,5,1\n11,1,7\n13,2,3\n", asMatrix, "matrix 17|11|13 to 101|205 [[5 1] [1 7] [2 3]]", ""},
		{"km,101,205\n17,5,1\n11,1,7\n13,2,3\n", asMatrix, "matrix 17|11|13 to 101|205 [[5 1] [1 7] [2 3]]", ""},
		{"origin,101,205\na,5,1\nb,1,7\nc,2,3\n", asMatrix, "matrix a|b|c to 101|205 [[5 1] [1 7] [2 3]]", ""},
		{"km,11,25,30\na,5,1,2\n", asMatrix, "matrix km|a [[11 25 30] [5 1 2]]", "if line 1 is a header, say --header yes"},
		{"4 1\n1 3\n", asMatrix, "matrix [[4 1] [1 3]]", ""},
		{"0,1,2,3\n0,0,4,5\n0,0,0,6.5\n0,0,0,0\n", Spec{Symmetric: true}, bareFour, "zeros filled"},
		{"0,1,2\n0,0,4\n0,0,0\n", Spec{}, "matrix [[0 1 2] [0 0 4] [0 0 0]]", "--symmetric"},
		{",a,b,c\na,1,0,0.5\nb,0,1,0\nc,0.5,0,1\n", Spec{}, "matrix a|b|c [[1 0 0.5] [0 1 0] [0.5 0 1]]", "similarities"},
		{"1\n2\n3\n4\n5\n6.5\n", asMatrix, bareFour, "condensed"},
		{"1,2,3,4,5,6.5\n", asMatrix, bareFour, "condensed"},
		{`"","x"` + "\n1,1\n2,2\n3,3\n4,4\n5,5\n6,6.5\n", asMatrix, bareFour, "condensed"},
		{"1\n2\n3\n", Spec{}, "points [[1] [2] [3]]", "say --input matrix"},
		{"n,p,q\np,1,-2\nq,3,4\nr,5,6\n", Spec{}, "points p|q|r [[1 -2] [3 4] [5 6]]", ""},
		{"1,2\n-3,4\n", Spec{}, "points [[1 2] [-3 4]]", ""},
	})
	lastNaN := strings.Repeat(strings.Repeat("0,", 16)+"0\n", 16) + strings.Repeat("0,", 16) + "NaN\n"
	checkRefusals(t, []refusal{
		{"1,2\n3,4\n", Spec{}, "--input points or --input matrix"},
		{"0,-1\n1,0\n", Spec{}, `line 1, column 2: found "-1", expected a distance`},
		{lastNaN, Spec{}, `line 17, column 17: found "NaN"`},
		{",a,b,c\na,NA,1,2\nb,NA,NA,3\nc,2,3,NA\n", Spec{}, `line 3, column 2: found "NA"`},
		{",a,b\na,0,1\nb,1,0\nc,2,2\n", Spec{Symmetric: true}, "needs a square matrix"},
	})
}

func TestRectangleOfDistancesIsNotTakenForPoints(t *testing.T) {
	distances, features := "town,A,B,C,D\n", "town,A,B,C,D\n"
	for j := range 30 {
		distances += fmt.Sprint("t", j)
		features += fmt.Sprint("t", j)
		for i := range 4 {
			distances += fmt.Sprintf(",%.2f", math.Hypot(float64(j%6-i*i/2), float64(j/6-i)))
			features += fmt.Sprintf(",%d", (j*(7+6*i)+i*i)%31)
		}
		distances += "\n"
		features += "\n"
	}
	checkRefusals(t, []refusal{{distances, Spec{}, "--input points or --input matrix"}})
	if d, err := readText(features, Spec{}); err != nil || d.Clients == nil || !strings.Contains(d.Description, "--input matrix") {
		t.Errorf("%+v, %v", d, err)
	}
}

// Small whole numbers make the coincidences that a rule for headers, ids or sizes could fall for.
func TestPlainNumbersAreTakenWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range sample.Size(300, 300, 1500) {
		rows := make([][]float64, 2+random.IntN(8))
		delimiter := []string{",", " ", "\t", ";"}[random.IntN(4)]
		most := 2 + random.IntN(8)
		text, width := "", 2+random.IntN(4)
		for j := range rows {
			for range width {
				rows[j] = append(rows[j], float64(random.IntN(most)))
			}
			text += strings.ReplaceAll(strings.Trim(fmt.Sprint(rows[j]), "[]"), " ", delimiter) + "\n"
		}
		for _, kind := range []string{"points", "matrix", "auto"} {
			d, err := readText(text, Spec{Input: kind})
			if kind == "auto" && (err != nil && strings.Contains(err.Error(), "--input points") || err == nil && d.Clients == nil) {
				continue
			}
			if err != nil || contents(d) != fmt.Sprint(d.Spec.Input, " ", rows) {
				t.Fatalf("%q as %s: %+v, %v", text, kind, d, err)
			}
		}
	}
}

func TestTriangles(t *testing.T) {
	checkReadings(t, []reading{
		{"\n1,\n2,4,\n3,5,6.5,\n", Spec{}, bareFour, "a lower triangle of the distances among 4 items"},
		{"0\n1 0\n2 4 0\n3 5 6.5 0\n", Spec{}, bareFour, "with its diagonal"},
		{"4\n0\n1 0\n2 4 0\n3 5 6.5 0\n", Spec{}, bareFour, "with its diagonal"},
		{"4\n1\n2 4\n3 5 6.5\n", Spec{}, bareFour, ""},
		{"1 2 3\n4 5\n6.5\n", Spec{}, bareFour, "an upper triangle"},
		{"0;1;2;3\n;0;4;5\n;;0;6,5\n;;;0\n", Spec{}, bareFour, "decimal commas"},
		{",1,2,3\n,,4,5\n,,,6.5\n,,,\n", Spec{}, bareFour, ""},
		{"a\nb,1\nc,2,4\nd,3,5,6.5\n", Spec{}, namedFour, ""},
		{"Distances\na,0\nb,1,0\nc,2,4,0\nd,3,5,6.5,0\n", Spec{}, namedFour, "skipped 1 line above"},
		{",a,b,c,d\na,NA,NA,NA,NA\nb,1,NA,NA,NA\nc,2,4,NA,NA\nd,3,5,6.5,NA\n", Spec{}, namedFour, ""},
		{",a,b,c,d\na,0,1,2,3\nb,,0,4,5\nc,,,0,6.5\nd,,,,0\n", Spec{}, namedFour, ""},
		{",b,c,d\na,1,2,3\nb,,4,5\nc,,,6.5\n", Spec{}, namedFour, ""},
		{"  a b c\nb 1\nc 2 4\nd 3 5 6.5\n", Spec{}, namedFour, ""},
		{",1,2,3,4\n1,0\n2,1,0\n3,2,4,0\n4,3,5,6.5,0\n", Spec{}, numberFour, ""},
		{"a,b,c,d\n0\n1,0\n2,4,0\n3,5,6.5,0\n", Spec{}, namedFour, ""},
		{"1\n2,4\n", asMatrix, "matrix [[0 1 2] [1 0 4] [2 4 0]]", ""},
	})
	checkRefusals(t, []refusal{
		{"1\n2,4\n3,5,6\n1,1,1,1\n1,1,1,1\n", Spec{}, "line 5: found 4 distances, expected 5"},
		{"1\n2,4\n3,5,6\n1,x,1,1\n", Spec{}, `line 4, column 2: found "x"`},
		{"1\n2,4\n3,-5,6\n", Spec{}, `line 3, column 2: found "-5"`},
		{"1,1,1,1\n2,2,2\n3,3\n", Spec{}, "expected more rows"},
		{",a,b,c,d,e\na,0\nb,1,0\nc,2,4,0\n", Spec{}, "found 5 names, expected 3"},
		{"9\n1\n2 4\n3 5 6.5\n", Spec{}, "expected its size"},
		{"b,1\nc,2,4\nd,3,5,6\n", Spec{}, "diagonal is not 0"},
	})
}

func TestPHYLIP(t *testing.T) {
	checkReadings(t, []reading{
		{"  4\na 0 1 2 3\nb 1 0 4 5\n\nc 2 4 0 6.5\nd\t3\t5\t6.5\t0", Spec{}, namedFour, "PHYLIP, a matrix"},
		{"4\na 0 1\n 2 3\nb\n1 0 4\n5\nc 2 4 0 6.5\nd 3 5 6.5\n 0\n", Spec{}, namedFour, ""},
		{"4\na\nb 1\nc 2 4\nd 3 5\n  6.5\n", Spec{}, namedFour, "lower triangle"},
		{"4\na 0\nb 1 0\nc 2 4 0\nd 3 5 6.5 0\n", Spec{}, namedFour, "with its diagonal"},
		{"4\na 1 2 3\nb 4 5\nc 6.5\nd\n", Spec{}, namedFour, "upper triangle"},
		{"4\na 0 1 2 3\nb 0 4 5\nc 0 6.5\nd 0\n", Spec{}, namedFour, "upper triangle, with its diagonal"},
		{"4\n1\n2 1\n3 2 4\n4 3 5 6.5\n", Spec{}, numberFour, "PHYLIP"},
		{"4\n1 0 1 2 3\n2 1 0 4 5\n3 2 4 0 6.5\n4 3 5 6.5 0\n", Spec{}, numberFour, "PHYLIP"},
		{"4\nHomo sap  0 1 2 3\nSample 12 1 0 4 5\nabcdefghi12 4 0 6.5\nA long name, here 3 5 6.5 0\n", Spec{}, "matrix Homo sap|Sample 12|abcdefghi1|A long name, here" + fourCells, ""},
		{"4\nSample 1\nSample 2  1\nSample 3  2 4\nSample 4  3 5\n  6.5\n", Spec{}, "matrix Sample 1|Sample 2|Sample 3|Sample 4" + fourCells, ""},
		{"2\nMüller  ab0.0 1.5\nlong name 22\t1.5 0\n", Spec{}, "matrix Müller  ab|long name 22 [[0 1.5] [1.5 0]]", ""},
		{"1\na 0\n", Spec{}, "matrix a [[0]]", ""},
	})
	checkRefusals(t, []refusal{
		{"3\na 0 1 2\nb 1 0 3\n", Spec{}, "found the end of the file, expected 3 rows"},
		{"3\na 0 1 2\nb 1 0\nc 2 3 0\n", Spec{}, "line 3"},
		{"3\na 0.0 1.0 2.0\nb 1.0 0.0 3.0\nc 2.0 3.0 0.0 7.0\n", Spec{}, `line 4: found 4 distances after the name "c", expected 3`},
		{"3\na 0 1 2\nb 1 0 -1.0\nc 2 3 0\n", Spec{}, `line 3, column 4: found "-1.0"`},
		{"3\na 0 1 2\nb nan 0 3\nc 2 3 0\n", Spec{}, `line 3, column 2: found "nan"`},
		{"2\na 0 1\nb 1 0\n2\na 0 2\nb 2 0\n", Spec{}, "one matrix"},
		{"2000000000\na 0 1\nb 1 0\n", Spec{}, "line"},
	})
}

func TestPairs(t *testing.T) {
	const want = "pairs a|b|c to X|Y [[1 2] [3 +Inf] [5 6.5]]"
	asPairs := Spec{Input: "pairs"}
	grid := ""
	for at := range 16 {
		grid += fmt.Sprintln(at/4, at%4, 1.5+float64(at))
	}
	checkReadings(t, []reading{
		{"a X 1\na Y 2\nb X 3\nc X 5\nc Y 6.5\n", Spec{}, want, "1 of 6 pairs absent"},
		{"town,shop,km\na,X,1\na,Y,2\nb,X,3\nb,Y,\nc,X,5\nc,Y,6.5\n", Spec{}, want, "3 clients (column town) and 2 candidates (column shop)"},
		{",from,to,v\n0,a,X,1\n1,a,Y,2\n2,b,X,3\n3,b,Y,NA\n4,c,X,5\n5,c,Y,6.5\n6,a,X,1\n", Spec{}, want, "ignored: column 1"},
		{"minutes,to,from\n1,X,a\n2,Y,a\n3,X,b\n5,X,c\n6.5,Y,c\n", Spec{}, want, ""},
		{"1,X,a,7\n2,Y,a,7\n3,X,b,0\n5,X,c,2\n6.5,Y,c,2\n", Spec{Columns: columns("3,2,1"), Weights: "4"}, want + " weights [7 0 2]", ""},
		{"1 2 5\n01 2 6\n1 1.0 7\n", Spec{Input: "pairs", Columns: columns("1,2,3")}, "pairs 1|01 to 2|1.0 [[5 7] [6 +Inf]]", ""},
		{"from,to,km\n1,2,5\n1.0,2,6\n", Spec{}, "pairs 1|1.0 to 2 [[5] [6]]", ""},
		{"a,b,1\nb,a,2\n", asPairs, "pairs a|b [[+Inf 1] [2 +Inf]]", "--symmetric"},
		{"a,b,1\na,c,2\nb,c,3\n", Spec{Symmetric: true}, "pairs a|b|c [[0 1 2] [1 0 3] [2 3 0]]", ""},
		{"0 0 0\n0 1 4\n0 2 5\n1 0 4\n1 1 0\n1 2 6\n2 0 5\n2 1 6\n2 2 0\n", Spec{}, "pairs 0|1|2 [[0 4 5] [4 0 6] [5 6 0]]", ""},
		{"a,North,1\nb,NORTH,2\n", asPairs, "pairs a|b to North|NORTH [[1 +Inf] [+Inf 2]]", "count as different names"},
		{"u,X,\nu,Y,2\nv,X,3\nv,Y,1\n", asPairs, "pairs u|v to X|Y [[+Inf 2] [3 1]]", "4 pairs"},
		{"NA,X,1\nb,X,2\n", asPairs, "pairs NA|b to X [[1] [2]]", ""},
		{"x,y,time\n0,0,1\n0,1,2\n1,0,3\n1,1,4\n", Spec{}, "points [[0 0 1] [0 1 2] [1 0 3] [1 1 4]]", ""},
		{"1 2 0.5\n1 3 0.25\n4 5 7\n2 9 1\n", Spec{}, "points [[1 2 0.5] [1 3 0.25] [4 5 7] [2 9 1]]", "--input pairs"},
	})
	checkRefusals(t, []refusal{
		{grid, Spec{}, "--input points, or --input pairs"},
		{"km,shop,town,people\n1,X,a,7\n2,Y,a,7\n3,X,b,1\n4,Y,b,1\n5,X,c,2\n", Spec{}, "--columns town,shop,km"},
		{"1.5,X,a\n2,Y,a\n", asPairs, "--columns CLIENT,CANDIDATE,DISTANCE"},
		{"a,X,1\na,X,2\n", asPairs, `line 2, column 3: found 2 from "a" to "X", expected 1`},
		{"a,X,1\nb,X,-2\n", asPairs, `line 2, column 3: found "-2"`},
		{"a,X,1\nb,X,\nc,X,\nd,X,NaN\n", asPairs, `line 4, column 3: found "NaN"`},
		{"a,X,1\nb,X,2\nc,X,far\n", asPairs, `line 3, column 3: found "far"`},
		{"a,X,1\nb,,2\n", asPairs, "line 2, column 2: found an empty cell"},
		{"a,X,1,5\na,Y,2,6\n", Spec{Input: "pairs", Weights: "4"}, "line 2, column 4: found the weight 6"},
	})
}

func TestFewPairsAmongManyTakeLittleMemory(t *testing.T) {
	const n = 30_000 // all pairs would take 7 GB
	var text strings.Builder
	for j := range n {
		fmt.Fprintf(&text, "c%d,s%[1]d,%[1]d\n", j)
	}
	d, err := readText(text.String(), Spec{Input: "pairs"})
	if err != nil || d.Problem.Distance(n-1, n-1) != n-1 || !math.IsInf(d.Problem.Distance(5, 6), 1) {
		t.Fatal(err)
	}
}
