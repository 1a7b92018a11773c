package memory

import (
	"sync/atomic"

	"bfdverify/internal/support/pages"
)

// Faulting in small pages can take most of a short run. Huge pages beyond the first few
// are set up once the work has asked for worthHugePages. They round the process's size
// up, so a tight bound goes without.
const (
	worthHugePages = 512 << 10
	roomyLimit     = 1 << 30
)

// untilHugePages counts down the demand. It is not above 0 if that is over or not wanted.
var untilHugePages atomic.Int64

// Demand tells that about so many more bytes are about to be allocated.
func Demand(bytes int64) {
	if untilHugePages.Load() <= 0 {
		return
	}
	left := untilHugePages.Add(-bytes)
	if left <= 0 && left+bytes > 0 {
		pages.PrepareHeap()
	}
}
