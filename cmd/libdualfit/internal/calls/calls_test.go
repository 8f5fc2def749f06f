package calls

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/dualfit/dualfit"
)

// The Python package's tests cover the operations. These cover what only a C caller can get wrong.

var line = []float64{0, 1, 2, 10, 11, 12}

func lineArray() Array {
	return Array{Cells: unsafe.Pointer(&line[0]), Type: Float64, Rows: len(line), Columns: 1}
}

func runCall(t *testing.T, operation, request string, arrays Arrays) (ID, reply) {
	t.Helper()
	id := Start(operation, request, arrays)
	t.Cleanup(func() { Free(id) })
	state := Wait(id, -1)
	text, _ := Read(id, "reply")
	var answer reply
	if err := json.Unmarshal(text, &answer); err != nil {
		t.Fatal(err)
	}
	if (state == Failed) != (answer.Error != nil) {
		t.Fatalf("the state is %d, and the reply %s", state, text)
	}
	return id, answer
}

func TestSolveGivesListsAsArrays(t *testing.T) {
	id, answer := runCall(t, "solve", `{"options": {"k": 2}}`, Arrays{"data": lineArray()})
	centers, _ := Read(id, "centers")
	if answer.Result.Cost != 4 || answer.Result.Labels != nil || !slices.Equal(centers, memoryOf([]int64{1, 4})) {
		t.Errorf("found %+v with the centres %v", answer.Result, centers)
	}
	Free(id)
	if _, ok := Read(id, "centers"); ok || Wait(id, 0) != Unknown {
		t.Error("a freed call is still known")
	}
}

func TestNoAnswerComesWithItsProof(t *testing.T) {
	data := Arrays{"data": lineArray()}
	_, answer := runCall(t, "solve", `{"options": {"k": 2, "capacity": [2]}}`, data)
	if answer.Error == nil || answer.Error.Kind != "infeasible" || answer.Result == nil || answer.Input == nil {
		t.Fatalf("found %+v, expected no answer, with its result and input", answer)
	}
	result, err := json.Marshal(answer.Result)
	if err != nil {
		t.Fatal(err)
	}
	for capacity, holds := range map[string]bool{"2": true, "3": false} {
		_, verdict := runCall(t, "verify", `{"options": {"k": 2, "capacity": [`+capacity+`]}, "result": `+string(result)+`}`, data)
		if holds != (verdict.Error == nil) || !holds && verdict.Error.Kind != "claim" {
			t.Errorf("at a capacity of %s, found the error %+v", capacity, verdict.Error)
		}
	}
}

func TestBadCallsFail(t *testing.T) {
	changed := func(change func(*Array)) Arrays {
		array := lineArray()
		change(&array)
		return Arrays{"data": array}
	}
	good := Arrays{"data": lineArray()}
	for _, c := range []struct {
		operation, request string
		arrays             Arrays
		want               string
	}{
		{"guess", "", good, "operation: "},
		{"solve", "{", good, "request: "},
		{"solve", `{"options": {"kay": 2}}`, good, "kay"},
		{"solve", `{"options": {"k": "two"}}`, good, "k: found a string"},
		{"solve", `{"problem": 987654}`, nil, "problem: "},
		{"solve", `{"input": {"input": "pairs"}}`, good, "input: "},
		{"solve", "", nil, "points: found nothing"},
		{"solve", "", changed(func(a *Array) { a.Cells = nil }), "no cells"},
		{"solve", "", changed(func(a *Array) { a.Type = 9 }), "the type 9"},
		{"solve", "", changed(func(a *Array) { a.Rows = -1 }), "-1 rows"},
		{"solve", "", changed(func(a *Array) { a.ColumnMajor = true }), "Fortran"},
		{"solve", "", Arrays{"data": lineArray(), "fixed": lineArray()}, "fixed: found floating-point"},
		{"show", `{"form": "poem"}`, nil, "form: "},
		{"load", "", nil, "the file is empty"},
	} {
		_, answer := runCall(t, c.operation, c.request, c.arrays)
		if answer.Error == nil || answer.Error.Kind != "input" || !strings.Contains(answer.Error.Message, c.want) {
			t.Errorf("%s %s: found %+v, expected bad input with %q", c.operation, c.request, answer.Error, c.want)
		}
	}
}

func TestEveryListCanCrossAsAnArray(t *testing.T) {
	whole := []int32{1, 2}
	array := Array{Cells: unsafe.Pointer(&whole[0]), Type: Int32, Rows: 2}
	arrays := Arrays{}
	var options dualfit.Options
	var result dualfit.Result
	var fields []reflect.Value
	for key, field := range listsOf(&options) {
		arrays[key] = array
		fields = append(fields, field)
	}
	for key, field := range listsOf(&result) {
		if _, ok := arrays[key]; ok {
			t.Errorf("an option and a result's field share the key %q", key)
		}
		arrays[key] = array
		fields = append(fields, field)
	}
	if fillLists(&options, arrays) != nil || fillLists(&result, arrays) != nil {
		t.Fatal("a list has a type that fillLists does not know")
	}
	if len(fields) == 0 || slices.ContainsFunc(fields, func(field reflect.Value) bool { return field.Len() != 2 }) {
		t.Errorf("not all of %d lists were filled", len(fields))
	}
}
