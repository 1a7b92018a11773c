package caveat

import (
	"bfdverify/fd"
	"bfdverify/internal/format/parsed"
	"bfdverify/model"
)

// OfShapes returns the caveat of an answer that may not be that of the true shapes.
func OfShapes(shapes *parsed.Shapes) []Caveat {
	var found list
	reason := shapes.Inexact()
	if reason != "" {
		found.add(ApproximateShapes, "the tri and trap shapes were cut at %d levels, since %s, and the answer for the true shapes may differ; "+
			"a `levels N` line chooses the steps", fd.DefaultLevels, reason)
	}
	return found
}

// OfWritten returns the caveat of a model that was computed from exact shapes, and must be
// written in steps.
func OfWritten(shapes *parsed.Shapes, written *model.Model) []Caveat {
	var found list
	if shapes != nil && shapes.Inexact() == "" && !shapes.Cover(written) {
		found.add(SteppedShapes, "the result has degrees that tri and trap cannot write, so all its shapes are cut into steps: "+
			"it fits the plant that it is written with, and the true shapes only at those levels; a `levels N` line chooses the steps")
	}
	return found
}
