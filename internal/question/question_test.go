package question

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// A field that Compare forgot would let verify accept the answer to another question.
func TestCompareSeesEveryField(t *testing.T) {
	for at := range reflect.TypeFor[Question]().NumField() {
		var changed Question
		field := reflect.ValueOf(&changed).Elem().Field(at)
		switch field.Kind() {
		case reflect.Bool:
			field.SetBool(true)
		case reflect.Slice:
			field.Set(reflect.MakeSlice(field.Type(), 1, 1))
		default:
			field.Set(reflect.ValueOf(1).Convert(field.Type()))
		}
		if changed.Compare(Question{}) == nil || (Question{}).Compare(changed) == nil || changed.Compare(changed) != nil {
			t.Errorf("Compare misjudges %s", reflect.TypeFor[Question]().Field(at).Name)
		}
	}
}

// A list that belongs to neither would keep its dropped rows.
func TestEveryListOfAmountsHasItsOwners(t *testing.T) {
	var q Question
	owned := slices.Concat(q.PerClient(), q.PerCandidate())
	for field, value := range reflect.ValueOf(&q).Elem().Fields() {
		if list, ok := value.Addr().Interface().(*[]float64); ok && !slices.Contains(owned, list) {
			t.Errorf("%s is in neither PerClient nor PerCandidate", field.Name)
		}
	}
}

func TestCompareNamesTheFirstDifference(t *testing.T) {
	for _, c := range []struct {
		this, that Question
		want       *Difference
	}{
		{Question{K: 2, Capacities: []float64{5}, Fixed: []int{2, 1, 2}}, Question{K: 2, Capacities: []float64{5, 5, 5}, Fixed: []int{1, 2}}, nil},
		{Question{K: 2, Objective: Median}, Question{K: 3}, &Difference{"k", "k = 2", "k = 3"}},
		{Question{K: 2}, Question{OpeningCosts: []float64{1}}, &Difference{"opening_costs", "k = 2", "opening costs"}},
		{Question{K: 2, MinLoads: []float64{3}}, Question{K: 2}, &Difference{"min_load", "a least load of 3", "none"}},
		{Question{K: 2}, Question{K: 2, MinLoads: []float64{3}}, &Difference{"min_load", "no least load", "a least load of 3"}},
		{Question{K: 2, Capacities: []float64{5, 6}}, Question{K: 2, Capacities: []float64{5}}, &Difference{"capacity", "a capacity of 6 at candidate 1", "5"}},
		{Question{K: 2, Demands: []float64{1, 1}}, Question{K: 2, Demands: []float64{1, 1, 1, 1}}, &Difference{"demand", "a demand at each of 2 clients", "4"}},
	} {
		if got := c.this.Compare(c.that); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%+v against %+v gave %+v, want %+v", c.this, c.that, got, c.want)
		}
	}
}

func TestCheckNamesTheFieldAtFault(t *testing.T) {
	const clients, candidates = 2, 3
	for want, q := range map[string]Question{
		"k: found 4":                      {K: 4},
		"k: found both":                   {K: 1, OpeningCosts: []float64{1}},
		"opening-cost: found 2":           {OpeningCosts: []float64{1, 1}},
		"objective: found 9":              {K: 1, Objective: 9},
		"round: found -1":                 {K: 1, Round: -1},
		"weights: row 1: found NaN":       {K: 1, Weights: []float64{1, math.NaN()}},
		"fixed: found 3":                  {K: 1, Fixed: []int{3}},
		"fixed: found 2 fixed":            {K: 1, Fixed: []int{0, 1, 0}},
		"capacity: found one for each":    {K: 1, FreeCenters: true, Capacities: []float64{1, 1, 1}},
		"min-load: row 0: found -1":       {K: 1, MinLoads: []float64{-1}},
		"demand: found 1, expected one":   {K: 1, Demands: []float64{1}},
		"demand: found a total of 2e+300": {K: 1, Outliers: 1, Weights: []float64{1e300, 1e300}},
		"outliers: found 2":               {K: 1, Outliers: 2},
		"max-distance: found +Inf":        {K: 1, MaxDistance: math.Inf(1)},
	} {
		if fault, ok := errors.AsType[*Fault](q.Check(clients, candidates)); !ok || !strings.HasPrefix(fault.Error(), want) {
			t.Errorf("got %v, want %s", fault, want)
		}
	}
	good := Question{K: 1, Fixed: []int{2, 2}, Capacities: []float64{0, 1, 2}, Demands: []float64{0, 1}, Outliers: 1, MaxDistance: 1}
	if err := good.Check(clients, candidates); err != nil {
		t.Error(err)
	}
}
