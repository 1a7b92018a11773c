package main

// This file looks for cliffs: it crosses the commands with the small fuzzy models.

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A crossing is one command on one model.
type crossing struct {
	command, family, shape         string
	components, size, values, seed int
	sample
}

func (c crossing) model() string {
	return fmt.Sprintf("%s-%d-%d-%s-%d", c.family, c.components, c.size, c.shape, c.values)
}

func (c crossing) quick() bool { return c.answered() && c.time <= time.Second }

var (
	crossFamilies = []string{"full", "band", "hiddenfull", "hiddenband"}
	crossShapes   = []string{"point", "interval", "tri"}
	// The plants have at most 32 states in all.
	crossSizes = [][2]int{
		{1, 4}, {1, 8}, {1, 16}, {1, 24}, {1, 32}, {2, 4}, {2, 8}, {2, 12}, {2, 16}, {3, 4}, {3, 8}, {4, 4}, {4, 8},
		{5, 6}, {6, 5}, {7, 4}, {8, 4}, {10, 3}, {16, 2},
	}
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
	crossOptions = []string{"synth supremal --nonblocking-to best", "synth supremal --forbidden G0.q1"}
	// These are the other commands whose answers are short. [bench.arguments] explains the words in capitals.
	crossTools = []string{
		"check --by states", "check --nonblocking-to 0.5", "check --count", "check --report OUT.html", "margin --property controllable,nonblocking NAMED",
		"eval MODEL a0 a0 a0", "eval --upto 3", "simulate MODEL a0 a0 a0", "simulate --witness controllable", "draw", "draw --tree",
		"convert -o OUT.json", "op equal MODEL OTHER", "op included MODEL OTHER", "supervisor -o OUT.c",
	}
	// What these list or write can be exponentially large: all state pairs, a deterministic automaton, or a product.
	crossLarge = []string{
		"explore --count", "check --all --property controllable", "supervisor --table", "supervisor --reduce",
		"op determinise -o OUT.bfd", "op minimise -o OUT.bfd", "op parallel -o OUT.bfd", "op closure -o OUT.bfd", "convert --side plant -o OUT.bfd",
		"op union MODEL OTHER -o OUT.bfd", "op intersection MODEL OTHER -o OUT.bfd", "op concatenation MODEL OTHER -o OUT.bfd",
	}
	crossHiddenLarge = []string{"op project -o OUT.bfd"}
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
						all = append(all, crossing{command: command, family: family, shape: shape, components: size[0], size: size[1], values: b.crossValues, seed: seed})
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

func (b *bench) crossWithTools() { b.crossSample(crossTools, nil) }

func (b *bench) crossWithLargeAnswers() { b.crossSample(crossLarge, crossHiddenLarge) }

// arguments writes the models of a crossing, and returns its command line. MODEL is its model, which comes last if
// no word names it. NAMED is that with names for two degrees, OTHER the model of the next seed, and OUT a scratch file.
func (b *bench) arguments(c crossing) []string {
	words := strings.Fields(c.command)
	if !slices.Contains(words, "MODEL") && !slices.Contains(words, "NAMED") {
		words = append(words, "MODEL")
	}
	for i, word := range words {
		path := filepath.Join(b.dir, strings.ToLower(word))
		switch {
		case word == "MODEL" || word == "NAMED":
			words[i] = path + ".bfd"
			must(os.Rename(b.seeded(c.model(), c.seed), words[i]))
		case word == "OTHER":
			words[i] = path + ".bfd"
			must(os.Rename(b.seeded(c.model(), c.seed+1), words[i]))
		case strings.HasPrefix(word, "OUT."):
			words[i] = path
		}
		if word == "NAMED" {
			nameDegrees(words[i])
		}
	}
	return words
}

// nameDegrees gives names to the first uncontrollability in a file, and to the first entry of its first spec.
func nameDegrees(path string) {
	const degree = `(tri\(.*?\)|\[.*?\]|[0-9.]+)`
	text, err := os.ReadFile(path)
	must(err)
	parts := regexp.MustCompile(`(?s)^(.*?\n)(.*?uncontrollable )` + degree + `(.*?\nspec .*?matrix \w+\s+)` + degree)
	must(os.WriteFile(path, parts.ReplaceAll(text, []byte("${1}let force = $3\nlet entry = $5\n${2}force${4}entry")), 0o666))
}

// crossSample runs a sample of the crossings, and prints the share that is decided within a second.
func (b *bench) crossSample(plain, hidden []string) {
	const timeout, listed = 2 * time.Second, 10
	runs := b.crossings(plain, hidden)
	runs = runs[:min(len(runs), b.sample)]
	for i, c := range runs {
		runs[i].sample = run(slices.Concat([]string{b.bfdverify}, b.arguments(c), []string{"--timeout", timeout.String()})...)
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
