//go:build !linux

package early

func gatherHeap() {}
