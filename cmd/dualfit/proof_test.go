//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dualfit/dualfit/internal/testing/sample"
)

// hardMatrix writes random costs whose tree would take years.
func hardMatrix(t *testing.T) string {
	var table bytes.Buffer
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		for range 250 {
			fmt.Fprint(&table, 1+random.IntN(1000), " ")
		}
		fmt.Fprintln(&table)
	}
	path := filepath.Join(t.TempDir(), "costs.txt")
	must(t, os.WriteFile(path, table.Bytes(), 0o666))
	return path
}

func TestLongExactSolveSaysHowToEndIt(t *testing.T) {
	needCommand(t)
	costs, dir := hardMatrix(t), t.TempDir()
	out := filepath.Join(dir, "out.json")
	command := exec.Command("dualfit", "solve", costs, "--input", "matrix", "-k", "20", "--effort", "exact", "--threads", "1", "--time-limit", "2m", "--out", out)
	if !sample.IsLong() {
		command.Env = append(os.Environ(), "TEST_PATIENCE=300ms")
	}
	pipe, err := command.StderrPipe()
	must(t, err)
	must(t, command.Start())
	warned := false
	for notes := bufio.NewScanner(pipe); notes.Scan(); {
		if strings.Contains(notes.Text(), "--gap or --time-limit") && strings.Contains(notes.Text(), "The gap is ") {
			warned = true
			must(t, command.Process.Signal(os.Interrupt))
		}
	}
	must(t, command.Wait())
	if !warned || filesIn(dir) != "out.json out.proof" {
		t.Fatalf("warned: %v; files %q", warned, filesIn(dir))
	}
	if verdict := run(t, "verify", costs, out); !bytes.Contains(verdict, []byte("Interrupted")) {
		t.Errorf("got %s", verdict)
	}
}

func TestFullDiskKeepsTheOldProofAndPrintsTheAnswer(t *testing.T) {
	needCommand(t)
	dir := t.TempDir()
	proof := filepath.Join(dir, "old.proof")
	must(t, os.WriteFile(proof, []byte("old"), 0o666))
	const script = `ulimit -f 1 && exec dualfit solve "$0" --input matrix -k 2 --effort exact --proof "$1"`
	output, err := exec.Command("sh", "-c", script, hardMatrix(t), proof).CombinedOutput()
	kept, _ := os.ReadFile(proof)
	if statusOf(err) != 1 || string(kept) != "old" || filesIn(dir) != "old.proof" ||
		!bytes.Contains(output, []byte("Cost with 2 centres")) || !bytes.Contains(output, []byte("cannot write "+proof+": ")) {
		t.Errorf("%v; files %q; old.proof holds %.20q; output:\n%s", err, filesIn(dir), kept, output)
	}
}

func TestNoAnswerGoesThroughANamedPipe(t *testing.T) {
	needCommand(t)
	const script = `cd "$0" && printf 'x\n0\n10\n20\n' >line.csv && mkfifo pipe || exit
		dualfit solve line.csv -k 2 --max-distance 2 --effort exact --proof pipe >/dev/null 2>&1 &
		dualfit verify line.csv pipe || kill -9 $!
		wait`
	output, err := exec.Command("sh", "-c", script, t.TempDir()).CombinedOutput()
	if err != nil || !bytes.Contains(output, []byte("Verified: the certificate holds")) {
		t.Errorf("%v; output:\n%s", err, output)
	}
}
