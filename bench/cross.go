package main

// This file looks for cliffs: it crosses the commands with the small fuzzy models.

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A crossing is one command on one model.
type crossing struct {
	command, family, shape string
	components, size, seed int
	sample
}

func (c crossing) model() string {
	return fmt.Sprintf("%s-%d-%d-%s-100", c.family, c.components, c.size, c.shape)
}

func (c crossing) quick() bool { return c.answered() && c.time <= time.Second }

var (
	crossFamilies = []string{"full", "band", "hiddenfull", "hiddenband"}
	crossShapes   = []string{"point", "interval", "tri"}
	// The plants have at most 32 states in all.
	crossSizes    = [][2]int{{1, 4}, {1, 8}, {1, 16}, {1, 32}, {2, 4}, {2, 8}, {2, 16}, {3, 4}, {3, 8}, {4, 4}, {4, 8}, {5, 6}, {8, 4}, {16, 2}}
	crossCommands = []string{
		"check", "check --explain", "check --property controllable", "check --property contained", "check --property marked-contained",
		"check --property closed", "check --property nonblocking", "check --property safe --forbidden G0.q1",
		"synth supremal", "synth infimal", "supervisor",
	}
	// These need hidden events, a fault or a secret.
	crossHiddenCommands = []string{
		"check --property observable", "check --property normal", "check --property diagnosable", "check --property opaque", "synth supremal --normal",
	}
	// These ask for more work than the plain commands do.
	crossOptions = []string{"synth supremal --nonblocking-to best", "synth supremal --forbidden G0.q1", "supervisor --reduce"}
)

// crossings returns some commands on every model, and some more on those with hidden events, in an order
// that the seed shuffles.
func (b *bench) crossings(plain, hidden []string) (all []crossing) {
	only := regexp.MustCompile(b.only)
	for _, family := range crossFamilies {
		commands := plain
		if strings.HasPrefix(family, "hidden") {
			commands = slices.Concat(plain, hidden)
		}
		for _, command := range commands {
			for _, shape := range crossShapes {
				for _, size := range crossSizes {
					for seed := 1; seed <= b.seeds; seed++ {
						all = append(all, crossing{command: command, family: family, shape: shape, components: size[0], size: size[1], seed: seed})
					}
				}
			}
		}
	}
	all = slices.DeleteFunc(all, func(c crossing) bool { return !only.MatchString(c.model() + " " + c.command) })
	seed := fnv.New64()
	seed.Write([]byte(b.seed))
	rand.New(rand.NewPCG(seed.Sum64(), 0)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all
}

func (b *bench) cross() { b.crossSample(crossCommands, crossHiddenCommands) }

func (b *bench) crossWithOptions() { b.crossSample(crossOptions, nil) }

// crossSample runs a sample of the crossings, and prints the share that is decided within a second.
func (b *bench) crossSample(plain, hidden []string) {
	const timeout, listed = 2 * time.Second, 10
	runs := b.crossings(plain, hidden)
	runs = runs[:min(len(runs), b.sample)]
	for i, c := range runs {
		runs[i].sample = limited(b.bfdverify, c.command, b.seeded(c.model(), c.seed), timeout)
	}
	header("decided within 1 s", "numbers", "intervals", "triangles", "all")
	for _, command := range slices.Concat(plain, hidden) {
		shares("`"+command+"`", runs, func(c crossing) bool { return c.command == command })
	}
	for _, size := range crossSizes {
		shares(fmt.Sprintf("%d × %d states", size[0], size[1]), runs, func(c crossing) bool { return size == [2]int{c.components, c.size} })
	}
	shares("all", runs, func(crossing) bool { return true })

	decided := slices.DeleteFunc(slices.Clone(runs), func(c crossing) bool { return !c.answered() })
	slices.SortStableFunc(decided, func(c, d crossing) int { return cmp.Compare(d.time, c.time) })
	listCrossings("slowest decided", decided[:min(len(decided), listed)])
	unknown := slices.DeleteFunc(runs, crossing.answered)
	slices.SortStableFunc(unknown, func(c, d crossing) int { return c.components*c.size - d.components*d.size })
	listCrossings(fmt.Sprint("smallest unknown after ", timeout), unknown[:min(len(unknown), listed)])
}

// shares prints a row for the runs of which a condition is true.
func shares(title string, runs []crossing, counts func(crossing) bool) {
	cells := []string{title}
	for _, shape := range append(slices.Clip(crossShapes), "") {
		quick, all := 0, 0
		for _, c := range runs {
			if counts(c) && (shape == "" || c.shape == shape) {
				all++
				if c.quick() {
					quick++
				}
			}
		}
		cell := ""
		if all > 0 {
			cell = fmt.Sprintf("%d of %d", quick, all)
		}
		cells = append(cells, cell)
	}
	row(cells...)
}

func listCrossings(title string, runs []crossing) {
	header(title, "seed", "command", "time", "exit status")
	for _, c := range runs {
		row(c.model(), fmt.Sprint(c.seed), "`"+c.command+"`", c.timeOrUnknown(), fmt.Sprint(c.status))
	}
}
