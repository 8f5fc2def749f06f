package harness

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/testing/shareddata"
)

// PublicPath returns the path of a file of the public data.
func PublicPath(name string) string { return filepath.Join(shareddata.Dir(), name) }

// ReadPublic reads a public instance as the command does.
func ReadPublic(name string) (*input.Dataset, error) {
	return input.Read(PublicPath(name), nil, input.Spec{})
}

// ReadTable returns the rows of a public table, each as its cells by their columns' titles.
func ReadTable(name string) (rows []map[string]string, err error) {
	text, err := os.ReadFile(PublicPath(name))
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.TrimRight(string(text), "\n"), "\n")
	titles := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		row := map[string]string{}
		for at, cell := range strings.SplitN(line, "\t", len(titles)) {
			row[titles[at]] = cell
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// LeadingNumbers returns a text's numbers, up to the first word that is none. Some files end in a remark.
func LeadingNumbers(text string) (numbers []float64) {
	for word := range strings.FieldsSeq(text) {
		number, err := strconv.ParseFloat(word, 64)
		if err != nil {
			break
		}
		numbers = append(numbers, number)
	}
	return numbers
}

// Outcomes set solves against published values, family by family.
type Outcomes struct {
	// Reached is the percentage above a published value that still counts as that value.
	Reached              float64
	above, gaps, seconds Figures
}

// Add prints a solve's outcome, and counts it in some families.
func (o *Outcomes) Add(name string, result *dualfit.Result, published, seconds float64, families ...string) {
	above := 100 * (result.Cost/published - 1)
	fmt.Printf("%-34s cost %-14.11g bound %-14.11g %+.4f%%  %.2f s\n", name, result.Cost, result.LowerBound, above, seconds)
	for _, family := range families {
		o.above.Add(family, above)
		o.gaps.Add(family, 100*result.Gap)
		o.seconds.Add(family, seconds)
	}
}

// Print sums up each family.
func (o *Outcomes) Print() {
	for _, family := range o.above.names {
		above, seconds := o.above.Of(family), o.seconds.Of(family)
		reached := floats.Count(func(above float64) bool { return above < o.Reached }, above)
		fmt.Printf("%s: %d of %d reached; above by %.4f%% on average, %.4f%% at worst; mean proven gap %.2f%%; %.2f s at the median, %.2f s at most\n",
			family, reached, len(above), stat.Mean(above, nil), slices.Max(above), stat.Mean(o.gaps.Of(family), nil), Median(seconds), slices.Max(seconds))
	}
}

// EachRow runs the rows of a public table whose file matches a pattern, each with its published value.
func EachRow(table, only string, run func(row map[string]string, value float64) error) error {
	pattern, patternErr := regexp.Compile(only)
	rows, err := ReadTable(table)
	if err := cmp.Or(patternErr, err); err != nil {
		return err
	}
	for _, row := range rows {
		if !pattern.MatchString(row["file"]) {
			continue
		}
		value, err := strconv.ParseFloat(row["value"], 64)
		if err == nil {
			err = run(row, value)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", row["file"], err)
		}
	}
	return nil
}
