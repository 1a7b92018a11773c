package cuts

import (
	"slices"
	"testing"

	"bfdverify/internal/testkit/modeltest"
)

func TestRowsAgreeWithArcs(t *testing.T) { holdAgainstArcs(t, "band-1-100-interval-10") }

func TestWordsAgreeWithArcs(t *testing.T) { holdAgainstArcs(t, "band-1-64-interval-10") }

func holdAgainstArcs(t *testing.T, name string) {
	for _, p := range problems(t, modeltest.Workload(t, name, "1")[0]) {
		for _, c := range Distinct(p.left, p.right) {
			var v cutProblem
			var byRows, byArcs sets
			v.set(p, c)
			byRows.reset(&v)
			byArcs.reset(&v)
			byArcs.rows.worthwhile = false
			byArcs.words.used = false
			if !byRows.rows.worthwhile && !byRows.words.used {
				t.Fatal("the model is too sparse for rows")
			}
			got, want := byRows.initial(), byArcs.initial()
			for step := range 200 {
				event := int32(mix(uint64(step)) >> 32 % 3)
				got, want = byRows.after(got, event), byArcs.after(want, event)
				info := byRows.about(got)
				info.listed = 0
				if got != want || info != byArcs.about(want) || !slices.Equal(byRows.list(got), byArcs.list(want)) {
					t.Fatalf("in %v after %d events: %v, want %v", c, step+1, byRows.list(got), byArcs.list(want))
				}
			}
		}
	}
}
