package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagGroups orders the help by subject, the common flags first. A test fails if a flag is in none of them.
var flagGroups = []struct{ title, flags string }{
	{"Common flags", "k opening-cost objective metric columns weights effort out plot json help"},
	{"Centres", "candidates fixed start centers"},
	{"Limits on centres and clients", "capacity min-load demand outliers max-distance"},
	{"Distances", "standardize window channels categorical similarity symmetric squared round"},
	{"What the file holds", "input id missing"},
	{"How the file was saved", "header skip delimiter decimal encoding sheet array"},
	{"The search and its proof", "gap tolerance time-limit proof algorithm epsilon seed"},
	{"The machine", "threads memory kernels profile"},
}

// groupFlagsInHelp makes a command's help list its flags under the titles of flagGroups.
func groupFlagsInHelp(command *cobra.Command) *cobra.Command {
	command.SetUsageFunc(func(command *cobra.Command) error {
		var text strings.Builder
		fmt.Fprintf(&text, "Usage:\n  %s\n\nExamples:\n%s\n", command.UseLine(), command.Example)
		for _, group := range flagGroups {
			if flags := flagsNamed(command, group.flags); flags.HasFlags() {
				fmt.Fprintf(&text, "\n%s:\n%s", group.title, flags.FlagUsages())
			}
		}
		_, err := io.WriteString(command.OutOrStderr(), text.String())
		return err
	})
	return command
}

// flagsNamed returns those of some flags that a command has.
func flagsNamed(command *cobra.Command, names string) *pflag.FlagSet {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	for name := range strings.FieldsSeq(names) {
		if flag := command.Flags().Lookup(name); flag != nil {
			flags.AddFlag(flag)
		}
	}
	return flags
}
