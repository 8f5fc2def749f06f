package published

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/bench/harness"
)

// An exactCase is an instance with a published value.
type exactCase struct {
	set, name, file string
	k               int
	value           float64
	// published is the seconds that the literature reports, or "".
	published string
	// simple marks UflLib's own format, which the command does not read.
	simple bool
}

// exactTables lists where the cases are, and how a row becomes one. A case without a set is left out.
var exactTables = []struct {
	file  string
	parse func(row map[string]string) (c exactCase, k, value string)
}{
	{"known.tsv", func(row map[string]string) (c exactCase, k, value string) {
		if strings.HasPrefix(row["file"], "orlib-") {
			c = exactCase{set: "orlib", name: strings.TrimSuffix(path.Base(row["file"]), ".txt"), file: row["file"]}
		}
		return c, row["k"], row["value"]
	}},
	{"ufllib/values.tsv", func(row map[string]string) (c exactCase, k, value string) {
		name := strings.TrimSuffix(strings.TrimSuffix(row["file"], ".gz"), ".txt")
		return exactCase{set: "ufllib", name: name, file: "ufllib/" + row["file"], published: row["published_seconds"], simple: row["format"] == "simple"}, "", row["value"]
	}},
	{"benders-times.tsv", func(row map[string]string) (c exactCase, k, value string) {
		if row["instance"] == "rl1304" || row["instance"] == "fl1400" || row["instance"] == "pcb3038" {
			c = exactCase{set: "tsplib", name: row["instance"] + "-" + row["k"], file: "tsplib/" + row["instance"] + ".tsp", published: row["total_seconds"]}
		}
		return c, row["k"], row["value"]
	}},
}

func exactCases() (cases []exactCase, err error) {
	for _, table := range exactTables {
		rows, err := harness.ReadTable(table.file)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			c, k, value := table.parse(row)
			if c.set == "" {
				continue
			}
			c.k, _ = strconv.Atoi(k) // empty with opening costs
			c.value, err = strconv.ParseFloat(value, 64)
			if err != nil {
				return nil, err
			}
			cases = append(cases, c)
		}
	}
	return cases, nil
}

func (c *exactCase) load() (*dualfit.Problem, dualfit.Options, error) {
	options := dualfit.Options{K: c.k, Objective: dualfit.Median, Effort: dualfit.Exact}
	if c.simple {
		problem, opening, err := readSimple(harness.PublicPath(c.file))
		options.OpeningCosts = opening
		return problem, options, err
	}
	data, err := harness.ReadPublic(c.file)
	if err != nil {
		return nil, options, err
	}
	options.OpeningCosts = data.Options.OpeningCosts
	if c.set == "tsplib" {
		options.Round = dualfit.RoundDown
	}
	return data.Problem, options, nil
}

// readSimple reads a title line; the numbers of sites and customers, and a 0; and then for each
// site its number, its opening cost and its costs.
func readSimple(path string) (problem *dualfit.Problem, opening []float64, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	var source io.Reader = file
	if strings.HasSuffix(path, ".gz") {
		if source, err = gzip.NewReader(file); err != nil {
			return nil, nil, err
		}
	}
	text, err := io.ReadAll(source)
	if err != nil {
		return nil, nil, err
	}
	_, body, _ := strings.Cut(string(text), "\n")
	numbers := harness.LeadingNumbers(body)
	if len(numbers) < 3 || float64(len(numbers)) != 3+numbers[0]*(2+numbers[1]) {
		return nil, nil, fmt.Errorf("%s: its %d numbers do not match its sizes", path, len(numbers))
	}
	sites, customers := int(numbers[0]), int(numbers[1])
	var costs []float64
	for site := range sites {
		line := numbers[3+site*(2+customers):][:2+customers]
		opening = append(opening, line[1])
		costs = append(costs, line[2:]...)
	}
	problem, err = dualfit.FromMatrix(costs, customers, sites, dualfit.ColumnMajor)
	return problem, opening, err
}
