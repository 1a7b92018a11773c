package cuts

import "testing"

// Starve shrinks the first allowances, so that tiny models go through the
// rounds, strategies and truncated products that only large ones otherwise see.
func Starve(t *testing.T) {
	work, product := firstWork, firstProduct
	t.Cleanup(func() { firstWork, firstProduct = work, product })
	firstWork, firstProduct = func(int) int { return 1 }, 1
}
