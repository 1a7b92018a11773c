package kernel

import "os"

//go:generate go run ./gen -out apply_amd64.s -stubs stubs_amd64.go -pkg kernel

// level is a family of kernels. On one architecture, a greater one is faster.
type level uint8

const (
	levelGo level = iota
	levelNEON
	levelAVX2
	levelAVX512
)

var levelNames = [...]string{"go", "neon", "avx2", "avx512"}

// active is the level in use. Only tests change it.
var active = choose(os.Getenv("BFDVERIFY_KERNEL"))

// Name returns the name of the kernel in use.
func Name() string { return levelNames[active] }

// choose returns the named level if the processor has it, or else its best.
func choose(name string) level {
	best := levelGo
	for l := range level(len(levelNames)) {
		if !l.available() {
			continue
		}
		if levelNames[l] == name {
			return l
		}
		best = l
	}
	return best
}
