package cli

import (
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"bfdverify/format"
	"bfdverify/internal/corpus/load"
)

// complete makes the shell offer the values for a flag, and no files.
func complete(cmd *cobra.Command, flag string, values ...string) {
	completeWith(cmd, flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

func completeWith(cmd *cobra.Command, flag string, f cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(flag, f); err != nil {
		panic(err) // the flag was not defined
	}
}

// completeList offers the values for the last item of a list with commas.
func completeList(typed string, values []string) ([]string, cobra.ShellCompDirective) {
	before := typed[:strings.LastIndexByte(typed, ',')+1]
	given := strings.Split(before, ",")
	var offers []string
	for _, v := range values {
		if strings.HasPrefix(before+v, typed) && !slices.Contains(given, v) {
			offers = append(offers, before+v)
		}
	}
	return offers, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

// eventsOf returns, for the shell to offer, the events of the model that the
// first argument names. A name that a shell would act on is left out.
func eventsOf(args []string) []string {
	if len(args) == 0 {
		return nil
	}
	if info, err := os.Stat(args[0]); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := format.ReadFile(args[0], format.Options{})
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(load.EventNames(file.Model), func(name string) bool { return !isShellWord(name) })
}

func isShellWord(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_.-+", r)
	})
}
