package input

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
)

func readText(text string, spec Spec) (*Dataset, error) {
	return Read("-", strings.NewReader(text), spec)
}

func writeFile(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// contents spells out what was read: the names, the points or else the distances, and the weights.
func contents(d *Dataset) string {
	rows := d.Clients.Rows()
	clients, candidates := d.Problem.Dims()
	for j := 0; j < clients && d.Clients == nil; j++ {
		rows = append(rows, make([]float64, candidates))
		for i := range candidates {
			rows[j][i] = d.Problem.Distance(j, i)
		}
	}
	text := d.Spec.Input
	if d.ClientNames != nil {
		text += " " + strings.Join(d.ClientNames, "|")
	}
	if d.CandidateNames != nil && strings.Join(d.CandidateNames, "|") != strings.Join(d.ClientNames, "|") {
		text += " to " + strings.Join(d.CandidateNames, "|")
	}
	text += fmt.Sprint(" ", rows)
	if d.Options.Weights != nil {
		text += fmt.Sprint(" weights ", d.Options.Weights)
	}
	return text
}

// A reading is a file, its contents, and words that its description must have.
type reading struct {
	text       string
	spec       Spec
	want, says string
}

// checkReadings also reads each file again as verify would: from a file, with the saved Spec.
func checkReadings(t *testing.T, readings []reading) {
	t.Helper()
	for _, c := range readings {
		d, err := readText(c.text, c.spec)
		if err != nil {
			t.Errorf("%.200q: %v", c.text, err)
			continue
		}
		if got := contents(d); got != c.want || !strings.Contains(d.Description, c.says) {
			t.Errorf("%.200q:\n got %.300s (%s)\nwant %.300s (%s)", c.text, got, d.Description, c.want, c.says)
			continue
		}
		again, err := Read(writeFile(t, "again", c.text), nil, d.Spec)
		if err != nil || contents(again) != c.want {
			t.Errorf("%.200q is read otherwise with its saved Spec: %v", c.text, err)
		} else if err := again.Close(); err != nil {
			t.Error(err)
		}
	}
}

// A refusal is a file, and words that its fault must have.
type refusal struct {
	text string
	spec Spec
	says string
}

func checkRefusals(t *testing.T, refusals []refusal) {
	t.Helper()
	for _, c := range refusals {
		d, err := readText(c.text, c.spec)
		if err == nil {
			t.Errorf("%.200q: got %.300s (%s), want %q", c.text, contents(d), d.Description, c.says)
		} else if !errors.Is(err, dualfit.ErrInput) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%.200q: got %v, want %q", c.text, err, c.says)
		}
	}
}

func columns(list string) []string { return strings.Split(list, ",") }

func TestFlagsThatDoNotApplyAreRefused(t *testing.T) {
	const matrix, phylip = "0,1\n1,0\n", "2\na 0 1\nb 1 0\n"
	checkRefusals(t, []refusal{
		{matrix, Spec{Input: "matrix", Metric: Cosine}, "--metric does not apply"},
		{matrix, Spec{Input: "matrix", Standardize: true}, "--standardize does not apply"},
		{matrix, Spec{Input: "matrix", Candidates: "x"}, "--candidates does not apply"},
		{matrix, Spec{Input: "points", Symmetric: true}, "--symmetric does not apply"},
		{phylip, Spec{ID: "2"}, "--id does not apply"},
		{"a\nb\n", Spec{Metric: Edit, Columns: columns("1")}, "--columns does not apply"},
		{matrix, Spec{Input: "points", Metric: Edit}, "edit measures strings"},
		{matrix, Spec{Input: "strings", Metric: Cosine}, "expected edit or hamming"},
		{matrix, Spec{Metric: Haversine, Standardize: true}, "as they are"},
		{matrix, Spec{Input: "pictures"}, "--input"},
		{matrix, Spec{Form: Form{Encoding: "runes"}}, "--encoding"},
		{matrix, Spec{Form: Form{Skip: -1}}, "--skip"},
		{matrix, Spec{Weights: "absent"}, "neither a column nor a file"},
	})
}

func TestStrings(t *testing.T) {
	checkReadings(t, []reading{
		{">a\nAC\n", Spec{Metric: Edit, Form: Form{Header: "no"}}, "strings >a|AC [[0 2] [2 0]]", "without --header no"},
		{"a,1\nb,1\n", Spec{Metric: Edit}, "strings a,1|b,1 [[0 1] [1 0]]", "each whole line is one string"},
		{"kitten\r\n\r\n sitting \r\n# 1,2\n", Spec{Metric: Edit}, "strings kitten|sitting|# 1,2 [[0 3 6] [3 0 7] [6 7 0]]", "3 strings, edit distance; skipped 1 empty line"},
		{"word\ncafe\u0301\ncafé", Spec{Input: "strings", Form: Form{Header: "yes"}}, "strings café|café [[0 0] [0 0]]", "header"},
		{"ACGT\nCGTA\n", Spec{Input: "strings", Metric: Hamming}, "strings ACGT|CGTA [[0 4] [4 0]]", "hamming"},
		{"ab\nabc\n", Spec{Metric: Edit, Candidates: writeFile(t, "sites", "b\n")}, "strings ab|abc to b [[1] [2]]", "1 string"},
	})
	checkRefusals(t, []refusal{
		{"ACGT\nCGT\n", Spec{Input: "strings", Metric: Hamming}, "line 2: found 3 characters, expected 4"},
		{"\n", Spec{Metric: Edit}, "found nothing"},
		{"which\nthere\ntheir\n", Spec{}, "--metric edit"},
	})
}

func TestCandidatesFollowTheClientsColumns(t *testing.T) {
	for _, c := range []struct {
		clients, sites string
		spec           Spec
	}{
		{"x,w,y\n0,2,0\n3,5,0\n", "name,Y,x\ns,4,3\n", Spec{Input: "points", Weights: "w"}},
		{"7,0,0,2\n8,3,0,5\n", "s,3,4\n", Spec{ID: "1", Columns: columns("2,3"), Weights: "4"}},
		{"9,a,0,0\n9,b,3,0\n", "1,s,3,4\n", Spec{ID: "2", Columns: columns("3,4")}},
		{"9,a,0,0\n9,b,3,0\n", "s,3,4\n", Spec{ID: "2", Columns: columns("3,4")}},
		{"0,0,2\n3,0,5\n", "s,3,4\n", Spec{Columns: columns("1,2"), Weights: "3"}},
		{"n,x,y\n7,0,0\n8,3,0\n", "kind,n,east,north\nshop,s,3,4\n", Spec{ID: "n"}},
		{"x,y\n0,0\n3,0\n", "s 3 4\n", Spec{}},
	} {
		c.spec.Candidates = writeFile(t, "sites", c.sites)
		d, err := readText(c.clients, c.spec)
		if strings.Contains(c.sites, "east") || c.clients == "0,0,2\n3,0,5\n" {
			if err == nil || !strings.Contains(err.Error(), "sites") {
				t.Errorf("%q and %q: got %v, want a fault in the candidates' file", c.clients, c.sites, err)
			}
		} else if err != nil || d.Problem.Distance(1, 0) != 4 || d.Problem.Distance(0, 0) != 5 || d.CandidateNames[0] != "s" {
			t.Errorf("%q and %q: %+v, %v", c.clients, c.sites, d, err)
		}
	}
}

func TestWeightsFromAFile(t *testing.T) {
	const points, want = "name,x\n7,0\n8,1\n9,5\n", "points 7|8|9 [[0] [1] [5]] weights [2 0.5 3]"
	from := func(text string) Spec { return Spec{Weights: writeFile(t, "weights", text)} }
	checkReadings(t, []reading{
		{points, from("2\n0.5\n3"), want, "weights from "},
		{points, from("2,0.5,3\n"), want, ""},
		{points, from("\"\";\"x\"\n\"1\";2\n\"2\";0,5\n\"3\";3\n"), want, "decimal commas"},
		{points, from("id,demand\n9,3\n7,2\n6,1\n8,0.5\n"), want, "matched by name"},
		{points, from("9,3\n7,2\n8,0.5\n"), want, "matched by name"},
		{points, from("a,2\nb,0.5\nc,3\n"), want, "in the order of its rows"},
		{points, from(npyFile("<f8", false, "3,", []float64{2, 0.5, 3})), want, ""},
	})
	checkRefusals(t, []refusal{
		{points, from("2\n3\n"), "found 2 weights, expected one for each of 3 clients"},
		{points, from("2\n-1\n3\n"), `line 2, column 1: found "-1"`},
		{points, from("id,w\n7,1\n8,1\n6,1\n"), `exactly one row named "9"`},
		{points, from("1.5,2\n1.5,3\n1.5,4\n"), "found 2 columns of numbers"},
	})
}

func TestStandardize(t *testing.T) {
	d, err := readText("a,b,c\n1,1e200,7\n3,3e200,7\n", Spec{Standardize: true, Metric: Metric(dualfit.Manhattan)})
	if err != nil || d.Problem.Distance(0, 1) != 4 || !d.Scale.Equal(&Scale{Mean: []float64{2, 2e200, 7}, Deviation: []float64{1, 1e200, 1}}) || d.Clients.At(1)[0] != 3 {
		t.Fatalf("%+v, %v", d, err)
	}
	rows, err := readText("c,b,a\n7,3e200,13\n", d.Spec.ForNewRows(d.ColumnNames, d.Scale))
	if err == nil {
		err = rows.SetCandidates(d.Clients, nil)
	}
	if err != nil || rows.Problem.Distance(0, 1) != 10 {
		t.Fatalf("new rows: %+v, %v", rows, err)
	}
}

func TestDigestIsOfTheUnpackedBytes(t *testing.T) {
	digest := func(text string, spec Spec) Digest {
		spec.TakeDigest = true
		d, err := Read(writeFile(t, "file", text), nil, spec)
		if err != nil {
			t.Fatal(err)
		}
		defer d.Close()
		return d.Digest
	}
	array := npyFile("<f4", false, "2, 2", []float32{0, 1, 1, 0})
	if got := digest(gzipped("1\n"), Spec{}); got != (Digest{SHA256: "4355a46b19d348dc2f57c046f8ef63d4538ebb936000f3c9ee954a27460dd865"}) {
		t.Errorf("text: %+v", got)
	}
	mapped := digest(array, Spec{})
	if len(mapped.XXH3) != 32 || mapped != digest(gzipped(array), Spec{}) || mapped == digest(array[:len(array)-1]+"\x01", Spec{}) {
		t.Errorf("array: %+v", mapped)
	}
	if got := digest(array, Spec{OnlySHA256: true}); got.XXH3 != "" || len(got.SHA256) != 64 {
		t.Errorf("array by SHA-256: %+v", got)
	}
}
