package main

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
)

// An enumeration counts from 0, and has a name for each of its values and for no other.
type enumeration interface {
	~int
	encoding.TextMarshaler
}

// choices lists an enumeration's names, so a value added to it reaches help and completion by itself.
func choices[T enumeration]() (names []string) {
	for value := T(0); ; value++ {
		name, err := value.MarshalText()
		if err != nil {
			return names
		}
		names = append(names, string(name))
	}
}

func parseChoice[T enumeration](value *T, name string) error {
	at := slices.Index(choices[T](), name)
	if at < 0 {
		return fmt.Errorf("expected one of %s", strings.Join(choices[T](), ", "))
	}
	*value = T(at)
	return nil
}

// A choice is a flag whose value is an enumeration's.
type choice[T enumeration] struct{ value *T }

func (c choice[T]) Set(name string) error { return parseChoice(c.value, name) }
func (c choice[T]) String() string        { return choices[T]()[*c.value] }
func (c choice[T]) Type() string          { return "WORD" }

func addChoiceFlag[T enumeration](command *cobra.Command, value *T, name, usage string) {
	command.Flags().Var(choice[T]{value}, name, usage)
	offerWords(command, name, choices[T]())
}

// offerWords shows a flag's words, the default first, in help and in shell completion.
func offerWords(command *cobra.Command, name string, words []string) {
	flag := command.Flags().Lookup(name)
	flag.Usage += ":\n" + strings.Join(words, ", ")
	flag.DefValue = ""
	cobra.CheckErr(command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

// A decimalFlag holds a whole number. pflag's own integer flags would read 010 as octal.
type decimalFlag[T int | uint64] struct{ value *T }

func newDecimalFlag[T int | uint64](value *T) decimalFlag[T] { return decimalFlag[T]{value} }

func (f decimalFlag[T]) String() string { return fmt.Sprint(*f.value) }
func (f decimalFlag[T]) Type() string   { return "int" }

func (f decimalFlag[T]) Set(text string) error {
	var rest string
	if n, _ := fmt.Sscanf(text, "%d%s", f.value, &rest); n != 1 {
		return errors.New("expected a whole number")
	}
	return nil
}

// parseGap takes "0.01" or "1%".
func parseGap(text string) (float64, error) {
	number, isPercent := strings.CutSuffix(text, "%")
	gap, err := strconv.ParseFloat(number, 64)
	if err != nil || !(gap >= 0 && gap <= math.MaxFloat64) {
		return 0, errors.New("expected 0 or more, such as 0.01 or 1%")
	}
	if isPercent {
		gap /= 100
	}
	// The solver takes a gap of 0 to mean the effort's default, so 0 becomes the smallest gap above it.
	return max(gap, math.SmallestNonzeroFloat64), nil
}

func parseTimeLimit(text string) (time.Duration, error) {
	limit, err := time.ParseDuration(text)
	if err != nil || limit < 0 {
		return 0, errors.New("expected a time with its unit, such as 500ms, 30s or 2m")
	}
	return limit, nil
}

func parseMemory(text string) (int64, error) {
	size, err := humanize.ParseBytes(text)
	if err != nil || size < 1 || size > math.MaxInt64 {
		return 0, errors.New("expected a size such as 500MB or 2GiB")
	}
	return int64(size), nil
}

// parseKs takes numbers and ranges, such as "2..30" or "5,10,20..22", from least to most.
func parseKs(text string, least, most int) ([]int, error) {
	var ks []int
	for part := range strings.SplitSeq(text, ",") {
		first, last, isRange := strings.Cut(part, "..")
		if !isRange {
			last = first
		}
		from, fromErr := strconv.Atoi(strings.TrimSpace(first))
		to, toErr := strconv.Atoi(strings.TrimSpace(last))
		switch {
		case fromErr != nil || toErr != nil || from > to:
			return nil, refuse(fmt.Sprintf("k: found %q, expected a range such as 2..30 or a list such as 5,10,20", part))
		case from < least || to > most:
			return nil, refuse(fmt.Sprintf("k: found %s, expected %d to %d, the number of candidates", part, least, most))
		}
		for k := from; k <= to; k++ {
			ks = append(ks, k)
		}
	}
	slices.Sort(ks)
	return slices.Compact(ks), nil
}

// findCandidates turns the words of --fixed or --start into indices. A number is an
// index from 0 where it can be one; "name:" before it makes it a name.
func findCandidates(flag string, words, names []string, count int) ([]int, error) {
	var indices []int
	for _, word := range words {
		name, onlyName := strings.CutPrefix(strings.TrimSpace(word), "name:")
		named := slices.Index(names, name)
		index, err := strconv.Atoi(name)
		switch {
		case !onlyName && err == nil && index >= 0 && index < count && name == strconv.Itoa(index):
			if named >= 0 && named != index {
				note(fmt.Sprintf("--%s %d is the candidate at index %d, named %q. For the one named %q, write name:%s.",
					flag, index, index, names[index], name, name))
			}
		case named < 0:
			return nil, refuse(fmt.Sprintf("--%s: found %q, expected a candidate's name or an index from 0 to %d", flag, word, count-1))
		case slices.Contains(names[named+1:], name):
			return nil, refuse(fmt.Sprintf("--%s: candidates %d and %d are both named %q; give an index",
				flag, named, named+1+slices.Index(names[named+1:], name), name))
		default:
			index = named
		}
		if !slices.Contains(indices, index) {
			indices = append(indices, index)
		}
	}
	return indices, nil
}
