// Package early prepares the process before most other packages initialise. Its imports
// are so few that it is among the first whose turn comes.
package early

import "runtime"

func init() {
	// The first sample of the heap costs a short run 1%. --profile turns sampling on again.
	runtime.MemProfileRate = 0
	gatherHeap()
}
