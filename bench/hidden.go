package main

// This file times partial observation on models that are too large, or have too many cuts, to list.

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"time"
)

// hidden has each property on generated models, and on two of ESCET's benchmarks.
func (b *bench) hidden() {
	const opaque, diagnosable = "check --property opaque", "check --property diagnosable"
	rows := []target{
		{"alarm-50", diagnosable, 2 * time.Second},
		{"relay-20", opaque, 5 * time.Second},
		{"spill-20", "synth supremal --normal", 5 * time.Second},
		{"hiddenband-1-64", opaque, 2 * time.Second},
	}
	for _, name := range []string{"hiddenfull-2-8", "hiddenfull-4-4-interval-100", "hiddenfull-1-16-tri-100", "hiddenband-2-8-tri-100"} {
		rows = append(rows, target{name, opaque, time.Second}, target{name, diagnosable, time.Second})
	}
	if b.hasCases(cifFolder) {
		for _, name := range []string{"adas/adas", "themepark/themepark"} {
			for _, grading := range []string{"point-0-1", "tri-30-100"} {
				for _, property := range []string{"observable", "normal", "diagnosable"} {
					rows = append(rows, target{hiddenPrefix + grading + "=" + name, "check --property " + property, 5 * time.Second})
				}
			}
		}
	}
	b.targets(rows)
}

// A model whose name begins with hiddenPrefix has a tenth of its events hidden. One is a fault.
const hiddenPrefix = "tenth-hidden:"

var eventLine = regexp.MustCompile(`(?m)^event (\S+)`)

// obscured writes a model with a tenth of its events hidden, and returns its path.
func obscured(path string, seed int) string {
	text, err := os.ReadFile(path)
	must(err)
	events := eventLine.FindAllSubmatch(text, -1)
	drawn := rand.New(rand.NewPCG(uint64(seed), 0)).Perm(len(events))[:(len(events)+5)/10]
	for _, e := range drawn {
		text = fmt.Appendf(text, "unobservable %s\n", events[e][1])
	}
	text = fmt.Appendf(text, "fault %s\n", events[drawn[0]][1])
	written := strings.TrimSuffix(path, ".bfd") + "-hidden.bfd"
	must(os.WriteFile(written, text, 0o666))
	return written
}
