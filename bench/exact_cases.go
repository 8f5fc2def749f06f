package main

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input"
	"github.com/dualfit/dualfit/internal/testing/shareddata"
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

// readTable returns the rows of a table of the shared data, without its header.
func readTable(name string) (rows [][]string, err error) {
	text, err := os.ReadFile(filepath.Join(shareddata.Dir(), name))
	if err != nil {
		return nil, err
	}
	for _, line := range strings.Split(strings.TrimRight(string(text), "\n"), "\n")[1:] {
		rows = append(rows, strings.Split(line, "\t"))
	}
	return rows, nil
}

// exactTables lists where the cases are, and how a row becomes one. A case without a set is left out.
var exactTables = []struct {
	file  string
	parse func(row []string) (c exactCase, k, value string)
}{
	{"known.tsv", func(row []string) (c exactCase, k, value string) {
		if strings.HasPrefix(row[0], "orlib-") {
			c = exactCase{set: "orlib", name: strings.TrimSuffix(path.Base(row[0]), ".txt"), file: row[0]}
		}
		return c, row[3], row[4]
	}},
	{"ufllib/values.tsv", func(row []string) (c exactCase, k, value string) {
		name := strings.TrimSuffix(strings.TrimSuffix(row[0], ".gz"), ".txt")
		return exactCase{set: "ufllib", name: name, file: "ufllib/" + row[0], published: row[7], simple: row[1] == "simple"}, "", row[4]
	}},
	{"benders-times.tsv", func(row []string) (c exactCase, k, value string) {
		if row[0] == "rl1304" || row[0] == "fl1400" || row[0] == "pcb3038" {
			c = exactCase{set: "tsplib", name: row[0] + "-" + row[1], file: "tsplib/" + row[0] + ".tsp", published: row[6]}
		}
		return c, row[1], row[2]
	}},
}

func exactCases() (cases []exactCase, err error) {
	for _, table := range exactTables {
		rows, err := readTable(table.file)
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
	file := filepath.Join(shareddata.Dir(), c.file)
	options := dualfit.Options{K: c.k, Objective: dualfit.Median, Effort: dualfit.Exact}
	if c.simple {
		problem, opening, err := readSimple(file)
		options.OpeningCosts = opening
		return problem, options, err
	}
	data, err := input.Read(file, nil, input.Spec{})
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
	var numbers []float64
	for _, word := range strings.Fields(body) {
		number, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return nil, nil, err
		}
		numbers = append(numbers, number)
	}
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
