package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts the test binary on PATH under the name dualfit.
func TestMain(m *testing.M) {
	os.Setenv("GORACE", "atexit_sleep_ms=0") // or each command would wait a second
	if shorter, err := time.ParseDuration(os.Getenv("TEST_PATIENCE")); err == nil {
		patience = shorter
	}
	testscript.Main(m, map[string]func(){"dualfit": main})
}

var startFailure = sync.OnceValue(func() error {
	command := exec.Command("dualfit", "--version")
	if err := command.Start(); err != nil {
		return err
	}
	_ = command.Wait() // the tests judge how it ends
	return nil
})

func needCommand(t *testing.T) {
	t.Helper()
	if err := startFailure(); err != nil {
		t.Skipf("the test binary cannot start itself, as under an emulator: %v", err)
	}
}

// run returns what a command that must succeed writes to standard output.
func run(t *testing.T, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.Command("dualfit", args...)
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("dualfit %q: %v\n%s", args, err, &stderr)
	}
	return stdout
}

func statusOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// runScripts runs each script of a folder, with the examples in its working directory.
func runScripts(t *testing.T, dir string) {
	needCommand(t)
	testscript.Run(t, testscript.Params{
		Dir: dir,
		Setup: func(e *testscript.Env) error {
			e.Vars = append(e.Vars, "GORACE="+os.Getenv("GORACE"))
			return os.CopyFS(filepath.Join(e.WorkDir, "examples"), os.DirFS("../../examples"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"fails": scriptFails, "alter": scriptAlter},
	})
}

// scriptFails is "fails STATUS dualfit ARGS...".
func scriptFails(ts *testscript.TestScript, _ bool, args []string) {
	if got := statusOf(ts.Exec(args[1], args[2:]...)); strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// scriptAlter is "alter FILE PATTERN REPLACEMENT". It writes altered.json, or altered.csv.
func scriptAlter(ts *testscript.TestScript, _ bool, args []string) {
	before := ts.ReadFile(args[0])
	after := regexp.MustCompile(args[1]).ReplaceAllString(before, args[2])
	if after == before {
		ts.Fatalf("%s changes nothing", args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs("altered"+filepath.Ext(args[0])), []byte(after), 0o666))
}

func TestScripts(t *testing.T) { runScripts(t, "testdata/script") }
