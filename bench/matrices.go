package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// seeded generates a workload with a seed. The caller removes it.
func (b *bench) seeded(name string, seed int) string {
	plain, hides := strings.CutPrefix(name, hiddenPrefix)
	if hides {
		return obscured(b.seeded(plain, seed), seed)
	}
	grading, benchmark, isGraded := strings.Cut(name, "=")
	if isGraded {
		return b.graded(grading, benchmark, seed)
	}
	folder := filepath.Join(b.dir, "seeded")
	must(os.MkdirAll(folder, 0o777))
	run(b.bfdverify, "gen", "--seed", strconv.Itoa(seed), name, "-o", folder+string(filepath.Separator)).succeeded()
	return filepath.Join(folder, name+".bfd")
}

// A spread holds one run for each seed.
type spread []sample

func (runs spread) cells() []string {
	if len(runs) == 0 {
		return []string{"", "", ""}
	}
	slices.SortFunc(runs, func(a, b sample) int { return cmp.Compare(a.time, b.time) })
	decided := 0
	for _, s := range runs {
		if s.decided() {
			decided++
		}
	}
	show := func(s sample) string {
		if s.decided() {
			return s.seconds()
		}
		return "unknown"
	}
	return []string{fmt.Sprintf("%d of %d", decided, len(runs)), show(runs[len(runs)/2]), show(runs[len(runs)-1])}
}

// matrices times the default check on full matrices and late faults, on many
// seeds, beside an earlier bfdverify.
func (b *bench) matrices() {
	header("default properties", "decided", "median", "worst", "baseline: decided", "median", "worst")
	for _, name := range []string{"learned-128", "learned-512", "weak-256", "weak-1024", "marked-512"} {
		var ours, baseline spread
		for seed := 1; seed <= b.seeds; seed++ {
			path := b.seeded(name, seed)
			args := []string{"--format", "jsonl", "--timeout", engineLimit.String(), path}
			now := run(append([]string{b.bfdverify}, args...)...)
			ours = append(ours, now)
			if b.baseline != "" {
				before := run(append([]string{b.baseline}, args...)...)
				baseline = append(baseline, before)
				now.agrees(before)
			}
			must(os.Remove(path))
		}
		row(slices.Concat([]string{name}, ours.cells(), baseline.cells())...)
	}
}

// largeMatrices compares the check of the largest full matrices with reading them,
// and tells how much of it is in the kernels.
func (b *bench) largeMatrices() {
	header("default properties", "time", "peak memory", "reading alone", "over reading", "kernels' share of the profile", "of the part in the engines")
	for _, name := range []string{"learned-128", "learned-512", "learned-2048"} {
		path := b.workload(name)
		runs := race([]string{b.bfdverify, "--format", "jsonl", path}, []string{b.bfdverify, "eval", path})
		runs[0].expect(`"kernel":`).expect(`"unknown":0,"errors":0`)
		all, engines, kernels := b.profile(path, max(1, int(5*time.Second/runs[0].time)))
		row(name, runs[0].seconds(), runs[0].megabytes(), runs[1].succeeded().seconds(), times(runs[1].speedup(runs[0])),
			fmt.Sprintf("%.1f%%", 100*kernels/all), fmt.Sprintf("%.0f%%", 100*kernels/engines))
		must(os.Remove(path))
	}
}

// profile returns the milliseconds of CPU that some default checks of a model take:
// in all, in the engines, and in the vector kernels.
func (b *bench) profile(path string, checks int) (all, engines, kernels float64) {
	report := []string{"go", "tool", "pprof", "-top", "-unit", "ms", "-nodefraction", "0", "-nodecount", "1"}
	var profiles []string
	for i := range checks {
		folder := filepath.Join(b.dir, fmt.Sprint("profile", i))
		run(b.bfdverify, "--profile", "cpu", "--profile-dir", folder, path)
		profiles = append(profiles, filepath.Join(folder, "cpu.pprof"))
	}
	under := func(functions string) (ms float64) {
		s := run(slices.Concat(report, []string{"-show_from", functions, "-relative_percentages", b.bfdverify}, profiles)...)
		_, total, _ := strings.Cut(s.expect("% of ").output, "% of ")
		_, err := fmt.Sscanf(total, "%f", &ms)
		must(err)
		return ms
	}
	return under("."), under(`^bfdverify/(check|explore|internal/engine)`), under(`^bfdverify/internal/kernel\.(apply|leq|Leq|.*Apply)`)
}

// cliffs doubles the size of each family until the default check leaves a seed undecided.
// Full matrices stop earlier, since their files grow fourfold.
func (b *bench) cliffs() {
	const seeds, limit = 5, 20 * time.Second
	header("default properties", "decided", "median", "worst")
	for _, family := range []struct {
		name     string
		from, to int
	}{{"learned", 1024, 1024}, {"weak", 2048, 1 << 18}, {"marked", 16384, 1 << 18}} {
		decided := true
		for size := family.from; decided && size <= family.to; size *= 2 {
			name := fmt.Sprint(family.name, "-", size)
			var runs spread
			for seed := 1; seed <= seeds; seed++ {
				path := b.seeded(name, seed)
				s := run(b.bfdverify, "--format", "jsonl", "--timeout", limit.String(), path)
				runs, decided = append(runs, s), decided && s.decided()
				must(os.Remove(path))
			}
			row(append([]string{name}, runs.cells()...)...)
		}
	}
}

// infimal times a large K↓ on many seeds, and on the first beside an earlier bfdverify.
func (b *bench) infimal() {
	const name = "faulty-256"
	command := func(seed int) []string {
		return b.limited("synth", "infimal", "-o", filepath.Join(b.dir, "out.bfd"), b.seeded(name, seed))
	}
	header("`synth infimal`, seed 1", "time", "peak memory", "baseline", "its memory", "ratio")
	b.againstBaseline(name, command(1))
	var runs spread
	var largest sample
	for seed := 1; seed <= b.seeds; seed++ {
		s := run(command(seed)...).succeeded()
		runs = append(runs, s)
		if s.memory > largest.memory {
			largest = s
		}
	}
	header("`synth infimal`", "finished", "median", "worst", "most memory")
	row(slices.Concat([]string{name}, runs.cells(), []string{largest.megabytes()})...)
}
