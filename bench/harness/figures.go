package harness

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// Median returns the middle value, or the larger of the two.
func Median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// Spread gives the geometric mean and the range.
func Spread(values []float64) string {
	return fmt.Sprintf("%.4f (%.4f to %.4f)", stat.GeometricMean(values, nil), slices.Min(values), slices.Max(values))
}

// Figures holds a value per case, for each of some names in the order of their first use.
type Figures struct {
	names  []string
	values map[string][]float64
}

// Add notes one case's value.
func (f *Figures) Add(name string, value float64) {
	if f.values == nil {
		f.values = map[string][]float64{}
	}
	if f.values[name] == nil {
		f.names = append(f.names, name)
	}
	f.values[name] = append(f.values[name], value)
}

// Of returns the values of a name.
func (f *Figures) Of(name string) []float64 { return f.values[name] }

// Print gives each name's Spread.
func (f *Figures) Print() {
	for _, name := range f.names {
		fmt.Printf("  %-50s %s\n", name, Spread(f.values[name]))
	}
}

// Header starts a Markdown table.
func Header(titles ...string) {
	fmt.Printf("| %s |\n|%s\n", strings.Join(titles, " | "), strings.Repeat("---|", len(titles)))
}
