package simulate

import (
	"testing"

	"pgregory.net/rapid"

	"bfdverify/explore"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
)

func TestMain(m *testing.M) { fdtest.Main(m) }

// TestTreeAgreesWithExplore holds the numbers of the pairs, and where each event
// leads, against the search.
func TestTreeAgreesWithExplore(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		m := modeltest.Models().Draw(t, "model")
		tree := Tree(m, 60)
		n := 0
		for pair, err := range explore.Pairs(ctx, m, explore.Limits{Workers: 1}) {
			if err != nil || n == len(tree.Inner) {
				if err != nil || tree.Complete {
					t.Fatalf("the tree has only %d pairs; error %v", n, err)
				}
				return
			}
			for e, child := range tree.Vertices[tree.Inner[n]].Children {
				if got := tree.Vertices[child].Pair; got != pair.Next[e] {
					t.Fatalf("event %d leads from pair %d to %d, want %d", e, n, got, pair.Next[e])
				}
			}
			n++
		}
		if n != len(tree.Inner) {
			t.Fatalf("the tree has %d pairs, want %d", len(tree.Inner), n)
		}
	})
}
