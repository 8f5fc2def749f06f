package input

import (
	"fmt"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
)

// Owners are the clients or the candidates, for whom a file has one amount each.
type Owners struct {
	Names   []string // of those that were kept, or nil
	Count   int      // of those that were kept
	Dropped Dropped
}

// ClientOwners returns the clients of a dataset.
func ClientOwners(d *Dataset) Owners {
	clients, _ := d.Problem.Dims()
	return Owners{d.ClientNames, clients, d.Dropped}
}

// ReadAmounts is [ReadAmounts] for a file that also has a number for each dropped row.
func (o Owners) ReadAmounts(path string) (amounts []float64, note string, err error) {
	amounts, note, err = ReadAmounts(path, o.Dropped.AllNames(o.Names))
	if err != nil || len(amounts) == 1 {
		return amounts, note, err
	}
	amounts, err = o.keep(path, amounts)
	return amounts, note, err
}

// keep returns the amounts of the rows that were kept.
func (o Owners) keep(path string, amounts []float64) ([]float64, error) {
	if rows := o.Count + len(o.Dropped.Rows); o.Dropped.Rows != nil && len(amounts) != rows {
		return nil, &message.Error{File: path, Reason: fmt.Sprintf("found %s, expected one for each of %s, dropped ones included",
			message.Count(len(amounts), "number"), message.Count(rows, "row"))}
	}
	return dataset.Without(o.Dropped, amounts), nil
}

// describeDropped says how many rows --missing drop left out.
func describeDropped(dropped Dropped) string {
	return "dropped " + message.Count(len(dropped.Rows), "row") + " with a missing cell"
}
