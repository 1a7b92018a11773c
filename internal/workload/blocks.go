package workload

// This file writes the parts of a .bfd file from words.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func spaced(words []string) string { return strings.Join(words, " ") }

// numbered returns each of the names with 0 after it, then each with 1, and so on.
func numbered(names string, count int) (all []string) {
	for i := range count {
		for name := range strings.FieldsSeq(names) {
			all = append(all, name+strconv.Itoa(i))
		}
	}
	return all
}

// header returns the lines before the first automaton.
func header(controllable, uncontrollable []string, further ...string) []byte {
	b := []byte("bfd 2\n")
	for _, event := range controllable {
		b = fmt.Appendf(b, "event %s\n", event)
	}
	for _, event := range uncontrollable {
		b = fmt.Appendf(b, "event %s uncontrollable\n", event)
	}
	for _, line := range further {
		b = append(b, line+"\n"...)
	}
	return b
}

func appendBlock(b []byte, head string, states []string, lines ...[]string) []byte {
	b = fmt.Appendf(b, "%s\n  states %s\n", head, spaced(states))
	for _, line := range slices.Concat(lines...) {
		b = fmt.Appendf(b, "  %s\n", line)
	}
	return append(b, "end\n"...)
}

// appendMachine appends an automaton whose edges each begin "FROM EVENT TO". Its first state is
// initial and marked.
func appendMachine(b []byte, head string, edges []string, further ...string) []byte {
	var states, events, lines []string
	seen := map[string]bool{}
	note := func(list *[]string, name string) {
		if !seen[name] {
			seen[name] = true
			*list = append(*list, name)
		}
	}
	for _, edge := range edges {
		words := strings.Fields(edge)
		note(&states, words[0])
		note(&events, words[1])
		note(&states, words[2])
		lines = append(lines, "edge "+edge)
	}
	opening := []string{"alphabet " + spaced(events), "initial " + states[0], "marked " + states[0]}
	return appendBlock(b, head, states, opening, further, lines)
}

// station returns lines with the number i for each "#", and the number before it for each "@".
func station(i int, lines ...string) []string {
	numbers := strings.NewReplacer("#", strconv.Itoa(i), "@", strconv.Itoa(i-1))
	for k, line := range lines {
		lines[k] = numbers.Replace(line)
	}
	return lines
}
