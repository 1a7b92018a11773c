package main

// This file times how work is shared: among the workers, and among the properties of a check.

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// workers runs the targets of the suites small and degrees, on two seeds. Those that are slow under
// -j 1 are raced against -j 2, and must print and write the same.
func (b *bench) workers() {
	const slow, mostSeeds = 700 * time.Millisecond, 2
	rows := slices.Clone(smallTargets)
	if b.hasCases(cifFolder) {
		for _, grading := range gradings {
			rows = append(rows, b.gradedTargets(grading)...)
		}
	}
	header("model", "seed", "command", "-j 1", "-j 2", "gain")
	for _, t := range rows {
		for seed := 1; seed <= min(b.seeds, mostSeeds) && b.wanted(t.model); seed++ {
			path := b.seeded(t.model, seed)
			if limited(b.bfdverify, t.command+" -j 1", path, patience).time < slow {
				continue
			}
			one, two := b.onOneAndTwo(t.command, path)
			row(t.model, fmt.Sprint(seed), "`"+t.command+"`", one.timeOrUnknown(), two.timeOrUnknown(), times(two.speedup(one)))
		}
	}
}

// onOneAndTwo races a command on one worker and on two, and stops the benchmark if their answers differ.
func (b *bench) onOneAndTwo(command, path string) (one, two sample) {
	written := filepath.Join(b.dir, "written.bfd")
	if strings.HasPrefix(command, "synth") {
		command += " -o " + written
	}
	var medians [2]sample
	var answers [2]string
	for i := range medians {
		_ = os.Remove(written) // there may be none
		medians[i] = race(limitedCommand(b.bfdverify, fmt.Sprint(command, " -j ", i+1), path, patience))[0]
		result, _ := os.ReadFile(written)
		answers[i] = medians[i].output + string(result)
	}
	if medians[0].answered() && medians[1].answered() && answers[0] != answers[1] {
		must(fmt.Errorf("%s on %s: the answers under -j 1 and -j 2 differ:\n%s\n%s", command, path, medians[0].output, medians[1].output))
	}
	return medians[0], medians[1]
}

// A comparison is a default check beside the sum of checks of each of its properties.
type comparison struct {
	model      string
	all, apart sample
}

func (c comparison) ratio() float64 { return c.apart.speedup(c.all) }

// together holds a default check against its properties one by one, on the first seed, and lists the worst ratios.
func (b *bench) together() {
	const listed = 8
	var models []string
	for _, family := range crossFamilies {
		for _, size := range [][2]int{{1, 32}, {2, 16}, {3, 8}} {
			for _, shape := range crossShapes {
				models = append(models, crossing{family: family, shape: shape, components: size[0], size: size[1], values: b.crossValues}.model())
			}
		}
	}
	if b.hasCases(cifFolder) {
		for _, t := range slices.Concat(b.gradedTargets(gradings[0]), b.gradedTargets(gradings[1])) {
			models = append(models, t.model)
		}
	}
	var all []comparison
	var ratios []float64
	for _, model := range slices.DeleteFunc(models, func(model string) bool { return !b.wanted(model) }) {
		c := b.compare(model)
		all, ratios = append(all, c), append(ratios, c.ratio())
	}
	slices.SortFunc(all, func(c, d comparison) int { return cmp.Compare(d.ratio(), c.ratio()) })
	header("model", "`check`", "one by one", "ratio", "ratio of processor times")
	for _, c := range all[:min(len(all), listed)] {
		row(c.model, c.all.seconds(), c.apart.seconds(), times(c.ratio()), times(c.all.busy.Seconds()/c.apart.busy.Seconds()))
	}
	row(fmt.Sprint("geometric mean of ", len(all)), "", "", times(geometricMean(ratios)), "")
}

func (b *bench) compare(model string) comparison {
	const each = 50 * time.Millisecond
	path := b.seeded(model, 1)
	check := func(flags string) sample {
		return raceFor(each, limitedCommand(b.bfdverify, "check --format jsonl"+flags, path, patience))[0]
	}
	c := comparison{model: model, all: check("")}
	for _, match := range propertyName.FindAllStringSubmatch(c.all.output, -1) {
		alone := check(" --property " + match[1])
		c.apart.time += alone.time
		c.apart.busy += alone.busy
	}
	return c
}

var propertyName = regexp.MustCompile(`"([a-z-]+)":\{"verdict"`)
