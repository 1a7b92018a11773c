//go:build !purego

package kernel

func init() { bareLoops[levelNEON] = bareNEON }
