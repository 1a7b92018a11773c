package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"bfdverify/internal/cli/calc"
	"bfdverify/internal/corpus/bounded"
	"bfdverify/internal/format/table"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// maxRanked bounds the names of a table, since ranking compares each two.
const maxRanked = 1000

// addScores puts the degrees of a table of scores on a sheet.
func addScores(s *session, sheet *calc.Sheet, path string, scaled bool) error {
	data, err := readTable(s, path)
	if err != nil {
		return err
	}
	src, guess, fault := text.Decode(data)
	if fault != nil {
		return fmt.Errorf("line %d: %s", fault.Line, fault.Msg)
	}
	err = s.models.Grow(table.Bytes(src))
	if err != nil {
		return err
	}
	degrees, err := table.Scores(src, func() error { return s.budget.Err(s.ctx) }, scaled, "add --scaled")
	if err != nil {
		return err
	}
	if len(degrees) > maxRanked {
		return fmt.Errorf("too many names to rank: the table has %d, and the limit is %d", len(degrees), maxRanked)
	}
	if guess != nil && slices.ContainsFunc(degrees, func(d table.Named) bool { return !text.IsASCII([]byte(d.Name.Text)) }) {
		s.stream.Diagnose("warning: " + path + ": " + guess.Msg)
	}
	for _, d := range degrees {
		if !sheet.Define(d.Name.Text, d.Text, d.Degree) {
			return d.Name.Errorf("%s is already defined", words.Quote(d.Name.Text))
		}
	}
	return nil
}

func readTable(s *session, path string) ([]byte, error) {
	err := table.CheckName(path)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, bounded.WithoutPath(err)
	}
	if !info.Mode().IsRegular() { // opening a pipe could wait for ever
		return nil, errors.New("this is not a regular file")
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, bounded.WithoutPath(err)
	}
	defer f.Close()
	return bounded.ReadAll(bounded.NewDeadline(s.ctx, 0).Reader(f), nil, info.Size, s.models.Grow)
}
