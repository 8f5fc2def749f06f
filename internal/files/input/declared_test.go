package input

import "testing"

func TestFASTA(t *testing.T) {
	const two = ";old comment\n>p the first\nGATT\nac \n\n>q\r\nGACTAA\r\n"
	checkReadings(t, []reading{
		{two, Spec{}, "strings p|q [[0 2] [2 0]]", "2 sequences, edit distance; lower case"},
		{">p\nAC-T\n>q\nCAGT\n", Spec{Metric: Hamming}, "strings p|q [[0 3] [3 0]]", "hamming"},
		{two, Spec{Candidates: writeFile(t, "sites", ">s\nGATTA\n")}, "strings p|q to s [[1] [2]]", ""},
		{two, Spec{Candidates: writeFile(t, "sites", "GATTA\n")}, "strings p|q to GATTA [[1] [2]]", ""},
	})
	checkRefusals(t, []refusal{
		{two + ">r\n", Spec{}, "line 8: found a name with no sequence"},
		{">r\n" + two, Spec{}, "line 1: found a name with no sequence"},
		{two + "AC>r\n", Spec{}, `line 8, column 3: found ">"`},
		{two + ">r\nA\n", Spec{Metric: Hamming}, "line 8: found a sequence of 1 character, expected 6"},
		{two, Spec{Metric: Cosine}, "edit or hamming"},
		{two, asMatrix, "found FASTA"},
	})
}

const arffHeader = "% a note\n@RELATION 'a b'\n@attribute grade {1, 2,3}\n@attribute 'top speed' REAL\n" +
	"@Attribute name string\n@attribute pet{'a, \\'b\\'',NA}\n@attribute y integer [0,9]\n@data\n"

func TestARFF(t *testing.T) {
	const rows = arffHeader + "3,1.5,ann,NA,2\n% a note\n1, 4 ,\"bo b\",'a, \\'b\\'',5 % another\n2\t7\tcy\t?\t8\n"
	checkReadings(t, []reading{
		{rows, Spec{}, "points ann|bo b|cy [[1.5 2] [4 5] [7 8]]", "columns top speed and y; names from column name; ignored: grade and pet"},
		{rows, Spec{Columns: columns("grade")}, "points ann|bo b|cy [[3] [1] [2]]", ""},
		{rows, Spec{Metric: Gower}, "points ann|bo b|cy [[0 1.5 0 2] [1 4 1 5] [2 7 NaN 8]]", "categories in grade and pet; 1 cell missing"},
		{rows, Spec{Metric: Gower, Columns: columns("pet,y")}, "points ann|bo b|cy [[0 2] [1 5] [NaN 8]]", "categories in pet"},
		{rows + "1,?,di,NA,1\n", Spec{Missing: "drop"}, "points ann|bo b|cy [[1.5 2] [4 5] [7 8]]", "dropped 1 row"},
	})
	checkRefusals(t, []refusal{
		{rows + "1,?,di,NA,1\n", Spec{}, `line 13, column 2: found "?", expected a finite number; --missing drop leaves out such rows, and --metric gower`},
		{rows + "4,1,di,NA,1\n", Spec{}, `line 13, column 1: found "4", expected one of the categories`},
		{rows + "1,x,di,NA,1\n", Spec{}, "expected a number"},
		{rows + "1,1,di", Spec{}, "found 3 values, expected one for each of 5 attributes"},
		{rows + "1,1,'di", Spec{}, "quote"},
		{rows + "{0 1, 4 2}", Spec{}, "sparse"},
		{rows + "1,1,di,NA,1,{5}", Spec{}, "--weights"},
		{"@relation r\n@attribute x real\n", Spec{}, "expected @data"},
		{"@relation r\n@attribute x float\n@data\n1", Spec{}, "line 2: found the type"},
	})
}

func FuzzFASTA(f *testing.F) {
	fuzzKinds(f, []Spec{{}, {Metric: Hamming}}, ">a b\nAC-t\n;c\n>d\nGG\nTT\n")
}

func FuzzARFF(f *testing.F) {
	fuzzKinds(f, []Spec{{}, {Metric: Gower}, {Metric: Gower, Missing: "drop"}, {Metric: Hamming}}, arffHeader+"3,1.5,ann,NA,2\n1 ? 'b' ? 5\n")
}
