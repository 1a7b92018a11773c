package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	// briefly is how long a command is repeated for, in a suite of many.
	briefly = 100 * time.Millisecond
	// slowestPeer is the most seconds that libFAUDES may have been recorded to take on a
	// model for it to be run.
	slowestPeer = 8
)

// wanted reports whether -only lets a model be timed.
func (b *bench) wanted(name string) bool { return regexp.MustCompile(b.only).MatchString(name) }

// limited returns a command with JSON output that cannot run away.
func (b *bench) limited(args ...string) []string {
	return slices.Concat([]string{b.bfdverify}, args, []string{"--format", "jsonl", "--timeout", "60s", "--max-memory", "4G"})
}

// modular times nonblocking on models whose products cannot be enumerated.
func (b *bench) modular() {
	b.modularCases()
	b.lineSeeds()
	b.lineGrowth()
	b.transferLine()
}

// A modularCase is a composition of files, with its answer by states.
type modularCase struct {
	Name                       string
	Files                      []string
	Nonblocking, Deterministic bool
	Recorded                   *struct {
		Seconds float64 `json:"user_seconds"`
	} `json:"libfaudes"`
}

// modularCommands returns our command, and libFAUDES's if that is to be run.
func (b *bench) modularCommands(c modularCase) [][]string {
	ours, theirs := b.limited("check", "--property", "nonblocking"), []string{b.faudes, "nonblocking"}
	if !c.Deterministic {
		ours = append(ours, "--by", "states")
	}
	for _, name := range c.Files {
		path := b.unpacked("modular", name)
		ours, theirs = append(ours, "--plant", path), append(theirs, path)
	}
	if b.faudes == "" || c.Recorded == nil || c.Recorded.Seconds > slowestPeer {
		return [][]string{ours}
	}
	return [][]string{ours, theirs}
}

// modularCases times the reference models beside libFAUDES's compositional check. Both
// verdicts are held against the recorded one, which libFAUDES is known to miss on some.
func (b *bench) modularCases() {
	if !b.hasCases("modular") {
		return
	}
	if b.faudes == "" {
		fmt.Println("\nNo libFAUDES program was given, so bfdverify runs alone.")
	}
	header("model", "automata", "nonblocking", "bfdverify", "its memory", "libFAUDES", "its memory", "ratio")
	var ratios []float64
	var costly, behind []string
	for _, c := range readJSON[struct{ Models []modularCase }](filepath.Join(b.cases, "modular", "expected.json")).Models {
		if !b.wanted(c.Name) {
			continue
		}
		want := map[bool]string{true: "holds", false: "fails"}[c.Nonblocking]
		runs := raceFor(briefly, b.modularCommands(c)...)
		ours := runs[0]
		if ours.decided() && ours.verdict() != want {
			must(fmt.Errorf("%s: nonblocking %s, want %s", c.Name, ours.verdict(), want))
		}
		if !ours.decided() || ours.time > time.Second || ours.memory > 500e6 {
			costly = append(costly, c.Name)
		}
		cells := []string{c.Name, strconv.Itoa(len(c.Files)), ours.verdict(), ours.seconds(), ours.megabytes()}
		if len(runs) == 1 {
			row(append(cells, "not run", "", "")...)
			continue
		}
		theirs := runs[1].expect("nonblocking ")
		ratio, remark := ours.speedup(theirs), ""
		if !strings.Contains(theirs.output, "nonblocking "+want) {
			remark = " (wrong verdict)"
		}
		if theirs.time >= 300*time.Millisecond && theirs.time <= 5*time.Second {
			ratios = append(ratios, ratio)
		}
		if theirs.time > 50*time.Millisecond && ratio < 1 {
			behind = append(behind, c.Name)
		}
		row(append(cells, theirs.seconds()+remark, theirs.megabytes(), times(ratio))...)
	}
	fmt.Printf("\nUndecided, or over 1 s or 500 MB: %s\n", listed(costly))
	if len(ratios) > 0 {
		fmt.Printf("\nGeometric mean over the %d models that take libFAUDES 0.3 to 5 s: %s\n", len(ratios), times(geometricMean(ratios)))
	}
	if b.faudes != "" {
		fmt.Printf("\nSlower, though libFAUDES takes over 50 ms: %s\n", listed(behind))
	}
}

func listed(names []string) string { return cmp.Or(strings.Join(names, ", "), "none") }

// lineSeeds times the default properties of a fuzzy line, once on each seed.
func (b *bench) lineSeeds() {
	const name = "line-100"
	if !b.wanted(name) || b.seeds < 1 {
		return
	}
	var runs []sample
	var undecided []string
	for i := range b.seeds {
		seed := strconv.Itoa(i + 1)
		s := run(b.limited("check", b.seeded(name, i+1))...)
		if !s.decided() {
			undecided = append(undecided, seed)
		}
		runs = append(runs, s)
	}
	byTime := func(a, b sample) int { return cmp.Compare(a.time, b.time) }
	worst := slices.Index(runs, slices.MaxFunc(runs, byTime))
	largest := slices.MaxFunc(runs, func(a, b sample) int { return cmp.Compare(a.memory, b.memory) })
	median := slices.SortedFunc(slices.Values(runs), byTime)[len(runs)/2]
	header("default properties", "median", "slowest", "its seed", "most memory", "undecided seeds")
	row(fmt.Sprintf("%s, seeds 1 to %d", name, b.seeds), median.seconds(), runs[worst].seconds(), strconv.Itoa(worst+1), largest.megabytes(), listed(undecided))
}

// lineGrowth times the default properties of ever longer fuzzy lines, until one is undecided.
func (b *bench) lineGrowth() {
	header("default properties", "verdict", "time", "peak memory")
	var points strings.Builder
	for _, size := range []int{5, 10, 20, 50, 100, 200, 500, 1000} {
		name := fmt.Sprint("line-", size)
		if !b.wanted(name) {
			continue
		}
		s := raceFor(briefly, b.limited("check", b.workload(name)))[0]
		if !s.decided() {
			row(name, "not all decided", s.seconds(), s.megabytes())
			break
		}
		row(name, s.verdict(), s.seconds(), s.megabytes())
		fmt.Fprintln(&points, size, s.time.Seconds(), "bfdverify")
	}
	b.draw(b.linePlot, points.String(), "The default properties of the fuzzy line-N, whole process", "machines N")
}

// transferLine times the largest model that the baseline can enumerate.
func (b *bench) transferLine() {
	const name = "tline_6.wmod"
	if !b.wanted(name) || !b.hasCases("waters") {
		return
	}
	header("`--property nonblocking`", "time", "peak memory", "baseline", "its memory", "ratio")
	b.againstBaseline(name, b.check("nonblocking", filepath.Join(b.cases, "waters", name)))
}

// againstBaseline prints the row of a command that must succeed. The baseline takes
// seconds, so it is run once.
func (b *bench) againstBaseline(name string, command []string) {
	ours := raceFor(time.Second, command)[0].succeeded()
	if b.baseline == "" {
		row(name, ours.seconds(), ours.megabytes(), "not given", "", "")
		return
	}
	old := run(append([]string{b.baseline}, command[1:]...)...).succeeded()
	row(name, ours.seconds(), ours.megabytes(), old.seconds(), old.megabytes(), times(ours.speedup(old)))
}
