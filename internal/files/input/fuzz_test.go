package input

import (
	"archive/zip"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
)

// judge demands a fault that is the user's, or a dataset that is whole and that its saved Spec reads again.
func judge(t *testing.T, text string, spec Spec) {
	d, err := readText(text, spec)
	if err != nil {
		if !errors.Is(err, dualfit.ErrInput) {
			t.Fatalf("not a fault of the input: %v", err)
		}
		return
	}
	clients, candidates := d.Problem.Dims()
	if d.ClientNames != nil && len(d.ClientNames) != clients || d.CandidateNames != nil && len(d.CandidateNames) != candidates ||
		d.Options.Weights != nil && len(d.Options.Weights) != clients {
		t.Fatalf("%d by %d, with the names %q and %q and the weights %v", clients, candidates, d.ClientNames, d.CandidateNames, d.Options.Weights)
	}
	if clients > 100 || candidates > 100 || d.Clients != nil && d.Clients.Dims > 1e5 {
		return
	}
	if again, err := readText(text, d.Spec); err != nil {
		t.Fatalf("%s, but with its saved Spec: %v", d.Description, err)
	} else if contents(again) != contents(d) {
		t.Fatalf("%s, but with its saved Spec %s", contents(d), contents(again))
	}
}

// fuzzKinds tries the seeds, and what grows from them, under each Spec.
func fuzzKinds(f *testing.F, specs []Spec, seeds ...string) {
	for _, seed := range seeds {
		for at := range specs {
			f.Add(seed, uint8(at))
		}
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) { judge(t, text, specs[int(choice)%len(specs)]) })
}

func FuzzTable(f *testing.F) {
	fuzzKinds(f, []Spec{
		{}, {Input: "points"}, asMatrix, {Input: "pairs"}, {Symmetric: true}, {ID: "1", Weights: "2"}, {Columns: columns("2,1,3")},
		{Metric: Haversine}, {Standardize: true}, {Form: Form{Header: "yes"}}, {Form: Form{Header: "no", Decimal: "comma", Skip: 1}}, {OpeningCost: "y"},
	},
		"Title\n\nname,x,y\n,km,km\na,1,2\n\"b\n\"\"\",3,4.5\n#c,5,6\nTotal,9,12.5\n\nnote", "sep=;\r;a;b\ra;NA;1,5\rb;1.000;NA\r",
		"# x y\n3 2\n1 2\n3 4\n5 6", "from,to,time,w\na,b,1,2\nb,a,,3\na,a,0,2\n", "0 0 0\n0 1 4\n1 0 4\n1 1 0\n", ",0,1\n0,1,2\n1,3,4\n",
		"\xff\xfe1\x00,\x002\x00", "x y\n1 1 2\n2 3 4\n")
}

func FuzzTriangle(f *testing.F) {
	fuzzKinds(f, []Spec{{}, asMatrix, {ID: "1"}}, "1\n2,4\n3,5,6\n", ",a,b,c\na,0,1,2\nb,,0,3\nc,,,0\n", "T\n  a b c\nb 1\nc 2 4\nd 3 5 6\n", "4\n1 2 3\n4 5\n6")
}

func FuzzPHYLIP(f *testing.F) {
	fuzzKinds(f, []Spec{{}, asMatrix}, "3\na 0 1\n 2\nHomo sap  1 0 3\nabcdefghij2 3 0\n", "3\n0\n1 1\n2 2 4\n", "3\na 0 1 2\nb 0 3\nc\t0\n")
}

func FuzzStrings(f *testing.F) {
	fuzzKinds(f, []Spec{{Metric: Edit}, {Input: "strings", Metric: Hamming}}, "abc\r\nd\xe9f\r\r語語語")
}

func FuzzSeriesFile(f *testing.F) {
	fuzzKinds(f, []Spec{{}, {Missing: "drop"}, {Metric: Cosine}, {Metric: DTW, Channels: new(2)}},
		"#c\n@problemName a\n@dimensions 2\n@equalLength true\n@seriesLength 2\n@classLabel true x y\n@data\n1,2:3,4:x\n5,?:6,?:y\n?,1:2,3:x\n",
		"@timeStamps true\n@data\n(0,1),(1,2.5):(2007-01-01 00:00:00,3),(1,NaN)\n", "1,2,,3,4,\n1,2,3,4\n1,2,3,4,5,6,7,8\n")
}

func FuzzArray(f *testing.F) {
	array := npyFile("<f4", false, "2, 2", []float32{0, 1, 1, 0})
	fuzzKinds(f, []Spec{{}, asMatrix, {Input: "points"}}, array, npyFile(">i2", true, "3,", []int16{1, 2, 3}), zipped(zip.Store, "D.npy", array))
}

func FuzzTSPLIB(f *testing.F) {
	fuzzKinds(f, []Spec{{}, {Input: "tsplib"}},
		"NAME: a\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1\nEOF",
		"DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 1.5 3\n", "DIMENSION: 1\nEDGE_WEIGHT_TYPE: MAN_3D\nNODE_COORD_SECTION\n1 0 0 2\n")
}

func FuzzORLibrary(f *testing.F) {
	fuzzKinds(f, []Spec{{}, {Input: "orlib-pmed"}, {Input: "orlib-cap"}}, "3 2 1\n1 2 1\n2 3 4\n", "1 1\n5 2\n1\n3\n")
}

func FuzzParquet(f *testing.F) {
	fuzzKinds(f, []Spec{{}}, sheetOf("name,x\na,1\nb,2\n").parquet())
}

// FuzzQuotedNames writes names as RFC 4180 says, and wants each row back.
func FuzzQuotedNames(f *testing.F) {
	f.Add("a,\"b\"\r\nc", "#1", "")
	f.Fuzz(func(t *testing.T, a, b, c string) {
		text := "x,y,name\r\n"
		for at, name := range []string{a, b, c} {
			text += fmt.Sprintf("%d,-0.5,\"%s\"\r\n", at, strings.ReplaceAll(name, `"`, `""`))
		}
		d, err := readText(text, Spec{Input: "points", ID: "name", Form: Form{Delimiter: "comma"}})
		if err == nil && d.Clients.Len() != 3 {
			t.Fatalf("%q: %s", text, contents(d))
		}
		if err != nil && !strings.Contains(err.Error(), "binary data") {
			t.Fatalf("%q: %v", text, err)
		}
	})
}
