package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/shareddata"
)

var consoleBlock = regexp.MustCompile("(?s)```console(\n.*?)```")

// scriptFor turns a page's console blocks into a script. After each "$ command"
// stands its output, in which "..." is any text.
func scriptFor(t *testing.T, page string) string {
	text, err := os.ReadFile(filepath.Join("../../docs", page))
	if err != nil {
		t.Fatal(err)
	}
	quote := func(word string) string { return "'" + strings.ReplaceAll(word, "'", "''") + "'" }
	var script strings.Builder
	for _, block := range consoleBlock.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\r", ""), -1) {
		for _, step := range strings.Split(strings.ReplaceAll(block[1], "\\\n", ""), "\n$ ")[1:] {
			command, output, _ := strings.Cut(step, "\n")
			command = strings.Replace(command, "go run ./cmd/dualfit", "dualfit", 1)
			pattern := regexp.QuoteMeta(strings.TrimRight(output, "\n"))
			pattern = strings.NewReplacer(`\.\.\.`, `.*`, "\n", `\n`).Replace(pattern)
			fmt.Fprintf(&script, "exec sh -c %s\nstdout %s\n", quote("exec 2>&1; "+command), quote(`(?s)\A`+pattern+`\n?\z`))
		}
	}
	if script.Len() == 0 {
		t.Fatalf("%s has no examples", page)
	}
	return script.String()
}

func TestDocsExamples(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples need a Unix shell")
	}
	for page, files := range map[string][]string{
		"../README.md":              nil,
		"command.md":                nil,
		"input.md":                  nil,
		"limits.md":                 nil,
		"result-file.md":            nil,
		"exact.md":                  nil,
		"proof.md":                  nil,
		"guides/typical-days.md":    nil,
		"guides/depots.md":          {"points/cities15000.txt.gz"},
		"guides/representatives.md": {"formats/phylip-lower-primates.dist"},
		"guides/stores.md":          {"formats/sf-network-distance.csv"},
	} {
		t.Run(filepath.Base(page), func(t *testing.T) {
			if page == "guides/depots.md" { // it solves for every city in the world
				sample.LongOnly(t)
			}
			script, dir := "", t.TempDir()
			for _, file := range files {
				path, _ := filepath.Abs(shareddata.Path(t, file))
				script += fmt.Sprintf("cp '%s' .\n", path)
			}
			if err := os.WriteFile(filepath.Join(dir, "page.txtar"), []byte(script+scriptFor(t, page)), 0o666); err != nil {
				t.Fatal(err)
			}
			runScripts(t, dir)
		})
	}
}
