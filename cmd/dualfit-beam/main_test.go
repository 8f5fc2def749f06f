package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/driver"
)

const asCommand = "DUALFIT_BEAM_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) == "" {
		os.Exit(m.Run())
	}
	main()
}

// command runs dualfit-beam, on Prism, in a directory.
func command(t *testing.T, dir, args string) (stdout, stderr string, status int) {
	if !onlyLoopback() {
		t.Skip("Prism listens on every interface; this test needs a network namespace with only loopback, as .ci/beam makes")
	}
	var out, errs bytes.Buffer
	process := exec.CommandContext(t.Context(), os.Args[0], strings.Fields(args)...)
	process.Dir, process.Env, process.Stdout, process.Stderr = dir, append(os.Environ(), asCommand+"=1"), &out, &errs
	if err := process.Run(); process.ProcessState == nil {
		t.Fatal(err)
	}
	return out.String(), errs.String(), process.ProcessState.ExitCode()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// joined returns the rows of the files that match a pattern, without their headers.
func joined(t *testing.T, pattern string) (rows string) {
	paths, err := filepath.Glob(pattern)
	check(t, err)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		check(t, err)
		_, body, _ := strings.Cut(string(text), "\n")
		rows += body
	}
	return rows
}

func TestOneCSVShardAndManyOfParquetAgree(t *testing.T) {
	const count, shards = 8000, shardsPerKey + 8
	type point struct{ X, Y float64 }
	dir, random, text := t.TempDir(), rand.New(rand.NewPCG(5, 5)), []byte("X,Y\n")
	for at := range shards {
		points := make([]point, count/shards)
		for j := range points {
			points[j] = point{random.Float64(), random.Float64()}
			text = fmt.Appendf(text, "%v,%v\n", points[j].X, points[j].Y)
		}
		check(t, parquet.WriteFile(fmt.Sprintf("%s/part-%02d.parquet", dir, at), points))
	}
	check(t, os.WriteFile(dir+"/all.csv", text, 0o600))

	report, log, status := command(t, dir, "all.csv -k 12 --summary 2000 --out one")
	if status != 0 || !strings.Contains(report, "for centres from the pool") {
		t.Fatalf("status %d\n%s%s", status, report, log)
	}
	printed, log, status := command(t, dir, "-k 12 --summary 2000 part-* --out many --json")
	if status != 0 {
		t.Fatalf("status %d\n%s", status, log)
	}
	var one, many driver.Result
	saved, err := os.ReadFile(dir + "/one/result.json")
	check(t, err)
	check(t, json.Unmarshal(saved, &one))
	check(t, json.Unmarshal([]byte(printed), &many))
	if one.Cost != many.Cost || one.LowerBound != many.LowerBound || one.Cost > 1.05*one.LowerBound {
		t.Errorf("cost %v and bound %v in one shard, %v and %v in many", one.Cost, one.LowerBound, many.Cost, many.LowerBound)
	}
	for _, files := range []string{"/labels-*", "/dual-*"} {
		if rows := joined(t, dir+"/many"+files); strings.Count(rows, "\n") != count || rows != joined(t, dir+"/one"+files) {
			t.Errorf("%s differ, or do not have a line per point", files)
		}
	}
}

func TestBadInputAndUsageExitWith2AndWriteNothing(t *testing.T) {
	dir := t.TempDir()
	check(t, os.WriteFile(dir+"/a.csv", []byte("x,y\n1,2\n3,4\n"), 0o600))
	check(t, os.WriteFile(dir+"/b.csv", []byte("x,y\n5,6\n7,eight\n"), 0o600))
	for args, want := range map[string]string{
		"*.csv -k 1 --out out":                  `b.csv: line 3, column y: found "eight"`,
		"a.csv -k 1":                            "--out: name a directory",
		"a.csv -k 1 --out out --async":          "--async cannot work",
		"a.csv -k 1 --out out --objective mode": "-objective",
	} {
		stdout, stderr, status := command(t, dir, args)
		if left, _ := os.ReadDir(dir + "/out"); status != 2 || stdout != "" || !strings.Contains(stderr, want) || len(left) > 0 {
			t.Errorf("%s: status %d, left %v, want %q in\n%s%s", args, status, left, want, stdout, stderr)
		}
	}
}
