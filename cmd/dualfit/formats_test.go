package main

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/dualfit/dualfit/internal/resultfile"
	"github.com/dualfit/dualfit/internal/shareddata"
)

// flagsFor holds what a user must add because the file does not say it.
var flagsFor = map[string]string{
	"mash-dist.tab":               "--input pairs --columns 1,2,3",
	"long-travel-time-india.csv":  "--input pairs --columns From,To,Time",
	"sf-network-distance.csv":     "--input pairs --columns DestinationName,name,distance",
	"long-school-journeys.csv":    "--input pairs --columns student,school,time",
	"derived/sf-rectangular.csv":  "--input matrix --id 1",
	"r-write-csv-na-diagonal.csv": "--input matrix",
}

// noReader lists the kinds and files that package input cannot read.
var noReader = map[string]bool{
	"phylip-square": true, "phylip-lower": true, "lower-csv": true, "long-csv": true, "long-tsv": true, "npz": true,
	"r-write-csv-na-diagonal.csv": true,
}

func TestFilesAsUsersSaveThemGiveTheirOptima(t *testing.T) {
	needCommand(t)
	list, err := os.Open(shareddata.Path(t, "formats/expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	defer list.Close()
	reader := csv.NewReader(list)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		file, shape, kind, k, objective := row[0], row[1], row[2], row[3], row[4]
		optimum, _ := strconv.ParseFloat(row[5], 64)
		t.Run(filepath.Base(file), func(t *testing.T) {
			if noReader[kind] || noReader[file] {
				t.Skipf("there is no reader for this %s file", kind)
			}
			t.Parallel()
			flags := append(strings.Fields(flagsFor[file]), "-k", k, "--objective", objective)
			checkOptimum(t, file, shape, optimum, flags...)
			if file == "sf-network-distance.csv" {
				checkOptimum(t, file, shape, 4009098972.13, append(flags, "--weights", "demand")...)
			}
		})
	}
}

func checkOptimum(t *testing.T, file, shape string, optimum float64, flags ...string) {
	path, out := shareddata.Path(t, "formats/"+file), filepath.Join(t.TempDir(), "result.json")
	result, err := resultfile.Parse(run(t, append([]string{"solve", path, "--json", "--out", out}, flags...)...))
	if err != nil {
		t.Fatal(err)
	}
	if got := strconv.Itoa(result.Clients) + "x" + strconv.Itoa(result.Candidates); got != shape || !(math.Abs(result.Cost/optimum-1) < 1e-9) {
		t.Errorf("got %s at cost %v, want %s at %v", got, result.Cost, shape, optimum)
	}
	run(t, "verify", path, out)
}
