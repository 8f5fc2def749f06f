package main

import (
	"encoding/csv"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/dualfit/dualfit/internal/files/resultfile"
	"github.com/dualfit/dualfit/internal/testing/shareddata"
)

// flagsFor holds what a user must add because the file does not say it. Without them, the command asks.
var flagsFor = map[string]string{
	"sf-network-distance.csv":    "--input pairs --columns DestinationName,name,distance",
	"derived/sf-rectangular.csv": "--input matrix",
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
		file, shape, k, objective := row[0], row[1], row[3], row[4]
		optimum, _ := strconv.ParseFloat(row[5], 64)
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			if needed := strings.Fields(flagsFor[file]); len(needed) > 0 {
				said, err := exec.Command("dualfit", "solve", shareddata.Path(t, "formats/"+file), "-k", k).CombinedOutput()
				if statusOf(err) != 2 || !strings.Contains(string(said), needed[0]+" "+needed[1]) {
					t.Errorf("without flags: %v: %s", err, said)
				}
			}
			flags := append(strings.Fields(flagsFor[file]), "-k", k, "--objective", objective)
			checkOptimum(t, file, shape, optimum, flags...)
			if file == "sf-network-distance.csv" {
				checkOptimum(t, file, shape, 4009098972.13, append(flags, "--weights", "demand")...)
			}
		})
	}
}

func checkOptimum(t *testing.T, file, shape string, optimum float64, flags ...string) {
	path := shareddata.Path(t, "formats/"+file)
	out := filepath.Join(t.TempDir(), "result.json")
	result, err := resultfile.Parse(run(t, append([]string{"solve", path, "--json", "--out", out}, flags...)...))
	if err != nil {
		t.Fatal(err)
	}
	if got := strconv.Itoa(result.Clients) + "x" + strconv.Itoa(result.Candidates); got != shape || !(math.Abs(result.Cost/optimum-1) < 1e-9) {
		t.Errorf("got %s at cost %v, want %s at %v", got, result.Cost, shape, optimum)
	}
	run(t, "verify", path, out)
}

func TestPublishedFilesInMoreFormats(t *testing.T) {
	needCommand(t)
	for _, c := range []struct {
		file, flags string
		clients     int
		cost        float64 // the sum of distances, or 0 where none is known
	}{
		{"formats-more/vroom-example.json", "-k 1", 4, 197 + 2255 + 1102},
		{"formats-more/skani-triangle.txt", "-k 3 --similarity 100", 4, 1.32},
		{"formats-more/ANIm_percentage_identity.tab", "-k 3 --similarity 1", 4, 1 - 0.9994621882238122},
		{"formats-more/flame.arff", "-k 2", 240, 0},
		{"formats-more/wine.arff", "-k 3 --metric gower", 178, 0},
		{"formats-more/penguins.csv", "-k 3 --missing drop --columns bill_length_mm..body_mass_g", 344, 0},
		{"formats-more/GunPoint_TRAIN.txt", "-k 2 --columns 2..151", 50, 0},
	} {
		t.Run(filepath.Base(c.file), func(t *testing.T) {
			path, out := shareddata.Path(t, c.file), filepath.Join(t.TempDir(), "result.json")
			result, err := resultfile.Parse(run(t, append([]string{"solve", path, "--objective", "median", "--json", "--out", out}, strings.Fields(c.flags)...)...))
			if err != nil {
				t.Fatal(err)
			}
			if result.Clients != c.clients || result.Format != resultfile.SecondFormat || c.cost > 0 && math.Abs(result.Cost/c.cost-1) > 1e-9 {
				t.Errorf("got %d clients at cost %v, in format %d", result.Clients, result.Cost, result.Format)
			}
			run(t, "verify", path, out)
		})
	}
}
