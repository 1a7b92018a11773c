// Command bench times whole runs of bfdverify beside baselines and peers, and
// prints Markdown tables. Run it from the repository's root:
//
//	go run ./bench [flags] [SUITE...]
//
// docs/internals/performance.md gives the method and what a peer's program must do.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// A bench holds the programs and places that the suites use.
type bench struct {
	dir                  string // scratch
	bfdverify, yardstick string
	faudes, mata         string // the peers' programs, or ""
	escet                string // a command, or ""
	baseline             string // an earlier bfdverify, or ""
	seeds, sample        int
	crossValues          int
	cases                string
	seed                 string
	plot                 string
	linePlot, valuesPlot string
	only                 string // a regular expression
	huge                 bool
}

type suite struct {
	name string
	run  func(*bench)
}

var suites = []suite{
	{"pairs", (*bench).pairs},
	{"kernels", (*bench).kernels},
	{"reading", (*bench).reading},
	{"cuts", (*bench).cuts},
	{"matrices", (*bench).matrices},
	{"large-matrices", (*bench).largeMatrices},
	{"cliffs", (*bench).cliffs},
	{"auto", (*bench).auto},
	{"growth", (*bench).growth},
	{"crisp", (*bench).crisp},
	{"inclusion", (*bench).inclusion},
	{"states", (*bench).states},
	{"modular", (*bench).modular},
	{"guards", (*bench).guards},
	{"escet", (*bench).besideESCET},
	{"counters", (*bench).counters},
	{"degrees", (*bench).degrees},
	{"values", (*bench).values},
	{"synthesis", (*bench).synthesis},
	{"infimal", (*bench).infimal},
	{"normal-synthesis", (*bench).normalSynthesis},
	{"observation", (*bench).observation},
	{"small", (*bench).small},
	{"hidden", (*bench).hidden},
	{"cross", (*bench).cross},
	{"cross-options", (*bench).crossWithOptions},
	{"cross-tools", (*bench).crossWithTools},
	{"cross-large", (*bench).crossWithLargeAnswers},
	{"workers", (*bench).workers},
	{"together", (*bench).together},
	{"controllers", (*bench).controllers},
	{"corpus", (*bench).corpus},
	{"diff", (*bench).diff},
	{"folders", (*bench).folders},
	{"baseline", (*bench).besideBaseline},
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	var b bench
	flag.StringVar(&b.faudes, "faudes", "", "a `program` built on libFAUDES")
	flag.StringVar(&b.mata, "mata", "", "a `program` built on Mata")
	flag.StringVar(&b.escet, "escet", "", "the `command` of a JVM that runs ESCET; see escet.go")
	flag.StringVar(&b.baseline, "baseline", "", "an earlier bfdverify `program` to time beside this one")
	flag.IntVar(&b.seeds, "seeds", 20, "the `number` of seeds, where a family is timed on many")
	flag.IntVar(&b.sample, "sample", 600, "the `number` of runs in each of the cross suites")
	flag.IntVar(&b.crossValues, "cross-values", 100, "the `number` of values that the degrees of their models are made of")
	flag.StringVar(&b.cases, "cases", filepath.Join("..", "shared", "cases"), "the `folder` of other tools' files")
	flag.StringVar(&b.seed, "seed", "1", "the `seed` of the workloads")
	flag.StringVar(&b.plot, "plot", "", "write the growth plot to this .svg or .png `file`")
	flag.StringVar(&b.linePlot, "line-plot", "", "write the plot of the fuzzy line to this .svg or .png `file`")
	flag.StringVar(&b.only, "only", "", "in the suites modular, guards, escet, cross, workers, together and those with targets, time only the models whose names match this `regexp`")
	flag.StringVar(&b.valuesPlot, "values-plot", "", "write the plot of the suite values to this .svg or .png `file`")
	flag.BoolVar(&b.huge, "huge", false, "also run the corpus of a million models")
	flag.Parse()
	var names []string
	for _, s := range suites {
		names = append(names, s.name)
	}
	for _, name := range flag.Args() {
		if !slices.Contains(names, name) {
			log.Fatalf("unknown suite %q; the suites are %s", name, strings.Join(names, ", "))
		}
	}
	must(os.Setenv("CGO_ENABLED", "0"))
	var err error
	b.dir, err = os.MkdirTemp("", "bfdverify-bench")
	must(err)
	defer os.RemoveAll(b.dir)
	b.faudes, b.mata, b.baseline = b.installed(b.faudes), b.installed(b.mata), b.installed(b.baseline)
	b.bfdverify, b.yardstick = b.build("./cmd/bfdverify"), b.build("./bench/yardstick")
	fmt.Printf("%s on %d cores, seed %s\n", strings.TrimSpace(run(b.bfdverify, "--version").output), runtime.NumCPU(), b.seed)
	for _, s := range suites {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), s.name) {
			fmt.Printf("\n## %s\n", s.name)
			s.run(&b)
		}
	}
}

// must stops the run, and lets main remove its scratch folder.
func must(err error) {
	if err != nil {
		log.Panic(err)
	}
}
