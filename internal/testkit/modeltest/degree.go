package modeltest

import (
	"slices"
	"strings"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/model"
)

// DegreeFor draws a degree to ask of a model: 0, one of its own, or one of any kind.
func DegreeFor(m *model.Model) *rapid.Generator[fd.Degree] {
	own := []fd.Degree{{}}
	m.MapDegrees(func(d fd.Degree) fd.Degree {
		if !d.IsCrisp() {
			own = append(own, d)
		}
		return d
	})
	slices.SortFunc(own, func(a, b fd.Degree) int { return strings.Compare(b.String(), a.String()) })
	return rapid.Custom(func(t *rapid.T) fd.Degree {
		if rapid.Bool().Draw(t, "own") {
			return rapid.SampledFrom(own).Draw(t, "degree")
		}
		return fdtest.Degrees(fdtest.Kind(rapid.IntRange(1, int(fdtest.Sloped)).Draw(t, "kind"))).Draw(t, "degree")
	})
}
