package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualfit/dualfit/internal/files/outfile"
	"github.com/dualfit/dualfit/internal/show/plot"
)

// outputs are the flags that say where a result goes.
type outputs struct {
	json            bool
	files, pictures []string
}

// writers are the ways in which a command can write its result.
type writers struct {
	text, json, csv, geoJSON func(io.Writer) error
	picture                  func(io.Writer, plot.Format) error
}

func (o *outputs) addFlags(command *cobra.Command) {
	command.Flags().BoolVar(&o.json, "json", false, "print the result as JSON")
	command.Flags().StringArrayVar(&o.files, "out", nil, "save the result in a .json, .csv or .geojson `FILE`; may be repeated")
	cobra.CheckErr(command.MarkFlagFilename("out", "json", "csv", "geojson"))
}

func (o *outputs) addPlotFlag(command *cobra.Command) {
	command.Flags().StringArrayVar(&o.pictures, "plot", nil, "draw the result in a .svg or .png `FILE`")
	cobra.CheckErr(command.MarkFlagFilename("plot", "svg", "png"))
}

func (o *outputs) wantJSON() bool { return o.json || o.wants(".json") }

func (o *outputs) wants(ending string) bool {
	return slices.ContainsFunc(o.files, func(path string) bool { return extension(path) == ending })
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// check refuses, before any work is done, a path that cannot be written or that is one of the inputs.
func (o *outputs) check(inputs ...string) error {
	for at, path := range slices.Concat(o.files, o.pictures) {
		flag := "--out"
		allowed := []string{".json", ".csv", geoJSON}
		if at >= len(o.files) {
			flag = "--plot"
			allowed = []string{string(plot.SVG), string(plot.PNG)}
		}
		if !slices.Contains(allowed, extension(path)) {
			return refuse(fmt.Sprintf("%s: found %q, expected a name that ends in %s", flag, path, strings.Join(allowed, " or ")))
		}
		if slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, path) }) {
			return refuse(fmt.Sprintf("%s: %s is also an input; choose another name", flag, path))
		}
		if err := outfile.Check(path); err != nil {
			return badInput{err}
		}
	}
	return nil
}

func sameFile(input, output string) bool {
	in, inErr := os.Stat(input)
	if input == "-" {
		in, inErr = os.Stdin.Stat()
	}
	out, outErr := os.Stat(output)
	return inErr == nil && outErr == nil && os.SameFile(in, out)
}

// write tries every output, so that one failure does not lose the others. Files
// come first, since a reader of standard output may be slow or gone.
func (o *outputs) write(f writers) error {
	var failures []error
	for _, path := range o.files {
		form := map[string]func(io.Writer) error{".json": f.json, ".csv": f.csv, geoJSON: f.geoJSON}[extension(path)]
		failures = append(failures, saveFile(path, form))
	}
	for _, path := range o.pictures {
		failures = append(failures, saveFile(path, func(w io.Writer) error { return f.picture(w, plot.Format(extension(path))) }))
	}
	form := f.text
	if o.json {
		form = f.json
	}
	failures = append(failures, printToStdout(form))
	failures = slices.DeleteFunc(failures, func(err error) bool { return err == nil })
	if len(failures) == 0 {
		return nil
	}
	for _, err := range failures[1:] {
		note("dualfit: " + err.Error())
	}
	return failures[0]
}

func saveFile(path string, form func(io.Writer) error) error {
	var content bytes.Buffer
	if err := form(&content); err != nil {
		return fmt.Errorf("cannot make %s: %w", path, err)
	}
	// A second Ctrl-C waits for the lock, so that it leaves no draft behind. Writing to a pipe
	// makes no draft and may block, so it must not hold the lock.
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
		saving.Lock()
		defer saving.Unlock()
	}
	return outfile.Replace(path, content.Bytes())
}

// printToStdout writes one form of a result to standard output.
func printToStdout(form func(io.Writer) error) error {
	out := bufio.NewWriter(os.Stdout)
	err := cmp.Or(form(out), out.Flush())
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write to standard output: %w", inner.Err)
	}
	return err
}
