package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestHelpListsEveryFlagOnce(t *testing.T) {
	for _, name := range []string{"solve", "sweep", "verify"} {
		var help strings.Builder
		root := newRootCommand()
		root.SetOut(&help)
		root.SetArgs([]string{name, "--help"})
		command, err := root.ExecuteC()
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(help.String(), "\n\nCommon flags:\n  -k, ") {
			t.Errorf("the help of %s does not start its flags with the common ones:\n%s", name, &help)
		}
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			listed := regexp.MustCompile(`(?m)^  (-\w, |    )--`+flag.Name+` `).FindAllString(help.String(), -1)
			if len(listed) != 1 {
				t.Errorf("the help of %s lists --%s %d times: put it in one of flagGroups", name, flag.Name, len(listed))
			}
		})
	}
}
