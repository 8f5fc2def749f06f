package orlib

import (
	"math"
	"slices"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// loads are a warehouse file's capacities and demands. They count only if the flags ask for them,
// as if they were columns named capacity and demand.
type loads struct{ capacities, demands []float64 }

// addCapacity takes NaN for a word that is no number. Some files have the word "capacity" there.
func (l *loads) addCapacity(word []byte) {
	capacity, ok := parse.Plain(word, '.')
	if !ok {
		capacity = math.NaN()
	}
	l.capacities = append(l.capacities, capacity)
}

// offerTo gives a dataset what its flags ask for, and says so in its description.
func (l *loads) offerTo(d *dataset.Dataset) error {
	if d.Spec.WantsDemands || strings.EqualFold(d.Spec.Demand, "demand") {
		d.Spec.Demand = "demand"
		d.Options.Demands = l.demands
		d.Description += "; demands from the file"
	}
	switch {
	case !strings.EqualFold(d.Spec.Capacity, "capacity"):
		d.Description += "; ignored: capacities"
	case slices.ContainsFunc(l.capacities, math.IsNaN):
		return message.BadFlag("capacity", "this file leaves its capacities open; give a number")
	default:
		d.Options.Capacities = l.capacities
		d.Description += "; capacities from the file"
	}
	return nil
}
