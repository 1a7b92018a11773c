//go:build !purego

package kernel

func init() { bareLoops[levelAVX2], bareLoops[levelAVX512] = bareAVX2, bareAVX512 }
