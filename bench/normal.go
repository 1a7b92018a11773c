package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A normalProblem is a crisp model with unobservable events.
type normalProblem struct {
	Name                      string
	Plant, Spec, Unobservable []string
	Seconds                   map[string]float64 `json:"libfaudes_seconds"`
}

// normalSynthesis times the supremal controllable and normal language against libFAUDES.
func (b *bench) normalSynthesis() {
	if !b.hasCases("observation") {
		return
	}
	problems := readJSON[struct{ Normality []normalProblem }](filepath.Join(b.cases, "observation", "expected.json"))
	if b.faudes == "" {
		fmt.Println("\nNo libFAUDES program was given, so bfdverify runs alone.")
	}
	header("problem", "language", "states", "bfdverify", "libFAUDES", "ratio")
	var ratios []float64
	for _, p := range problems.Normality {
		for _, language := range []string{"marked", "closed"} {
			if p.Seconds["supconnorm_"+language] <= slowPeer {
				continue
			}
			runs := race(b.normalCommands(p, language == "closed")...)
			var summary struct{ States int }
			must(json.Unmarshal([]byte(runs[0].succeeded().output), &summary))
			if len(runs) == 1 {
				row(p.Name, language, fmt.Sprint(summary.States), runs[0].seconds(), "", "")
				continue
			}
			runs[1].expect(fmt.Sprintf("states %d\n", summary.States))
			ratios = append(ratios, runs[0].speedup(runs[1]))
			row(p.Name, language, fmt.Sprint(summary.States), runs[0].seconds(), runs[1].seconds(), times(ratios[len(ratios)-1]))
		}
	}
	if len(ratios) > 0 {
		fmt.Printf("\nGeometric mean over %d: %s\n", len(ratios), times(geometricMean(ratios)))
	}
}

// normalCommands returns our command for a problem, and libFAUDES's if there is one. Ours
// verifies its result. Neither writes it.
func (b *bench) normalCommands(p normalProblem, closed bool) [][]string {
	hidden := strings.Join(p.Unobservable, ",")
	ours := []string{b.bfdverify, "synth", "supremal", "--normal", "--format", "jsonl", "--unobservable", hidden}
	mode := "supconnorm"
	if closed {
		ours, mode = append(ours, "--prefix-closed"), "supconnormclosed"
	}
	files := func(flag string, names []string) (paths []string) {
		for _, name := range names {
			path := filepath.Join(b.cases, "observation", name)
			ours, paths = append(ours, flag, path), append(paths, path)
		}
		return paths
	}
	plants, requirements := files("--plant", p.Plant), files("--requirement", p.Spec)
	if b.faudes == "" {
		return [][]string{ours}
	}
	return [][]string{ours, slices.Concat([]string{b.faudes, mode, hidden}, plants, []string{"--"}, requirements)}
}
