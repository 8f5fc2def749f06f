package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/message"
)

// A loadColumn is one that --capacity, --min-load or --demand names.
type loadColumn struct {
	at        int
	one, many string
	ofClients bool
	amounts   func(d *dataset.Dataset) *[]float64
}

// findLoadColumns sets them apart in any file, so that they are never taken for coordinates.
func (t *table) findLoadColumns() {
	demand := t.find(t.Spec.Demand)
	if t.Spec.SecondFile && t.position(t.Spec.Demand) >= 0 && (t.Spec.Columns != nil || t.Spec.FirstFileNames != nil || t.Spec.CandidatesFile) {
		demand = -1 // a position in the first file says nothing of this one
	}
	all := []loadColumn{
		{demand, "demand", "demands", true, func(d *dataset.Dataset) *[]float64 { return &d.Options.Demands }},
		{t.findTitle(strings.TrimPrefix(t.Spec.Capacity, "name:")), "capacity", "capacities", false, func(d *dataset.Dataset) *[]float64 { return &d.Options.Capacities }},
		{t.findTitle(strings.TrimPrefix(t.Spec.MinLoad, "name:")), "least load", "least loads", false, func(d *dataset.Dataset) *[]float64 { return &d.Options.MinLoads }},
	}
	for _, c := range all {
		if c.at >= 0 {
			t.LoadColumns = append(t.LoadColumns, c.at)
			t.loads = append(t.loads, c)
		}
	}
}

// takeLoads reads those columns whose rows are the right ones. Clients and candidates are nil
// unless the table holds pairs, which repeat an amount on each row of its owner.
func (t *table) takeLoads(d *dataset.Dataset, rowsAreCandidates bool, clients, candidates *frame.Keys) error {
	for _, c := range t.loads {
		owners := clients
		if !c.ofClients {
			owners = candidates
		}
		if c.ofClients && t.Spec.SecondFile || !c.ofClients && !rowsAreCandidates {
			continue
		}
		amounts, err := t.values(c.at, dataset.Range{Low: 0, High: math.MaxFloat64, Expected: "a " + c.one + " of 0 or more"})
		if err == nil && owners != nil {
			amounts, err = t.perOwner(c, amounts, owners)
		}
		if err != nil {
			return err
		}
		*c.amounts(d) = amounts
		t.loadsTaken = append(t.loadsTaken, c)
	}
	return nil
}

func (t *table) perOwner(c loadColumn, byRow []float64, owners *frame.Keys) ([]float64, error) {
	all := slices.Repeat([]float64{-1}, len(owners.Names))
	for row, owner := range owners.OfRow {
		if all[owner] >= 0 && all[owner] != byRow[row] {
			return nil, t.Fault(t.Line(row), c.at+1, fmt.Sprintf("found the %s %v for %.40q, expected %v as on its earlier lines", c.one, byRow[row], owners.Names[owner], all[owner]))
		}
		all[owner] = byRow[row]
	}
	if owner := slices.Index(all, -1); owner >= 0 {
		return nil, t.Fault(0, c.at+1, fmt.Sprintf("found no row that gives the %s of %.40q", c.one, owners.Names[owner]))
	}
	return all, nil
}

// describeLoads names the columns that takeLoads read, and marks them as in use.
func (t *table) describeLoads(inUse []bool) (text string) {
	for _, c := range t.loadsTaken {
		text += "; " + c.many + " from column " + message.List([]string{t.ColumnName(c.at)})
		inUse[c.at] = true
	}
	return text
}
