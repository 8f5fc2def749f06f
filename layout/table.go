package layout

import "github.com/dualfit/dualfit/kernels"

// A table is a Source that holds every value of another input in float64, a candidate after another.
type table struct {
	Source  // the other input's
	clients int
	values  []float64
}

// TableBytes returns the memory that Tabulate needs for an input.
func TableBytes(in *Input) float64 { return 8 * float64(in.Clients) * float64(in.Candidates) }

// Tabulate measures every pair once, and returns an input that gives the same values at the speed
// of a matrix. It can fail with a *BadValue or with team.ErrStopped.
func Tabulate(machine Machine, in *Input) (*Input, error) {
	t := &table{Source: in.Source, clients: in.Clients, values: Aligned[float64](in.Clients * in.Candidates)}
	err := in.eachColumn(machine, func(_ int, candidate int32, clients []int32, values []float64) error {
		column := t.values[int(candidate)*t.clients:]
		for at, client := range clients {
			column[client] = values[at]
		}
		return nil
	})
	tabulated := &Input{Clients: in.Clients, Candidates: in.Candidates, Value: t.value, Squared: in.Squared, Error: in.Error}
	if in.Source != nil {
		tabulated.Source = t
	}
	return tabulated, err
}

func (t *table) value(client, candidate int) float64 { return t.values[candidate*t.clients+client] }

func (t *table) Block(_ *kernels.Set, clients, candidates []int32, values []float64) {
	for line, candidate := range candidates {
		column := t.values[int(candidate)*t.clients:]
		for at, client := range clients {
			values[line*len(clients)+at] = column[client]
		}
	}
}
