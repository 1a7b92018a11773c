package cli

import (
	"bfdverify/fd"
	"bfdverify/internal/format/parsed"
)

// fitShapes cuts the triangles and trapezoids of some models at common levels, so that the
// models can be compared, and at the wanted levels too. It returns the shapes of them all.
func fitShapes(models []*loaded, wanted ...fd.Value) *parsed.Shapes {
	shaped := make([]parsed.Shaped, len(models))
	for i, m := range models {
		shaped[i] = m.Shaped()
	}
	return parsed.FitShapes(shaped, wanted...)
}
