package input

import (
	"fmt"

	"github.com/dualfit/dualfit/internal/files/input/message"
)

// checkLoadColumns refuses a --capacity, --min-load or --demand whose column no reader found.
func checkLoadColumns(d *Dataset) error {
	const ofCandidates = "found %.80q, which is no number, no file, and no column of the candidates"
	switch spec := d.Spec; {
	case spec.SecondFile:
	case spec.Capacity != "" && d.Options.Capacities == nil && spec.Input == "orlib-cap":
		return message.BadFlag("capacity", fmt.Sprintf("found %.80q, expected a number, a file, or the word capacity for the file's own", spec.Capacity))
	case spec.Capacity != "" && d.Options.Capacities == nil:
		return message.BadFlag("capacity", fmt.Sprintf(ofCandidates, spec.Capacity))
	case spec.MinLoad != "" && d.Options.MinLoads == nil:
		return message.BadFlag("min-load", fmt.Sprintf(ofCandidates, spec.MinLoad))
	case spec.Demand != "" && d.Options.Demands == nil:
		return message.BadFlag("demand", fmt.Sprintf("found %.80q, which is neither a column nor a file", spec.Demand))
	}
	return nil
}
