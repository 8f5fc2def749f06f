package dualfit_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/dualfit/dualfit"

// A layer says what some packages may import, beside the standard library. Packages of
// the module go by their directory. A pattern that ends in "/..." covers a whole tree.
type layer struct {
	packages string
	imports  []string
}

// anyLibrary stands for every package outside the module.
const anyLibrary = "any library"

// lightLibraries are all that a program links by importing the root package.
var lightLibraries = []string{"github.com/klauspost/cpuid/v2", "golang.org/x/..."}

// solverParts lists the solver's packages from the bottom up.
var solverParts = []string{"internal/heap", "internal/pick", "internal/metric/...", "internal/machine/...", "kernels/...", "layout/...", "core/...", "solver/..."}

// upTo returns a part of the solver and everything below it.
func upTo(part string) []string {
	return slices.Concat(lightLibraries, solverParts[:1+slices.Index(solverParts, part)])
}

// aboveAPI is what the readers and writers of files stand on.
var aboveAPI = []string{anyLibrary, ".", "internal/files/...", "internal/heap", "internal/jsonform", "internal/machine/...", "internal/pick", "internal/question"}

// layers runs from the bottom up. The first that covers a package is its rule.
var layers = []layer{
	{"internal/heap", nil},
	{"internal/pick", nil},
	{"internal/jsonform", nil},
	{"internal/question", nil},
	{"internal/metric/...", []string{"internal/pick"}},
	{"internal/check/...", []string{"internal/check/..."}},

	{"internal/machine/...", upTo("internal/machine/...")},
	{"kernels/...", upTo("kernels/...")},
	{"layout/...", upTo("layout/...")},
	{"internal/labels", upTo("layout/...")},
	{"core/...", upTo("core/...")},
	{"solver/...", upTo("solver/...")},
	{".", append(upTo("solver/..."), "internal/check/...", "internal/jsonform", "internal/labels", "internal/question")},

	{"internal/files/...", append([]string{"layout"}, aboveAPI...)},
	{"internal/show/...", append([]string{"internal/show/..."}, aboveAPI...)},
	{"cmd/dualfit/...", append([]string{"cmd/dualfit/...", "internal/show/..."}, aboveAPI...)},
	{"cmd/dualfit-beam/...", append([]string{"cmd/dualfit-beam/...", "kernels"}, aboveAPI...)},
	{"cmd/libdualfit/...", append([]string{"cmd/libdualfit/...", "internal/show/report"}, aboveAPI...)},
	{"examples/...", []string{"."}},
	{"internal/testing/...", slices.Concat(upTo("solver/..."), aboveAPI, []string{"internal/testing/..."})},
	{"bench/...", slices.Concat(upTo("solver/..."), aboveAPI, []string{"bench/...", "internal/testing/..."})},
}

func covers(pattern, path string) bool {
	if tree, ok := strings.CutSuffix(pattern, "/..."); ok {
		return path == tree || strings.HasPrefix(path, tree+"/")
	}
	return path == pattern
}

func anyCovers(patterns []string, path string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool { return covers(pattern, path) })
}

// isLibrary tells a path outside the module, which starts with a host, from a directory.
func isLibrary(path string) bool {
	host, _, _ := strings.Cut(path, "/")
	return path != "." && strings.Contains(host, ".")
}

// importGraph returns what each package imports beyond the standard library. It reads
// the files of every system and build tag, but no tests.
func importGraph(t *testing.T) map[string][]string {
	graph := map[string][]string{}
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && path != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.') {
			return filepath.SkipDir
		}
		if !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		dir := filepath.ToSlash(filepath.Dir(path))
		imports := graph[dir]
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value) // the parser has accepted it
			switch {
			case imported == module:
				imports = append(imports, ".")
			case isLibrary(imported):
				imports = append(imports, strings.TrimPrefix(imported, module+"/"))
			}
		}
		slices.Sort(imports)
		graph[dir] = slices.Compact(imports)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return graph
}

func TestImportsRunOneWay(t *testing.T) {
	for dir, imports := range importGraph(t) {
		at := slices.IndexFunc(layers, func(l layer) bool { return covers(l.packages, dir) })
		if at < 0 {
			t.Errorf("%s is in no layer: give it one here, and in docs/design/architecture.md", dir)
			continue
		}
		allowed := layers[at].imports
		for _, imported := range imports {
			if isLibrary(imported) && slices.Contains(allowed, anyLibrary) {
				continue
			}
			if !anyCovers(allowed, imported) {
				t.Errorf("%s may not import %s", dir, imported)
			}
		}
	}
}

// linkedBy returns a tree's packages and all that they import, directly or not.
func linkedBy(t *testing.T, pattern string) (linked []string) {
	graph := importGraph(t)
	for dir := range graph {
		if covers(pattern, dir) {
			linked = append(linked, dir)
		}
	}
	if len(linked) == 0 {
		t.Fatalf("there is no package in %s", pattern)
	}
	for at := 0; at < len(linked); at++ {
		for _, imported := range graph[linked[at]] {
			if !slices.Contains(linked, imported) {
				linked = append(linked, imported)
			}
		}
	}
	return linked
}

// The next two tests hold however the table of layers is changed.

func TestCheckerAndSolverShareNoPackage(t *testing.T) {
	solver := linkedBy(t, "solver/...")
	for _, linked := range linkedBy(t, "internal/check/...") {
		if anyCovers(solverParts, linked) || slices.Contains(solver, linked) {
			t.Errorf("the checker links %s, which is the solver's", linked)
		}
	}
}

func TestRootPackageStaysLight(t *testing.T) {
	for _, linked := range linkedBy(t, ".") {
		if isLibrary(linked) && !anyCovers(lightLibraries, linked) {
			t.Errorf("the root package links %s", linked)
		}
	}
}
