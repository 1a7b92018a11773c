package synth

import (
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/internal/testkit/modeltest"
)

// Two degrees are the same in a window's cuts exactly if they are once they have been met with its degree, and
// joined with its floor.
func TestAViewKeepsTheCutsOfItsWindow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := rapid.OneOf(modeltest.Models(), modeltest.SlopedModels()).Draw(t, "model")
		w := window{floor: modeltest.DegreeFor(m).Draw(t, "floor"), degree: modeltest.DegreeFor(m).Draw(t, "degree")}
		seen := func(d fd.Degree) fd.Degree { return d.Meet(w.degree).Join(w.floor) }
		got, want := modeltest.Show(w.view(m).MapDegrees(seen)), modeltest.Show(m.MapDegrees(func(d fd.Degree) fd.Degree {
			if d.Meet(w.degree).Leq(w.floor) {
				return fd.Degree{} // an entry that the view leaves out is not mapped
			}
			return d
		}).MapDegrees(seen))
		if got != want {
			t.Fatalf("between %v and %v the view is\n%s\nand the model\n%s", w.floor, w.degree, got, want)
		}
	})
}
