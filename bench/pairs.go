package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"
)

// pairs times the paper's search against the same search written plainly.
func (b *bench) pairs() {
	path, workers := b.workload("sparse-13"), []string{"1", "2", "16"}
	commands := [][]string{{b.yardstick, "packed", "600", path}}
	for _, j := range workers {
		commands = append(commands, []string{b.bfdverify, "explore", "--count", "--format", "jsonl", "-j", j, path})
	}
	runs := race(commands...)
	fields := strings.Fields(runs[0].expect(" holds ").output)
	pairs, err := strconv.Atoi(fields[len(fields)-2])
	must(err)
	header(fmt.Sprintf("sparse-13, %d pairs", pairs), "time", "against the yardstick", "against -j 1", "peak memory", "bytes a pair")
	for i, s := range runs {
		name, scaling := "`yardstick packed`", ""
		if i > 0 {
			name, scaling = "`explore --count -j "+workers[i-1]+"`", times(s.speedup(runs[1]))
			s.expect(fmt.Sprintf(`"pairs":%d`, pairs))
		}
		row(name, s.seconds(), times(s.speedup(runs[0])), scaling, s.megabytes(), fmt.Sprint(s.memory/int64(pairs)))
	}
}

// goBenchmark prints the results of Go benchmarks.
func goBenchmark(pattern string, packages ...string) {
	s := run(append([]string{"go", "test", "-run", "^$", "-bench", pattern, "-benchmem"}, packages...)...).expect("Benchmark")
	fmt.Println("\n```")
	for line := range strings.Lines(s.output) {
		if strings.HasPrefix(line, "Benchmark") {
			fmt.Println(strings.Join(strings.Fields(line), " "))
		}
	}
	fmt.Println("```")
}

func (*bench) kernels() { goBenchmark("^BenchmarkCompose$", "./internal/kernel") }

func (b *bench) reading() {
	must(os.Setenv("BFD_FILES", b.workload("dense-128")))
	goBenchmark("^Benchmark(Files|ReadFormats)$", "./format")
	if b.faudes != "" {
		path := b.workload("big-100000")
		runs := race(b.check("contained", path), []string{b.faudes, "read", path})
		header("a million transitions in .gen", "time", "peak memory")
		row("`bfdverify --property contained`", runs[0].expect("holds").seconds(), runs[0].megabytes())
		row("libFAUDES", runs[1].expect("states 100000").seconds(), runs[1].megabytes())
	}
}
