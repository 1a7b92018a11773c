package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"bfdverify/internal/result/render"
	"bfdverify/internal/support/words"
)

// flagError makes an error of the flag parser a usage error, with the nearest
// name for an unknown flag.
func flagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
		return usagef("%v%s", err, words.Suggest("--"+unknown.GetSpecifiedName(), names))
	}
	return usageError{err}
}

func asStrings[T ~string](values []T) []string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = string(v)
	}
	return names
}

// oneOf returns the value that s names, in any letter case.
func oneOf[T ~string](s string, values []T) (T, error) {
	if v := T(strings.ToLower(strings.TrimSpace(s))); slices.Contains(values, v) {
		return v, nil
	}
	names := asStrings(values)
	return "", fmt.Errorf("%q is not one of %s%s", s, strings.Join(names, ", "), words.Suggest(s, names))
}

// A choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value   T
	allowed []T
}

func (c *choice[T]) String() string { return string(c.value) }
func (c *choice[T]) Type() string   { return strings.Join(asStrings(c.allowed), "|") }

func (c *choice[T]) Set(s string) (err error) {
	c.value, err = oneOf(s, c.allowed)
	return err
}

// choiceFlag adds a choice to cmd, with its first value as the default.
func choiceFlag[T ~string](cmd *cobra.Command, name, usage string, allowed ...T) *T {
	c := &choice[T]{allowed[0], allowed}
	cmd.Flags().Var(c, name, usage)
	complete(cmd, name, asStrings(allowed)...)
	return &c.value
}

func formatFlag(cmd *cobra.Command) *render.Format {
	return choiceFlag(cmd, "format", "text for people, or one JSON object a line", render.Text, render.JSONL)
}

// An amount is a whole number that is not negative, such as 2000000 or 2e6.
type amount int64

func (a *amount) String() string { return strconv.FormatInt(int64(*a), 10) }
func (a *amount) Type() string   { return "N" }

func (a *amount) Set(s string) error {
	n, ok := scaled(s, 1)
	if !ok || n != math.Trunc(n) {
		return errors.New("want a whole number, 0 or more")
	}
	*a = amount(n)
	return nil
}

// scaled returns the number s times unit, if that is not negative and fits an
// int64.
func scaled(s string, unit float64) (float64, bool) {
	n, err := strconv.ParseFloat(s, 64)
	n *= unit
	return n, err == nil && n >= 0 && n < math.MaxInt64
}

// A duration is written as in Go, or as a number of seconds.
type duration time.Duration

func (d *duration) Type() string { return "TIME" }

func (d *duration) String() string {
	if *d == 0 {
		return "0"
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(s string) error {
	if n, ok := scaled(s, float64(time.Second)); ok {
		*d = duration(math.Ceil(n))
		return nil
	}
	parsed, err := time.ParseDuration(s)
	if err != nil || parsed < 0 {
		return errors.New("want a time such as 500ms, 30s or 1h30m")
	}
	*d = duration(parsed)
	return nil
}

// A size is a number of bytes. K and KiB mean 1024, and KB means 1000.
type size int64

func (z *size) String() string { return strconv.FormatInt(int64(*z), 10) }
func (z *size) Type() string   { return "SIZE" }

func (z *size) Set(s string) error {
	number := strings.TrimRightFunc(s, unicode.IsLetter)
	unit := -1.0
	if suffix := strings.ToUpper(s[len(number):]); suffix == "" || suffix == "B" {
		unit = 1
	} else if power := float64(strings.IndexByte("KMGT", suffix[0]) + 1); power > 0 {
		switch suffix[1:] {
		case "", "I", "IB":
			unit = math.Pow(1024, power)
		case "B":
			unit = math.Pow(1000, power)
		}
	}
	n, ok := scaled(strings.TrimSpace(number), unit)
	if !ok || unit < 0 {
		return errors.New("want a size such as 512M, 1.5GiB or 8GB")
	}
	*z = size(math.Ceil(n))
	return nil
}
