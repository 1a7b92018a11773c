package cuts

import "testing"

// Starve shrinks the first allowances, so that tiny models go through the
// rounds, strategies and truncated products that only large ones otherwise see.
func Starve(t *testing.T) {
	work, product, large, many := firstWork, firstProduct, largeArcs, manyTasks
	t.Cleanup(func() { firstWork, firstProduct, largeArcs, manyTasks = work, product, large, many })
	firstWork, firstProduct, largeArcs, manyTasks = func(int) int { return 1 }, 1, 8, 0
}
