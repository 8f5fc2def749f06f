package label_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/solver/internal/solvertest"
	"github.com/dualfit/dualfit/solver/label"
	"github.com/dualfit/dualfit/solver/workset"
)

func TestFloat64BreaksTiesInTheLists(t *testing.T) {
	xs := []float64{-1 - 1e-12, 0, 1}
	task := solvertest.TaskOf(t, 3, 2, func(j, i int) float64 { return math.Abs(xs[j] - xs[i]) })
	inst := solvertest.Instance(t, task)
	set := workset.New(inst, workset.NewStore(inst))
	set.NextRadius, set.Growth = layout.Filled[float32](3, 10), 2
	solvertest.Must(t, set.Build(set.NewPool([]int32{0, 2}), 2, 2))
	for _, set := range []*workset.Set{nil, set} {
		answer, err := label.Clients(task, []int32{2, 0}, set)
		solvertest.Must(t, err)
		if !slices.Equal(answer.Centers, []int32{0, 2}) || !slices.Equal(answer.Labels, []int{0, 1, 1}) || answer.Cost != 1 {
			t.Errorf("got %+v", answer)
		}
	}
}

func TestACenterLabelsItselfAmongCopies(t *testing.T) {
	answer, err := label.Clients(solvertest.TaskOf(t, 3, 2, func(int, int) float64 { return 0 }), []int32{0, 2}, nil)
	if err != nil || !slices.Equal(answer.Labels, []int{0, 0, 1}) {
		t.Errorf("got %v and %v", answer.Labels, err)
	}
}

func TestOnlyClientsWithWeightCountAsUnserved(t *testing.T) {
	task := solvertest.TaskOf(t, 3, 1, func(j, _ int) float64 { return []float64{1, math.Inf(1), math.Inf(1)}[j] })
	task.Weights = []float64{1, 0, 1}
	answer, err := label.Clients(task, []int32{0}, nil)
	if got := label.Unserved(task, answer); err != nil || got != 2 {
		t.Errorf("got client %d and %v, want 2", got, err)
	}
}
