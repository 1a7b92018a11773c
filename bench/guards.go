package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// guards times the synthesis that builds no product, and models with variables.
func (b *bench) guards() {
	b.largeSupervisors()
	b.cifBenchmarks()
}

// supremal returns the command that synthesises, verifies and writes K↑.
func (b *bench) supremal(args ...string) []string {
	return b.limited(append([]string{"synth", "supremal", "-o", filepath.Join(b.dir, "out.bfd")}, args...)...)
}

func (b *bench) largeSupervisors() {
	if b.wanted("line-8") {
		header("`synth supremal`", "time", "peak memory", "baseline", "its memory", "ratio")
		b.againstBaseline("line-8", b.supremal(b.model("line-8")...))
	}
	header("`synth supremal --count`", "controlled states", "guards", "time", "peak memory")
	for _, name := range []string{"line-100", "crispline-200", "phil-200"} {
		if b.wanted(name) {
			s := raceFor(briefly, b.supremal(append(b.model(name), "--count")...))[0]
			row(name, s.count("controlled_states"), s.count("guards"), s.seconds(), s.megabytes())
		}
	}
}

// cifBenchmarks times ESCET's benchmark models. The counts are from runs of their own, since
// a verdict or a supervisor may come without the reachable states.
func (b *bench) cifBenchmarks() {
	if !b.hasCases(cifFolder) {
		return
	}
	header("model", "automata", "variables", "reachable states", "verdict", "check", "its memory", "controlled states", "synthesis", "its memory")
	for _, name := range b.benchmarks() {
		if !b.wanted(name) {
			continue
		}
		path := b.benchmarkPath(name)
		automata, variables := b.size(path)
		checked := raceFor(briefly, b.limited("check", path))[0]
		synthesised := raceFor(briefly, b.supremal(path))[0].succeeded()
		reachable := run(b.limited("check", "--count", path)...).count("reachable_states")
		controlled := run(b.supremal("--count", path)...).count("controlled_states")
		row(name, strconv.Itoa(automata), strconv.Itoa(variables),
			reachable, checked.outcome(), checked.seconds(), checked.megabytes(),
			controlled, synthesised.seconds(), synthesised.megabytes())
	}
}

// size counts the automata and variables of a model, as it is read.
func (b *bench) size(path string) (automata, variables int) {
	converted := filepath.Join(b.dir, "size.json")
	run(b.bfdverify, "convert", path, "-o", converted).succeeded()
	m := readJSON[struct{ Automata, Variables []struct{} }](converted)
	return len(m.Automata), len(m.Variables)
}

var limitReached = regexp.MustCompile(`(timeout|max-memory): `)

// outcome is the verdict, for a table that goes on after an error.
func (s sample) outcome() string {
	if s.status == 2 {
		return "error"
	}
	// The first verdict is the model's.
	_, rest, _ := strings.Cut(s.output, `"verdict":"`)
	verdict, _, _ := strings.Cut(rest, `"`)
	return verdict
}

// count returns a number of the JSON output, a long one by its first digits, or else says
// why there is none.
func (s sample) count(key string) string {
	found := regexp.MustCompile(`"` + key + `":"?(\d+)`).FindStringSubmatch(s.output)
	limit := limitReached.FindStringSubmatch(s.output)
	switch {
	case found != nil && len(found[1]) > 12:
		digits := found[1]
		return fmt.Sprintf("%c.%s…e%d", digits[0], digits[1:3], len(digits)-1)
	case found != nil:
		return found[1]
	case limit != nil:
		return limit[1]
	case s.status == 2:
		return "error"
	}
	return ""
}
