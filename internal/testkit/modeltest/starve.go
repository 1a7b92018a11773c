package modeltest

import (
	"testing"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/mdd"
)

// Starve shrinks the engines' thresholds until the test ends, so that tiny models
// go through the rounds, strategies and truncated products that only large ones
// otherwise see. Without vectors, the vector search is kept from deciding first.
func Starve(t testing.TB, vectors bool) {
	before, collection := engine.Tuning, mdd.FirstCollection
	t.Cleanup(func() { engine.Tuning, mdd.FirstCollection = before, collection })
	mdd.FirstCollection = 1
	engine.Tuning = engine.Thresholds{
		FirstWork: 1, LargeArcs: 8, FirstPrefixes: 1, FirstProduct: 1,
		ManyAutomata: 2, GlanceEffort: 1, FirstEffort: 16, FirstSteps: 16, Layers: 4, WideRange: 2, LeastBand: 2,
		DoomedAfter: 64, LongSearch: 1024,
	}
	if !vectors {
		engine.Tuning.VectorDelay = engine.Never
	}
}
