package tightness

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/binary"
	"encoding/json"
	"math"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
	"github.com/dualfit/dualfit/internal/question"
)

//go:embed tightness.py
var script string

// A program is what the script needs beside the costs.
type program struct {
	K        int       `json:"k"`
	Fixed    []int     `json:"fixed"`
	Outliers int       `json:"outliers"`
	Opening  []float64 `json:"opening"`
	Least    []float64 `json:"least"`
	Most     []float64 `json:"most"`
	Demand   []float64 `json:"demand"`
	ServedBy []int     `json:"served_by"`
	Level    []float64 `json:"level"`
}

// programValue has HiGHS solve a problem's linear program, from an answer and its dual.
func programValue(python string, d drawn, start *dualfit.Result) (float64, error) {
	q := d.options.Question()
	clients, candidates := d.problem.Dims()
	p := program{
		K: q.K, Fixed: append([]int{}, q.Fixed...), Outliers: q.Outliers, Opening: make([]float64, candidates),
		Least: question.ForEach(q.MinLoads, candidates), Most: question.ForEach(q.Capacities, candidates), Demand: q.EachDemand(clients),
	}
	copy(p.Opening, question.ForEach(q.OpeningCosts, candidates))
	var costs []float64
	for client, label := range start.Labels {
		weight, center := 1.0, -1
		if q.Weights != nil {
			weight = q.Weights[client]
		}
		if label >= 0 {
			center = start.Centers[label]
		}
		p.ServedBy = append(p.ServedBy, center)
		p.Level = append(p.Level, weight*start.Dual[client])
		for candidate := range candidates {
			cost := d.problem.Distance(client, candidate)
			if q.MaxDistance > 0 && cost > q.MaxDistance {
				cost = math.Inf(1)
			}
			if q.Objective == question.Means {
				cost *= cost
			}
			costs = append(costs, weight*cost)
		}
	}
	var input bytes.Buffer
	if err := cmp.Or(json.NewEncoder(&input).Encode(p), binary.Write(&input, binary.LittleEndian, costs)); err != nil {
		return 0, err
	}
	process := harness.Python(python, script)
	process.Stdin = &input
	return harness.Answer[float64](process)
}
