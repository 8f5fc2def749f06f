package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dualfit/dualfit/internal/files/input"
)

// readFlags say how to read a file.
type readFlags struct {
	flags *pflag.FlagSet
	spec  input.Spec
}

func (f *readFlags) given(name string) bool { return f.flags.Changed(name) }

// addLayoutFlags adds the flags that find the rows and their numbers.
func (f *readFlags) addLayoutFlags(command *cobra.Command) {
	f.flags = command.Flags()
	addWordFlag(command, &f.spec.Input, "input", "the `KIND` of file", input.Kinds())
	f.flags.StringSliceVar(&f.spec.Columns, "columns", nil, "the `COLUMNS` that hold coordinates, by name or by position from 1, or\nranges such as 2..151; for pairs: client, candidate, distance")
	f.flags.StringVar(&f.spec.ID, "id", "", "the `COLUMN` that names the rows")
	addWordFlag(command, &f.spec.Missing, "missing", "a `WORD` for what to do with rows that lack a coordinate", input.MissingWords())
	f.flags.Func("similarity", "the matrix or pairs hold similarities s, and a distance is `TOP` − s", func(text string) error {
		top, err := strconv.ParseFloat(text, 64)
		f.spec.Similarity = &top
		if err != nil {
			return errors.New("expected the greatest possible similarity, such as 1 or 100")
		}
		return nil
	})
}

func (f *readFlags) addReadFlags(command *cobra.Command) {
	f.addLayoutFlags(command)
	addChoiceFlag(command, &f.spec.Metric, "metric", "the distance between points or strings")
	f.flags.Func("window", "for dtw, let a path stray at most `W` steps (default: any number)", func(text string) error {
		f.spec.Window = new(int)
		return newDecimalFlag(f.spec.Window).Set(text)
	})
	f.flags.Func("channels", "for dtw, a row holds `C` series of equal length, one after another", func(text string) error {
		f.spec.Channels = new(int)
		return newDecimalFlag(f.spec.Channels).Set(text)
	})
	f.flags.StringSliceVar(&f.spec.Categorical, "categorical", nil, "for gower, `COLUMNS` whose numbers stand for categories")
	f.flags.BoolVar(&f.spec.Standardize, "standardize", false, "give each coordinate a mean of 0 and a standard deviation of 1")
	f.addSymmetricFlag()
	f.flags.StringVar(&f.spec.Candidates, "candidates", "", "a `FILE` of candidate centres other than the clients")
	f.flags.StringVar(&f.spec.Weights, "weights", "", "a `COLUMN`, or a file with one weight per client")
}

func (f *readFlags) addSymmetricFlag() {
	f.flags.BoolVar(&f.spec.Symmetric, "symmetric", false, "fill in absent pairs, or a matrix's zeros, from the other direction")
}

// addFormFlags adds the flags that few files need, so it comes late in the help.
func (f *readFlags) addFormFlags(command *cobra.Command) {
	form := &f.spec.Form
	addWordFlag(command, &form.Header, "header", "a `WORD` for whether the table has a header", input.Headers())
	f.flags.Var(newDecimalFlag(&form.Skip), "skip", "skip the file's first `N` lines")
	addWordFlag(command, &form.Delimiter, "delimiter", "the `WORD` for what separates cells", input.Delimiters())
	addWordFlag(command, &form.Decimal, "decimal", "the `WORD` for the decimal mark", input.Decimals())
	f.flags.StringVar(&form.Encoding, "encoding", "", "the `NAME` of a code page, such as windows-1251 or shift_jis")
	f.flags.StringVar(&form.Sheet, "sheet", "", "the `NAME` of a workbook's sheet, or its position from 1")
	f.flags.StringVar(&form.Array, "array", "", "the `NAME` of an array in a .npz or JSON file, such as durations")
}

// addWordFlag adds a flag whose value is one of some words.
func addWordFlag(command *cobra.Command, value *string, name, usage string, words []string) {
	command.Flags().Func(name, usage, func(word string) error {
		*value = word
		if !slices.Contains(words, word) {
			return fmt.Errorf("expected one of %s", strings.Join(words, ", "))
		}
		return nil
	})
	offerWords(command, name, words)
}

// applyTo returns a saved way of reading, changed by the flags that were given.
func (f *readFlags) applyTo(spec input.Spec) input.Spec {
	if slices.ContainsFunc([]string{"input", "columns", "id", "header", "skip", "delimiter", "decimal", "sheet"}, f.given) {
		spec.Guesses = nil // they were made under other flags
	}
	replaceIf(f.given("input"), &spec.Input, f.spec.Input)
	replaceIf(f.given("columns"), &spec.Columns, f.spec.Columns)
	replaceIf(f.given("id"), &spec.ID, f.spec.ID)
	replaceIf(f.given("metric"), &spec.Metric, f.spec.Metric)
	replaceIf(f.given("window"), &spec.Window, f.spec.Window)
	replaceIf(f.given("channels"), &spec.Channels, f.spec.Channels)
	replaceIf(f.given("categorical"), &spec.Categorical, f.spec.Categorical)
	replaceIf(f.given("standardize"), &spec.Standardize, f.spec.Standardize)
	replaceIf(f.given("missing"), &spec.Missing, f.spec.Missing)
	replaceIf(f.given("similarity"), &spec.Similarity, f.spec.Similarity)
	replaceIf(f.given("symmetric"), &spec.Symmetric, f.spec.Symmetric)
	replaceIf(f.given("candidates"), &spec.Candidates, f.spec.Candidates)
	replaceIf(f.given("weights"), &spec.Weights, f.spec.Weights)
	replaceIf(f.given("header"), &spec.Header, f.spec.Header)
	replaceIf(f.given("skip"), &spec.Skip, f.spec.Skip)
	replaceIf(f.given("delimiter"), &spec.Delimiter, f.spec.Delimiter)
	replaceIf(f.given("decimal"), &spec.Decimal, f.spec.Decimal)
	replaceIf(f.given("encoding"), &spec.Encoding, f.spec.Encoding)
	replaceIf(f.given("sheet"), &spec.Sheet, f.spec.Sheet)
	replaceIf(f.given("array"), &spec.Array, f.spec.Array)
	return spec
}
