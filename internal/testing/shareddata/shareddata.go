// Package shareddata finds the public instances that tests and benchmarks read.
// They are not part of the project.
package shareddata

import (
	"os"
	"path/filepath"
	"testing"
)

// Dir returns $DUALFIT_DATA, or else ../shared/data seen from the repository's root.
func Dir() string {
	if dir := os.Getenv("DUALFIT_DATA"); dir != "" {
		return dir
	}
	dir, _ := os.Getwd()
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "kernels_amd64.s")); err == nil {
			return filepath.Join(dir, "..", "shared", "data")
		}
	}
	return filepath.Join("..", "shared", "data")
}

// Path returns the path of a data file, and skips the test where it is absent.
func Path(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Dir(), filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is absent; set DUALFIT_DATA to run this", name)
	}
	return path
}
