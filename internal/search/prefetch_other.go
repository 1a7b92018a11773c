//go:build !amd64 || purego

package search

// own is a hint that only amd64 takes.
func own(_, _ []uint32) {}
