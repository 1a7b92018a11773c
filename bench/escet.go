package main

// This file times synthesis beside that of Eclipse ESCET.
//
// The peer's command starts one JVM. For each line of its standard input it runs ESCET's
// CifDataSynthesisApp with the arguments on that line, which tabs part, and then prints the line
// "exit status N". It must be the JVM itself, or exec it, so that it can be stopped. So one process gives both times: the cold one from its
// start to the end of its first run, and the warm one from the fastest of its later runs.

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	// A model is run again in the same JVM at least once, and then until warmFor has passed.
	warmFor = 500 * time.Millisecond
	// A run of ESCET is given up after escetPatience, and its time is then a lower bound.
	escetPatience = 20 * time.Second
)

// A peerModel is a file that both tools synthesise for.
type peerModel struct {
	name, path string
	count      bool // with the number of controlled states, which takes a forward search
}

// besideESCET times the large published models, and then ESCET's own benchmarks.
func (b *bench) besideESCET() {
	if b.escet == "" {
		fmt.Println("\nNo ESCET command was given, so bfdverify runs alone.")
	}
	if !b.hasCases("industrial") || !b.hasCases(cifFolder) {
		return
	}
	var large, small []peerModel
	for _, file := range []string{
		"heinenoord/Tunnel.cif", "tunnel/Tunnel.cif", "lock/14_LockIII_smallreq.cif",
		"sudoku/sudoku.cif", "wafer-scanner-1/System.cif", "air-traffic/AT-6-6.xml",
	} {
		large = append(large, peerModel{name: filepath.Dir(file), path: filepath.Join(b.cases, "industrial", file)})
	}
	large = append(large, peerModel{"bridge --count", b.benchmarkPath("bridge/requirements"), true})
	for _, name := range b.benchmarks() {
		small = append(small, peerModel{name: name, path: b.benchmarkPath(name)})
	}
	b.tableBesideESCET(large)
	b.tableBesideESCET(small)
}

func (b *bench) tableBesideESCET(models []peerModel) {
	const each = 200 * time.Millisecond
	header("model", "verdict", "check", "synthesis", "peak memory", "ESCET cold", "ratio", "ESCET warm", "ratio")
	var colds, warms []float64
	for _, m := range models {
		if !b.wanted(m.name) {
			continue
		}
		args := []string{m.path}
		if m.count {
			args = append(args, "--count")
		}
		runs := raceFor(each, b.limited(append([]string{"check"}, args...)...), b.supremal(args...))
		checked, ours := runs[0], runs[1].succeeded()
		larger := sample{memory: max(checked.memory, ours.memory)}
		cells := []string{m.name, checked.outcome(), checked.seconds(), ours.seconds(), larger.megabytes()}
		if b.escet == "" || filepath.Ext(m.path) != ".cif" {
			row(append(cells, "", "", "", "")...)
			continue
		}
		cold, warm := b.runESCET(m)
		colds = append(colds, ours.speedup(cold.sample))
		if cold.givenUp {
			row(slices.Concat(cells, cold.cells(ours), []string{"", ""})...)
			continue
		}
		warms = append(warms, ours.speedup(warm.sample))
		row(slices.Concat(cells, cold.cells(ours), warm.cells(ours))...)
	}
	if len(warms) > 0 {
		fmt.Printf("\nGeometric mean of the ratios: %s cold, %s warm. The least: %s cold, %s warm.\n",
			times(geometricMean(colds)), times(geometricMean(warms)), times(slices.Min(colds)), times(slices.Min(warms)))
	}
}

// An escetRun is the time of one synthesis.
type escetRun struct {
	sample
	givenUp bool
}

func (r escetRun) cells(ours sample) []string {
	bound := ""
	if r.givenUp {
		bound = "over "
	}
	return []string{bound + r.seconds(), bound + times(ours.speedup(r.sample))}
}

// runESCET synthesises for a model with ESCET's defaults. If the cold run is given up, there is
// no warm one.
func (b *bench) runESCET(m peerModel) (cold, warm escetRun) {
	path, err := filepath.Abs(m.path)
	must(err)
	args := []string{path, "--output=" + filepath.Join(b.dir, "out.cif"), "--gui=off", "--output-mode=error"}
	if m.count {
		args = append(args, "--forward-reach=yes")
	}
	ctx, stop := context.WithCancel(context.Background())
	command := strings.Fields(b.escet)
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Stderr = os.Stderr
	in, err := cmd.StdinPipe()
	must(err)
	out, err := cmd.StdoutPipe()
	must(err)
	lines := bufio.NewScanner(out)
	once := func(start time.Time) escetRun {
		patience := time.AfterFunc(escetPatience, stop)
		defer patience.Stop()
		_, err := fmt.Fprintln(in, strings.Join(args, "\t"))
		must(err)
		for lines.Scan() && !strings.HasPrefix(lines.Text(), "exit status ") {
		}
		if ctx.Err() == nil && lines.Text() != "exit status 0" {
			must(fmt.Errorf("ESCET failed on %s: %q", m.path, lines.Text()))
		}
		return escetRun{sample{time: time.Since(start)}, ctx.Err() != nil}
	}
	start := time.Now()
	must(cmd.Start())
	defer cmd.Wait()
	defer stop()
	cold = once(start)
	if cold.givenUp {
		return cold, escetRun{}
	}
	start = time.Now()
	for warm = once(start); time.Since(start) < warmFor; {
		next := once(time.Now())
		if next.time < warm.time {
			warm = next
		}
	}
	return cold, warm
}
