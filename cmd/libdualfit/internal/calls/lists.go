package calls

import (
	"iter"
	"reflect"
	"strings"

	"github.com/dualfit/dualfit"
)

// A record is a type whose lists of numbers cross as arrays, under their JSON keys.
type record interface {
	dualfit.Options | dualfit.Result
}

// listsOf gives the JSON key and the value of each field that is a slice.
func listsOf[T record](of *T) iter.Seq2[string, reflect.Value] {
	return func(yield func(string, reflect.Value) bool) {
		for field, value := range reflect.ValueOf(of).Elem().Fields() {
			key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if value.Kind() == reflect.Slice && !yield(key, value) {
				return
			}
		}
	}
}

// fillLists copies each array that is named like a field into that field.
func fillLists[T record](into *T, arrays Arrays) error {
	for key, field := range listsOf(into) {
		array, ok := arrays[key]
		if !ok {
			continue
		}
		switch list := field.Addr().Interface().(type) {
		case *[]float64:
			*list = copied[float64](array)
		case *[][]float64:
			*list = copiedRows[float64](array)
		case *[]int:
			if array.Type == Float32 || array.Type == Float64 {
				return badInput(key, "found floating-point numbers, expected whole ones")
			}
			*list = copied[int](array)
		default:
			return badInput(key, "found an array, expected a list in the request")
		}
	}
	return nil
}

// setResult makes outputs of a result's lists, and puts the rest in the reply's JSON.
func (r *reply) setResult(result dualfit.Result) {
	for key, field := range listsOf(&result) {
		if field.Len() == 0 {
			continue
		}
		switch list := field.Interface().(type) {
		case []float64:
			r.addFloats(key, list, len(list))
		case [][]float64:
			r.addRows(key, list)
		case []int:
			r.addInts(key, list)
		default:
			continue
		}
		field.SetZero()
	}
	r.Result = &result
}
