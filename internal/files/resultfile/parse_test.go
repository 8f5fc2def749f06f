package resultfile

import (
	"bytes"
	"math"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/jsonform"
	"github.com/dualfit/dualfit/internal/question"
)

func written(t testing.TB) (*Result, string) {
	result := &Result{
		Format: Format, Clients: 2, Candidates: 2, Question: question.Question{K: 1, Fixed: []int{}}, Cost: 0.1, Gap: jsonform.Unbounded(math.Inf(1)),
		Centers: []int{1}, CenterNames: []string{"é\u009b\U000e0001"}, Labels: []int{0, 0}, Dual: []float64{5e-324, -1e308},
	}
	var text bytes.Buffer
	if err := WriteJSON(&text, result); err != nil {
		t.Fatal(err)
	}
	result.Input.chooseRules(Format)
	return result, text.String()
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	want, text := written(t)
	for _, line := range []string{`  "gap": null,`, `  "labels": [0,0],`, `  "center_names": ["é\u009b\udb40\udc01"],`} {
		if !strings.Contains(text, "\n"+line+"\n") {
			t.Errorf("no line %s in %s", line, text)
		}
	}
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, saved := range []string{text, "\ufeff" + text, wide, strings.Replace(text, "{", `{"later": [1],`, 1)} {
		if got, err := Parse([]byte(saved)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v; want %+v", got, err, want)
		}
	}
}

func TestEveryCutIsRefusedAsOne(t *testing.T) {
	_, text := written(t)
	for end := 1; end < len(text)-1; end++ {
		if _, err := Parse([]byte(text[:end])); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("%q: got %v", text[:end], err)
		}
	}
}

func TestParseSaysWhatIsWrong(t *testing.T) {
	_, text := written(t)
	for _, test := range []struct{ old, new, want string }{
		{text, " ", "empty"},
		{text, "name,x,y", "not a JSON object"},
		{text, text + text, "follows"},
		{`"format": 1`, `"format": 4`, "format: found 4"},
		{`"cost": 0.1`, `"cost": 9, "COST": 0.1`, "twice"},
		{`"cost": 0.1`, `"cost": "0.1"`, "cost: found a JSON string"},
		{`"cost": 0.1`, `"cost": null`, `"cost" is missing or holds null`},
		{`[0,0]`, `[0,null]`, `"labels" is missing or holds null`},
		{`"dual"`, `"duel"`, `"dual" is missing`},
		{`"means"`, `"mode"`, `objective: found "mode"`},
		{`"centers": [1]`, `"centers": [2]`, "centers: found 2"},
		{`"centers": [1]`, `"centers": [0,1]`, "center_names has 1"},
	} {
		if _, err := Parse([]byte(strings.Replace(text, test.old, test.new, 1))); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", test.new, err, test.want)
		}
	}
}

// writtenNoAnswer is for free centres among three rows, of which the second is dropped.
func writtenNoAnswer(t testing.TB) (*dualfit.Result, string) {
	// In base64, this tree is the word null.
	certificate := &dualfit.Certificate{Kind: "tree", Levels: []float64{1, 2}, Tree: []byte{0x9e, 0xe9, 0x65}}
	claims := &dualfit.Result{Stop: dualfit.StopInfeasible, Certificate: certificate}
	result := New(nil, dualfit.Options{K: 1, FreeCenters: true, Capacities: []float64{1}}, claims)
	result.AddDropped(secondRow, secondRow)
	var text bytes.Buffer
	if err := WriteJSON(&text, result); err != nil {
		t.Fatal(err)
	}
	return claims, text.String()
}

var secondRow = input.Dropped{Rows: []int{1}}

func TestNoAnswerReadsBack(t *testing.T) {
	want, text := writtenNoAnswer(t)
	for _, part := range []string{`"format": 3`, `"stop": "infeasible"`, `"levels":[1,0,2],"tree":"null"`} {
		if !strings.Contains(text, part) {
			t.Errorf("no %s in %s", part, text)
		}
	}
	got, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	if err := got.RemoveDropped(secondRow, secondRow); err != nil || !got.FreeCenters || !reflect.DeepEqual(got.Claims(), want) {
		t.Errorf("got %+v, %v; want free centres and %+v", got, err, want)
	}
}

func TestNoAnswerMustBeWholeAndClaimNothingElse(t *testing.T) {
	_, text := writtenNoAnswer(t)
	for _, test := range []struct{ old, new, want string }{
		{`"certificate"`, `"other"`, `"certificate" is missing`},
		{`"clients"`, `"other"`, `"clients" is missing`},
		{`"k": 1`, `"k": 1, "lower_bound": 5`, `has the key "lower_bound"`},
		{`"k": 1`, `"k": 1, "Centers": [0]`, `has the key "centers"`},
		{`"k": 1`, `"k": 1, "center_names": ["a"]`, "center_names has 1"},
		{`"infeasible"`, `"optimal"`, `"centers" is missing`},
		{`[1,0,2]`, `[1,7,2]`, "row 1 was dropped"},
	} {
		result, err := Parse([]byte(strings.Replace(text, test.old, test.new, 1)))
		if err == nil {
			err = result.RemoveDropped(secondRow, secondRow)
		}
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", test.new, err, test.want)
		}
	}
}

// FuzzParse demands that whatever is accepted is written again in a form that is accepted.
func FuzzParse(f *testing.F) {
	_, text := written(f)
	f.Add([]byte(text))
	_, text = writtenNoAnswer(f)
	f.Add([]byte(text))
	f.Fuzz(func(t *testing.T, text []byte) {
		result, err := Parse(text)
		if err != nil {
			return
		}
		var again bytes.Buffer
		if err := WriteJSON(&again, result); err != nil {
			t.Fatal(err)
		}
		if _, err := Parse(again.Bytes()); err != nil {
			t.Fatalf("%v in %s", err, &again)
		}
	})
}
