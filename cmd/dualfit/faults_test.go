//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"
)

const towns = "../../examples/towns.csv"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func filesIn(dir string) (names string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		names += entry.Name() + " "
	}
	return strings.TrimSpace(names)
}

func TestInterruptWhileReadingWritesNothing(t *testing.T) {
	needCommand(t)
	dir := t.TempDir()
	out := filepath.Join(dir, "out.json")
	for _, args := range [][]string{
		{"solve", "-", "-k", "2", "--out", out}, {"sweep", "-", "-k", "2..3", "--out", out}, {"assign", towns, "-", "--out", out}, {"verify", towns, "-"},
	} {
		var output bytes.Buffer
		command := exec.Command("dualfit", args...)
		command.Stdout = &output
		command.Stderr = &output
		stdin, err := command.StdinPipe()
		must(t, err)
		must(t, command.Start())
		// This is more than a pipe holds, so the command is reading when it returns.
		_, err = stdin.Write(bytes.Repeat([]byte("1,2\n"), 50_000))
		must(t, err)
		must(t, command.Process.Signal(os.Interrupt))
		if status := statusOf(command.Wait()); status != 1 || !strings.HasPrefix(output.String(), "dualfit: interrupted") || filesIn(dir) != "" {
			t.Errorf("%s: status %d, output %q, files %q", args[0], status, &output, filesIn(dir))
		}
	}
}

// interruptSolving starts a command that would run for long on points with no
// clusters, and interrupts it as soon as it has read them.
func interruptSolving(t *testing.T, name string, args ...string) (points, stdout, stderr string) {
	needCommand(t)
	var table, output bytes.Buffer
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		fmt.Fprintln(&table, random.Float64(), random.Float64(), random.Float64(), random.Float64(), random.Float64())
	}
	points = filepath.Join(t.TempDir(), "points.txt")
	must(t, os.WriteFile(points, table.Bytes(), 0o666))
	command := exec.Command("dualfit", append([]string{name, points, "--effort", "thorough", "--gap", "0"}, args...)...)
	command.Stdout = &output
	pipe, err := command.StderrPipe()
	must(t, err)
	must(t, command.Start())
	notes := bufio.NewReader(pipe)
	_, err = notes.ReadString('\n')
	must(t, err)
	must(t, command.Process.Signal(os.Interrupt))
	rest, _ := io.ReadAll(notes)
	if err := command.Wait(); err != nil {
		t.Fatalf("%v: %s", err, rest)
	}
	return points, output.String(), string(rest)
}

func TestInterruptedSolvePrintsAndSavesItsBest(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out.json")
	points, stdout, _ := interruptSolving(t, "solve", "-k", "60", "--out", out)
	if !strings.Contains(stdout, "Cost with 60 centres") || !strings.Contains(stdout, "Interrupted") {
		t.Errorf("got %s", stdout)
	}
	if verdict := run(t, "verify", points, out); !bytes.Contains(verdict, []byte("Interrupted")) {
		t.Errorf("got %s", verdict)
	}
}

func TestInterruptedSweepPrintsItsRows(t *testing.T) {
	_, stdout, stderr := interruptSolving(t, "sweep", "-k", "60..90")
	if !strings.Contains(stdout, "Suggested k: 60") || !strings.Contains(stderr, "Interrupted after k = 60") {
		t.Errorf("got %s%s", stderr, stdout)
	}
}

func TestClosedPipesLoseNoFile(t *testing.T) {
	needCommand(t)
	reader, closed, err := os.Pipe()
	must(t, err)
	defer closed.Close()
	must(t, reader.Close())
	var notes bytes.Buffer
	for _, stderr := range []io.Writer{&notes, closed} {
		out := filepath.Join(t.TempDir(), "out.json")
		command := exec.Command("dualfit", "solve", "../../examples/new-towns.csv", "-k", "2", "--out", out)
		command.Stdout = closed
		command.Stderr = stderr
		if status := statusOf(command.Run()); status != 1 || strings.Contains(notes.String(), "dualfit:") {
			t.Errorf("status %d, messages %q; want 1 and no complaint", status, &notes)
		}
		run(t, "verify", "../../examples/new-towns.csv", out)
	}
}

// A limit on file size fails a write part of the way through, as a full disk does.
func TestFullDiskKeepsTheOldFileAndPrintsTheAnswer(t *testing.T) {
	needCommand(t)
	dir := t.TempDir()
	out := filepath.Join(dir, "out.json")
	must(t, os.WriteFile(out, []byte("old"), 0o666))
	output, err := exec.Command("sh", "-c", `ulimit -f 1 && exec dualfit solve "$0" -k 2 --effort fast --out "$1"`, towns, out).CombinedOutput()
	kept, _ := os.ReadFile(out)
	if statusOf(err) != 1 || string(kept) != "old" || filesIn(dir) != "out.json" ||
		!bytes.Contains(output, []byte("Cost with 2 centres")) || !bytes.Contains(output, []byte("cannot write "+out+": ")) {
		t.Errorf("%v; files %q; out.json holds %.20q; output:\n%s", err, filesIn(dir), kept, output)
	}
}

func TestFullStandardOutputIsAFailure(t *testing.T) {
	needCommand(t)
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip("this system has no /dev/full")
	}
	defer full.Close()
	var stderr bytes.Buffer
	command := exec.Command("dualfit", "solve", "../../examples/new-towns.csv", "-k", "2", "--json")
	command.Stdout = full
	command.Stderr = &stderr
	if status := statusOf(command.Run()); status != 1 || !strings.Contains(stderr.String(), "cannot write to standard output: no space") {
		t.Errorf("status %d, messages %q", status, &stderr)
	}
}

func TestTerminalGetsABar(t *testing.T) {
	needCommand(t)
	command := exec.Command("dualfit", "solve", towns, "-k", "8", "--effort", "fast")
	command.Env = append(os.Environ(), "TERM=xterm")
	terminal, err := pty.StartWithSize(command, &pty.Winsize{Rows: 24, Cols: 80})
	if err != nil {
		t.Skipf("this system gives no terminal: %v", err)
	}
	defer terminal.Close()
	screen, _ := io.ReadAll(terminal) // it ends with an error when the command does
	must(t, command.Wait())
	if bar, _, cleared := strings.Cut(string(screen), "\rcentre "); !cleared || !strings.Contains(bar, "cost ") || !strings.Contains(bar, ", gap ") {
		t.Errorf("got %q", screen)
	}
}
